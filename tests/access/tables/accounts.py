from tests.access.walker import ANYONE, STAFF, Route

ROUTES = [
    Route("login", get=ANYONE, post=ANYONE),
    Route("logout", post=STAFF),
    Route("set_language", post=ANYONE),
]
