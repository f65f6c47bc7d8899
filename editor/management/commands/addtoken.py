from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import BaseCommand, CommandError

from authorities.publishing import tokens
from authorities.text import storable


class Command(BaseCommand):
    help = "Print a new token, with which a program acts for a person. It is sent as `Authorization: Bearer TOKEN`."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", help="the person's username")
        parser.add_argument("--write", action="store_true", help="let it propose changes too")
        parser.add_argument("--label", default="addtoken", help="what it is for, as the lists of tokens will show")

    def handle(self, *args: Any, name: str, write: bool, label: str, **options: Any) -> None:
        name = storable(User.normalize_username(name))
        person = User.objects.filter(username=name).first()
        if person is None:
            raise CommandError(f"Nobody has the username {name}.")
        if not person.is_active:
            raise CommandError(f"The account {name} is deactivated.")
        try:
            self.stdout.write(tokens.create(person, storable(label), can_write=write, by_command=True))
        except PermissionDenied:
            raise CommandError(f"The role of {name} does not allow {'editing' if write else 'reading'}.") from None
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
