from editor import first_admin
from tests.access.walker import ANYONE, NOBODY, Route

ROUTES = [
    Route("health", get=ANYONE),
    # There is an admin, so even a well-signed link is closed.
    Route("first_admin", get=NOBODY, post=NOBODY, args=lambda people: [first_admin.link().split("/")[2]]),
]
