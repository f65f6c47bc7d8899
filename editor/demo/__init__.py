"""Sample records and accounts, for trying the editor out.

records.txt has the examples of fields 368, 373 and 380 in the MARC 21 format, made into whole records; the bodies and
terms that they refer to; and a few records whose 667 names a deliberate mistake. None is from an authority file.
"""

from pathlib import Path

from django.contrib.auth.models import User
from django.utils.crypto import get_random_string

from authorities.importing.foreground import import_file
from authorities.models import Library, Record
from authorities.roles import Role, assign_role

RECORDS = Path(__file__).with_name("records.txt")


def install() -> dict[str, str] | None:
    """The new accounts' passwords; None if the installation is not empty, and so is left alone."""
    if Record.objects.exists() or User.objects.exists():
        return None
    Library.objects.get_or_create(pk=1, defaults={"name": "Demonstration library", "code": "DEMO"})
    with RECORDS.open("rb") as stream:
        import_file(stream, "Sample records")
    passwords = {role.value: get_random_string(16) for role in Role}
    for name, password in passwords.items():
        assign_role(User.objects.create_user(name, password=password), Role(name))
    return passwords
