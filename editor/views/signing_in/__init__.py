"""The pages for logging in, and for setting up how."""
