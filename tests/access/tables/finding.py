from tests.access.walker import STAFF, Route

ROUTES = [
    Route("home", get=STAFF),
    Route("search", get=STAFF, query="q=smith"),
    Route("search_terms", get=STAFF, args=lambda people: ["group"]),
    Route("browse", get=STAFF),
]
