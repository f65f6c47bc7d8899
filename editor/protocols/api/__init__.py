"""The JSON API. The site routes to `entry`; ninja is slow to import, so it waits for the first request."""
