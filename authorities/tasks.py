"""The jobs of the core. Importing them registers them."""

from procrastinate.contrib.django import app

from . import feed
from .changes import mail
from .importing import jobs as import_jobs
from .importing import watching
from .search import marc_index
from .signing_in import mail as links_by_mail
from .upkeep import bulk, quality, recheck

__all__ = ["bulk", "import_jobs", "links_by_mail", "mail", "marc_index", "quality", "recheck", "watching"]


@app.periodic(cron="* * * * *")
@app.task(name="stamp_feed")
def _stamp_feed(timestamp: int) -> None:
    """Readers of the feed stamp it themselves. This spares them the backlog of a large import."""
    feed.stamp()
