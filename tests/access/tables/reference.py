from tests.access.walker import ADMINS, READERS, Route

ROUTES = [
    Route("reference", get=READERS),
    Route("reference_field", get=READERS, args=lambda people: ["373"]),
    Route("reference_rules", get=READERS),
    Route("reference_codes", get=READERS),
    Route("rule_settings", get=ADMINS, post=ADMINS),
]
