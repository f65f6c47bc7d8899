from tests.access.walker import ADMINS, SUPERVISORS, Route

ROUTES = [
    Route("audit_log", get=ADMINS),
    Route("audit_log", get=ADMINS, query="format=csv"),
    Route("backup_settings", get=ADMINS, post=ADMINS),
    Route("back_up_now", post=ADMINS),
    Route("dismiss", post=ADMINS),
    Route("statistics", get=SUPERVISORS, query="view=training"),
    Route("statistics", get=SUPERVISORS, query="view=training&format=csv"),
    Route("statistics", get=SUPERVISORS, query="view=kinds&format=csv"),
]
