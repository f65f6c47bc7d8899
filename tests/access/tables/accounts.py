from tests.access.walker import ADMINS, ANYONE, READERS, Route

ROUTES = [
    Route("login", get=ANYONE, post=ANYONE),
    Route("logout", post=READERS),
    Route("set_language", post=ANYONE),
    Route("password_change", get=READERS, post=READERS),
    Route("people", get=ADMINS),
    Route("person_new", get=ADMINS, post=ADMINS),
    Route("person_edit", get=ADMINS, post=ADMINS, args=lambda people: [people.cataloger.pk]),
    Route("person_password", get=ADMINS, post=ADMINS, args=lambda people: [people.cataloger.pk]),
    Route("person_log_in", post=ADMINS, args=lambda people: [people.cataloger.pk]),
    Route("library_settings", get=ADMINS, post=ADMINS),
]
