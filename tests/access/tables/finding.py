from tests.access.walker import READERS, Route

ROUTES = [
    Route("home", get=READERS),
    Route("search", get=READERS, query="q=smith"),
    Route("search_terms", get=READERS, args=lambda people: ["group"]),
    Route("browse", get=READERS),
]
