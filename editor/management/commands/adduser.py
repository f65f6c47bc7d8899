from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from authorities.roles import Role
from editor.first_admin import AccountForm

from ..passwords import ask_twice


class Command(BaseCommand):
    help = "Add a person who can log in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--email", default="", help="for mail about reviews")
        parser.add_argument("--password-stdin", action="store_true", help="read the password from standard input")

    def handle(self, *args: Any, name: str, role: str, email: str, password_stdin: bool, **options: Any) -> None:
        password, again = ask_twice(password_stdin)
        try:
            (name + email + password).encode()
        except UnicodeEncodeError:
            raise CommandError("The name, address or password is not in this terminal's encoding.") from None
        form = AccountForm({"username": name, "email": email, "password1": password, "password2": again})
        if not form.is_valid():
            raise CommandError(" ".join(str(message) for messages in form.errors.values() for message in messages))
        user = form.create(Role(role))
        self.stderr.write(f"Added {user.username} as {role}.", style_func=str)
