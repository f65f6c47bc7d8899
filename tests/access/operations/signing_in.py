from django.test import override_settings

from authorities.models.signing_in import SignInSettings
from authorities.signing_in import mail, second_factor, single_sign_on
from tests.access.operating import Operation
from tests.access.walker import ADMINS


@override_settings(EMAIL_HOST="127.0.0.1", SITE_URL="http://127.0.0.1")
def invite(user, people):
    mail.invite(user, people.other)


OPERATIONS = [
    Operation("signing_in.mail.invite", ADMINS, invite),
    Operation("signing_in.second_factor.remove", ADMINS, lambda user, people: second_factor.remove(user, people.other)),
    Operation(
        "signing_in.single_sign_on.unlink", ADMINS, lambda user, people: single_sign_on.unlink(user, people.other)
    ),
    Operation(
        "signing_in.single_sign_on.save_settings",
        ADMINS,
        lambda user, people: single_sign_on.save_settings(user, SignInSettings.current()),
    ),
]
