"""Make, check and revoke the tokens by which programs act for people."""

import hashlib
import re
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from .. import audit, roles
from ..models.serving import Token

# The prefix lets a token be told from a password, and be found in a log or a repository.
PATTERN = re.compile(r"aet_[0-9a-f]{48}")
_MOST_TOKENS = 100
# A harvest would otherwise write with every request.
_USE_NOTED_EVERY = timedelta(minutes=1)

_LABELS = {"label": _("Program or purpose"), "ending": _("Ends in"), "can_write": _("May propose changes")}
_MADE = audit.Event("token.made", audit.Topic.TOKENS, _("Made a token"), **_LABELS)
_REVOKED = audit.Event("token.revoked", audit.Topic.TOKENS, _("Revoked a token"), **_LABELS)


def _digest(secret: str) -> str:
    """A token is random and long, so it needs no salt and no slow hash."""
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create(person: User, label: str, *, can_write: bool = False, by_command: bool = False) -> str:
    """Return a new token of this person's. It cannot be shown again."""
    roles.require(person, roles.EDIT if can_write else roles.READ)
    if Token.objects.filter(person=person).count() >= _MOST_TOKENS:
        raise ValidationError(
            gettext("A person may have %(limit)s tokens. Revoke one first.") % {"limit": _MOST_TOKENS}
        )
    secret = f"aet_{secrets.token_hex(24)}"
    token = Token(person=person, label=label, digest=_digest(secret), ending=secret[-4:], can_write=can_write)
    token.full_clean(exclude=["used_at"])
    token.save()
    _record(_MADE, None if by_command else person, token)
    return secret


@transaction.atomic
def revoke(user: User, token: Token) -> None:
    roles.require(user, roles.READ if token.person_id == user.pk else roles.MANAGE)
    token.delete()
    _record(_REVOKED, user, token)


def _record(event: audit.Event, by: User | None, token: Token) -> None:
    audit.record(event, by, token.person.username, {name: getattr(token, name) for name in _LABELS})


def use(secret: str) -> Token | None:
    """The token, if it exists and its owner is active and may read."""
    if not PATTERN.fullmatch(secret):
        return None
    token = Token.objects.select_related("person").filter(digest=_digest(secret)).first()
    if token is None or not token.person.has_perm(roles.READ):
        return None
    now = timezone.now()
    if token.used_at is None or token.used_at < now - _USE_NOTED_EVERY:
        Token.objects.filter(pk=token.pk).update(used_at=now)
    return token
