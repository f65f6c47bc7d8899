from ..models import Change


def tell_author(change: Change) -> None:
    """Mail is sent once the site has a mail job."""
