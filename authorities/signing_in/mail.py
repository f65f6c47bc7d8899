"""Links by mail with which a person chooses a password: an invitation, or a reset of a forgotten one.

A job makes the link as it sends it, so that no table holds one. A link dies when the person's password, address or
last log-in changes.
"""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.core import signing
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from .. import audit, roles
from ..models import Library
from . import attempts

INVITATION, RESET = "invitation", "reset"
_LIFETIMES = {INVITATION: timedelta(days=7), RESET: timedelta(hours=1)}
_RESETS_OF_AN_ACCOUNT, _REQUESTS_FROM_AN_IP_ADDRESS, _SPAN = 3, 20, timedelta(hours=1)
_RETRY = RetryStrategy(max_attempts=5, exponential_wait=4)

_INVITED = audit.Event("person.invited", audit.Topic.PEOPLE, _("Sent an invitation"), email=_("Email address"))
_ASKED = audit.Event("password.asked", audit.Topic.LOG_INS, _("Asked for a link to reset a password"))


def is_set_up() -> bool:
    """A link needs the configured address. A request's Host header is whatever its sender likes."""
    return bool(settings.EMAIL_HOST and settings.SITE_URL)


@transaction.atomic
def invite(admin: User, person: User) -> None:
    roles.require(admin, roles.MANAGE)
    if not (is_set_up() and person.email and person.is_active):
        raise ValidationError(gettext("An invitation needs an active account, its email address, and mail set up."))
    audit.record(_INVITED, admin, person.username, {"email": person.email})
    _send_invitation.defer(person_id=person.pk, language=translation.get_language())


def ask_for_reset(email: str, ip_address: str) -> bool:
    """False if too many were asked for from there. The job looks the address up, so the answer tells nothing of it."""
    if allowed := attempts.allow(f"reset from {ip_address}", _REQUESTS_FROM_AN_IP_ADDRESS, _SPAN):
        _send_resets.defer(email=email, language=translation.get_language())
    return allowed


def holder(kind: str, key: str) -> User | None:
    """Whose link has this key, if it still works."""
    try:
        pk, state = signing.loads(key, salt=kind, max_age=_LIFETIMES[kind])
    except (signing.BadSignature, UnicodeError):
        return None
    person = User.objects.filter(pk=pk, is_active=True).first()
    return person if person and constant_time_compare(state, _state(person)) else None


@app.task(name="send_invitation", retry=_RETRY)
def _send_invitation(person_id: int, language: str) -> None:
    with translation.override(language):
        text = gettext("You have an account in Authority Editor. Open this link within 7 days to start using it:")
        _send(User.objects.get(pk=person_id), INVITATION, gettext("Your account in Authority Editor"), text)


@app.task(name="send_password_resets", retry=_RETRY)
def _send_resets(email: str, language: str) -> None:
    for person in User.objects.filter(email__iexact=email, is_active=True):
        # Someone who has only single sign-on would keep a way in after the provider has shut them out.
        if not person.has_usable_password():
            continue
        # A letter that cannot be sent is not counted.
        with transaction.atomic(), translation.override(language):
            if attempts.allow(f"reset of {person.pk}", _RESETS_OF_AN_ACCOUNT, _SPAN):
                audit.record(_ASKED, audit.Agent.STRANGER, person.username)
                text = gettext(
                    "Someone asked to reset your password. If it was not you, nothing needs to be done. "
                    "To choose a new one, open this link within an hour:"
                )
                _send(person, RESET, gettext("Reset your password in Authority Editor"), text)


def _send(person: User, kind: str, subject: str, text: str) -> None:
    # The key is in the query, which the site's log leaves out.
    link = reverse(kind, query={"key": signing.dumps([person.pk, _state(person)], salt=kind)})
    name = gettext("Your username: %(name)s") % {"name": person.get_username()}
    paragraphs = [text, settings.SITE_URL + link, name, Library.current().name]
    send_mail(subject, "\n\n".join(filter(None, paragraphs)) + "\n", None, [person.email])


def _state(person: User) -> str:
    last_login = person.last_login and person.last_login.timestamp()
    return salted_hmac("link", f"{person.password} {person.email} {last_login}", algorithm="sha256").hexdigest()[:32]
