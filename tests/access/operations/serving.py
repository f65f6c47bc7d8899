from authorities.models.serving import Serving, Token
from authorities.publishing import serving, tokens
from tests.access.operating import Operation
from tests.access.walker import ADMINS, STAFF


def revoke_anothers(user, people):
    tokens.create(people.other, "Koha")
    tokens.revoke(user, Token.objects.get())


OPERATIONS = [
    Operation(
        "publishing.serving.save_settings", ADMINS, lambda user, _: serving.save_settings(user, Serving.current())
    ),
    Operation("publishing.tokens.create", STAFF, lambda user, _: tokens.create(user, "Koha", can_write=True)),
    Operation("publishing.tokens.revoke", ADMINS, revoke_anothers),
]
