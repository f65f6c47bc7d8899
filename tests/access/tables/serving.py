from authorities.models.serving import Token
from authorities.publishing import tokens
from tests.access.walker import ADMINS, CATALOGERS, READERS, Route, a_record


def a_token(people):
    tokens.create(people.cataloger, "Koha")
    return [Token.objects.get().pk]


ROUTES = [
    Route("tokens", get=READERS, post=READERS),
    Route("token_revoke", post=CATALOGERS | ADMINS, args=a_token),
    Route("serving_settings", get=ADMINS, post=ADMINS),
    Route("api_docs", get=READERS),
    Route("api", get=READERS, args=lambda people: [f"v1/records/{a_record(people)[0]}"]),
    Route("api", post=READERS, args=lambda people: ["v1/validate"]),
]
