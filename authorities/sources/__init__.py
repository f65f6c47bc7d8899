"""Outside services: a module to each, which asks through `authorities.outside` and maps the answer to MARC."""
