"""docs/reference.md stays true to the code."""

import re

import pytest
from django.core.management import BaseCommand, get_commands, load_command_class

from authorities.marc import limits
from editor.cli import OUR_APPS
from editor.installation import uploads
from tests.installation.support import CHECKOUT

REFERENCE = (CHECKOUT / "docs" / "reference.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^### `(\w+)`\n(.*?)(?=^##)", REFERENCE, re.MULTILINE | re.DOTALL))
COMMANDS = {name: app for name, app in get_commands().items() if app in OUR_APPS}


def options(command):
    return {
        action.option_strings[-1]: action for action in command.create_parser("", "")._actions if action.option_strings
    }


def test_it_has_exactly_our_commands():
    assert SECTIONS.keys() == COMMANDS.keys()


@pytest.mark.parametrize("name", sorted(COMMANDS))
def test_it_has_exactly_the_options_of_a_command_with_their_choices(name):
    documented = dict(re.findall(r"^\| `(--[\w-]+) ?(.*?)` \|", SECTIONS[name], re.MULTILINE))
    actual = options(load_command_class(COMMANDS[name], name))
    assert documented.keys() == actual.keys() - options(BaseCommand()).keys()
    for option, value in documented.items():
        if actual[option].choices:
            assert value.split("\\|") == list(actual[option].choices)


def test_it_has_exactly_the_variables_that_are_read():
    source = "".join(path.read_text(encoding="utf-8") for path in (CHECKOUT / "editor").rglob("*.py"))
    names = r"(AUTHORITY_EDITOR_[A-Z_]+|DATABASE_URL)"
    assert set(re.findall(rf"^\| `{names}`", REFERENCE, re.MULTILINE)) == set(re.findall(f'"{names}"', source))


def test_it_states_the_limits_that_hold(settings):
    stated = [
        f"| {settings.MAX_UPLOAD_BYTES >> 30} GB | The largest upload",
        f"may not import | {uploads.ORDINARY_LIMIT >> 20} MB",
        f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20} MB, and {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} inputs",
        f"{limits.UNPACKED_SIZE >> 30} GB, and above {limits.UNPACKED_AT_ANY_RATIO >> 20} MB",
        f"at most {limits.UNPACKED_RATIO} times",
        f"in a zip | {limits.ARCHIVE_MEMBERS:,} |",
        f"| {limits.ARCHIVE_NESTING} deep",
        f"a whole record | {limits.GAP_SIZE >> 20} MB",
        f"in the file | {limits.RECORD_SIZE >> 20} MB",
        f"in one record | {limits.RECORD_PARTS:,} |",
        f"| {limits.NESTING} levels",
        f"| {settings.AXES_FAILURE_LIMIT} for one name",
        f"a pause of {settings.AXES_COOLOFF_TIME.seconds // 60} minutes",
    ]
    assert [limit for limit in stated if limit not in REFERENCE] == []
