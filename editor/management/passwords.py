import getpass
import sys

from django.core.management import CommandError


def ask_twice(from_stdin: bool) -> tuple[str, str]:
    """A new password and its repetition, for a form to judge."""
    if from_stdin:
        password = again = sys.stdin.readline().rstrip("\r\n")
    elif sys.stdin.isatty():
        password, again = getpass.getpass("Password: "), getpass.getpass("Password again: ")
    else:
        raise CommandError("There is no terminal to ask for a password on. Use --password-stdin.")
    if not password:
        raise CommandError("The password is empty.")
    return password, again
