from tests.access.walker import ADMINS, Route

ROUTES = [
    Route("audit_log", get=ADMINS),
    Route("audit_log", get=ADMINS, query="format=csv"),
    Route("backup_settings", get=ADMINS, post=ADMINS),
    Route("back_up_now", post=ADMINS),
    Route("dismiss", post=ADMINS),
]
