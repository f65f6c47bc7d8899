"""Codes from an authenticator app (TOTP, RFC 6238), and recovery codes for when it is lost."""

import base64
import hashlib
import secrets
import time
import unicodedata
from datetime import timedelta

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import constant_time_compare, get_random_string
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from .. import audit, people, roles
from ..models import Library
from ..models.signing_in import SecondFactor, SignInSettings
from . import attempts
from .encryption import decrypt, encrypt

_DIGITS, _SECONDS = 6, 30
_LIMITS = {5: timedelta(minutes=10), 30: timedelta(days=1)}
_RECOVERY_CODES = 10
# Nearly 80 bits, so that a plain hash is enough, and guesses at them need no limit.
_RECOVERY_LENGTH, _RECOVERY_LETTERS = 16, "abcdefghjkmnpqrstuvwxyz23456789"

_ADDED = audit.Event("second_factor.added", audit.Topic.PEOPLE, _("Added a second factor"))
_REMOVED = audit.Event("second_factor.removed", audit.Topic.PEOPLE, _("Removed a second factor"))
_RECOVERED = audit.Event("second_factor.recovered", audit.Topic.LOG_INS, _("Used a recovery code"))
_WRONG = audit.Event("second_factor.wrong", audit.Topic.LOG_INS, _("Gave a wrong code"))


def new_seed() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def address_for_app(person: User, seed: str) -> str:
    """What the QR code holds."""
    issuer = Library.current().name.replace(":", " ") or "Authority Editor"
    return _generator(seed).get_provisioning_uri(person.get_username(), issuer)


def of(person: User) -> SecondFactor | None:
    return SecondFactor.objects.filter(person=person).first()


def is_required(person: User) -> bool:
    return roles.role_of(person) in SignInSettings.current().second_factor_roles


def is_readable(factor: SecondFactor) -> bool:
    """False after a restore under another secret key. Only the recovery codes work then."""
    return decrypt(factor.seed) is not None


@transaction.atomic
def set_up(person: User, seed: str, code: str) -> tuple[SecondFactor, list[str]]:
    """Replace any earlier factor, once `code` shows that the app has the seed. Also gives the recovery codes."""
    if (step := _step_of(seed, _plain(code))) is None:
        raise _wrong_code()
    codes = [get_random_string(_RECOVERY_LENGTH, _RECOVERY_LETTERS) for _each in range(_RECOVERY_CODES)]
    User.objects.select_for_update(no_key=True).get(pk=person.pk)
    SecondFactor.objects.filter(person=person).delete()
    factor = SecondFactor.objects.create(
        person=person, seed=encrypt(seed), last_step=step, recovery_codes=list(map(_digest, codes))
    )
    audit.record(_ADDED, person, person.username)
    return factor, ["-".join(code[at : at + 4] for at in range(0, _RECOVERY_LENGTH, 4)) for code in codes]


def confirm(factor: SecondFactor, code: str) -> None:
    """Use up a code of either kind, or raise `ValidationError`. Not in a transaction: a failure must stay counted."""
    code, key = _plain(code), f"code {factor.pk} "
    if _use_recovery_code(factor, code):
        audit.record(_RECOVERED, factor.person)
    elif not all(attempts.allow(f"{key}{most}", most, span) for most, span in _LIMITS.items()):
        raise ValidationError(gettext("Too many wrong codes. Try again later, or use a recovery code."))
    elif not _use_app_code(factor, code):
        audit.record(_WRONG, factor.person)
        raise _wrong_code()
    attempts.forget(key)


@transaction.atomic
def remove(user: User | None, person: User) -> None:
    """One's own, or as an admin another's, who is then logged out everywhere."""
    if user != person:
        roles.require(user, roles.MANAGE)
        people.end_log_ins(person)
    if SecondFactor.objects.filter(person=person).delete()[0]:
        audit.record(_REMOVED, user, person.username)


@transaction.atomic
def _use_recovery_code(factor: SecondFactor, code: str) -> bool:
    row = (
        SecondFactor.objects.select_for_update().filter(pk=factor.pk, recovery_codes__contains=[_digest(code)]).first()
    )
    if row:
        row.recovery_codes.remove(_digest(code))
        row.save(update_fields=["recovery_codes"])
        factor.recovery_codes = row.recovery_codes
    return row is not None


def _use_app_code(factor: SecondFactor, code: str) -> bool:
    seed = decrypt(factor.seed)
    step = seed and _step_of(seed, code)
    return bool(step and SecondFactor.objects.filter(pk=factor.pk, last_step__lt=step).update(last_step=step))


def _generator(seed: str) -> TOTP:
    return TOTP(base64.b32decode(seed), _DIGITS, SHA1(), _SECONDS)


def _step_of(seed: str, code: str) -> int | None:
    """The period that has this code. The one before and the one after count too, since clocks drift."""
    generator, now = _generator(seed), int(time.time()) // _SECONDS
    steps = (now + 1, now, now - 1)
    return next((step for step in steps if constant_time_compare(generator.generate(step * _SECONDS), code)), None)


def _plain(code: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", code).lower()))


def _digest(code: str) -> str:
    return hashlib.sha256(code.encode()).hexdigest()


def _wrong_code() -> ValidationError:
    return ValidationError(gettext("This code is wrong, or has been used. Wait for the next one, and try again."))
