from argparse import ArgumentParser
from typing import Any

from axes.utils import reset as unlock
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import transaction

from authorities import audit, people, roles
from authorities.signing_in import second_factor
from authorities.text import storable

from ..passwords import ask_twice


class Command(BaseCommand):
    help = "Let a locked-out person in again. It sets a new password, removes the second factor and lifts any lock."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--role", choices=roles.Role.values, help="also give this role, and activate the account")
        password = parser.add_mutually_exclusive_group()
        password.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
        password.add_argument("--keep-password", action="store_true", help="leave the password as it is")

    def handle(self, *args: Any, name: str, role: str | None, **options: Any) -> None:
        if not (person := User.objects.filter(username=storable(name)).first()):
            admins = User.objects.filter(groups__name=roles.Role.ADMIN).values_list("username", flat=True)
            raise CommandError(f"Nobody has the username {name!r}. Admins: {', '.join(admins) or 'none'}.")
        if not role and not (person.is_active and roles.role_of(person)):
            raise CommandError(f"{name} is deactivated or has no role. Add --role ROLE.")
        password = "" if options["keep_password"] else _new_password(person, options["password_stdin"])
        with transaction.atomic():
            audit.record(people.RESCUED, None, name)
            if role:
                person.is_active = True
                try:
                    people.store(None, person, roles.Role(role), independent=people.is_independent(person))
                except ValidationError as error:
                    raise CommandError(error.messages[0]) from None
            if password:
                people.reset_password(None, person, password)
            second_factor.remove(None, person)
            unlock(username=name)
        self.stderr.write(f"{name} can log in again.", style_func=str)


def _new_password(person: User, from_stdin: bool) -> str:
    password, again = ask_twice(from_stdin)
    if storable(password) != password:
        raise CommandError("The password is not in this terminal's encoding.")
    form = SetPasswordForm(person, {"new_password1": password, "new_password2": again})
    if not form.is_valid():
        raise CommandError(" ".join(str(message) for messages in form.errors.values() for message in messages))
    return password
