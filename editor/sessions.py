"""Django's sessions in the database, read with plain SQL. Building the query is a tenth of a look-up."""

from typing import Any

from django.contrib.sessions.backends import db
from django.utils import timezone

from authorities import sql

_DATA = "SELECT session_data FROM django_session WHERE session_key = %s AND expire_date > %s"


# The name is part of the salt that signs the data, so it must stay that of Django's class.
class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        found = sql.rows(_DATA, [self.session_key, timezone.now()])
        return self.decode(found[0][0]) if found else super().load()
