"""The link that creates the first admin. It is signed with the secret key, and works while there is no admin."""

from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.core import signing
from django.db import connection, transaction
from django.urls import reverse
from django.utils.crypto import get_random_string
from django.utils.translation import gettext_lazy as _

from authorities import audit, people
from authorities.roles import Role

VALID_SECONDS = 24 * 3600


class AccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username", "email"]
        help_texts = {"email": _("Optional. Used for mail about reviews, and to reset a forgotten password.")}

    def create(self, role: Role, by: audit.Agent | None = None) -> User:
        return people.store(by, self.save(commit=False), role)


def signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="first admin", sep=".")


def is_needed() -> bool:
    return not User.objects.filter(groups__name=Role.ADMIN).exists()


def link() -> str:
    return reverse("first_admin", args=[signer().sign(get_random_string(8))])


def is_open(token: str) -> bool:
    try:
        signer().unsign(token, max_age=VALID_SECONDS)
    except signing.BadSignature:
        return False
    return is_needed()


@transaction.atomic
def create(form: AccountForm) -> User | None:
    """None if someone else has just used the link."""
    with connection.cursor() as cursor:
        cursor.execute("LOCK TABLE auth_user IN SHARE ROW EXCLUSIVE MODE")
    return form.create(Role.ADMIN, audit.Agent.STRANGER) if is_needed() else None
