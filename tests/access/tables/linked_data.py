from authorities import feed
from tests.access.walker import READERS, Route, a_record

ROUTES = [
    Route("permanent", get=READERS, args=a_record),
    Route("feed", get=READERS),
    Route("feed_page", get=READERS, args=lambda people: [feed.position().epoch, 1]),
    Route("reconcile", get=READERS, post=READERS),
    Route("reconcile_suggest", get=READERS, args=lambda people: ["entity"], query="prefix=ash"),
    Route("reconcile_properties", get=READERS),
    Route("reconcile_preview", get=READERS, args=a_record),
]
