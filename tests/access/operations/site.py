from authorities import activity, exporting, library, people
from authorities.marc.writing import Writer
from authorities.models import Library
from authorities.roles import Role
from tests.access.operating import Operation
from tests.access.walker import ADMINS, READERS, SUPERVISORS

OPERATIONS = [
    Operation("activity.tallies", SUPERVISORS, lambda user, _: activity.tallies(user, 2025)),
    Operation("exporting.export", READERS, lambda who, _: exporting.export(who, exporting.selection(), Writer("mrc"))),
    Operation("library.save_settings", ADMINS, lambda user, _: library.save_settings(user, Library.current())),
    Operation("library.set_severities", ADMINS, lambda user, _: library.set_severities(user, {"naco-plural": "off"})),
    Operation(
        "people.save_person",
        ADMINS,
        lambda user, known: people.save_person(user, known.other, role=Role.SUPERVISOR, independent=False),
    ),
    Operation("people.reset_password", ADMINS, lambda user, known: people.reset_password(user, known.other, "secret")),
]
