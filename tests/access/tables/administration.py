from tests.access.walker import ADMINS, Route

ROUTES = [
    Route("audit_log", get=ADMINS),
    Route("audit_log", get=ADMINS, query="format=csv"),
]
