"""The pages that keep the file in order."""

from .outcomes import after_publish_url

__all__ = ["after_publish_url"]
