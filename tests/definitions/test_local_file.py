import re
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from authorities import definitions
from authorities.definitions import DefinitionsError
from tests.rules.helpers import faults, fixed

LOCAL = """
079:
  name: Type of record (NR)
  subfields:
    a: Type (NR)
973:
  name: Local affiliation (R)
  like: 373
  widget: terms
373:
  subfields:
    b: Département (R)
    s:
      help: Give the year of appointment.
"""


@pytest.fixture
def local_file(tmp_path, settings):
    def write(text, encoding="utf-8"):
        (tmp_path / "local-fields.yaml").write_bytes(text.encode(encoding))
        settings.HOME = tmp_path
        definitions.current.cache_clear()
        return tmp_path / "local-fields.yaml"

    yield write
    definitions.current.cache_clear()


def test_a_library_adds_fields_and_subfields(local_file):
    local_file(LOCAL)
    assert faults("079 ##$ag", "373 ##$aA$bB") == []
    assert faults("079 ##$ag$ah") == ["subfield-repeated"]
    assert fixed("dates-reversed", "973 ##$aA$s2005$t2000") == ["973 ##$aA$s2000$t2005"]


def test_an_override_changes_only_what_it_names(local_file):
    local_file(LOCAL)
    start = definitions.current().subfield("373", "s")
    assert (start.name, start.help) == ("Start period", "Give the year of appointment.")
    assert definitions.current().subfield("374", "s").help != start.help
    assert definitions.current().fingerprint != definitions.load().fingerprint


def test_the_example_in_the_docs_loads(local_file):
    page = (Path(__file__).parents[2] / "docs/validation.md").read_text(encoding="utf-8")
    local_file(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    assert definitions.current().fields["973"].term_widget


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_file_is_read_however_it_was_saved(local_file, encoding):
    local_file(LOCAL.replace("\n", "\r\n"), encoding)
    assert definitions.current().subfield("373", "b").name == "Département"


def test_a_file_of_comments_changes_nothing(local_file):
    assert list(definitions.load(local_file("# Nothing yet\n")).fields) == list(definitions.load().fields)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("949:\n  name: Item\n", r"line 2: end the name .* with \(R\)"),
        ("949:\n  name: Item (R)\n  subfeilds: a\n", 'line 3: unknown key "subfeilds"'),
        ("949:\n  help: No name\n", "line 1: field 949 needs a name"),
        ("49:\n  name: Item (R)\n", "line 1: expected a tag"),
        ("949:\n  name: A (R)\n949:\n  name: B (R)\n", 'line 3: "949" is given twice'),
        ("949:\n\tname: Item (R)\n", "line 2: .*Indent with spaces"),
        ("373:\n  suits: persons\n", 'line 2: "persons" is not one of'),
        ("373:\n  subfields:\n    ab: Two (R)\n", "line 3: expected a subfield code"),
        ("373:\n  first:\n    name: Kind\n", "line 3: an indicator needs"),
        ("949:\n  name: A (R)\n  like: 948\n", 'line 3: no field "948"'),
        ("- a list\n", "line 1: expected indented lines"),
        ("\0\1\2", "not a text file"),
    ],
)
def test_a_mistake_is_named_with_its_line(local_file, text, problem):
    with pytest.raises(DefinitionsError, match=f"local-fields.yaml.*{problem}"):
        definitions.load(local_file(text))


def test_a_named_file_that_is_missing_stops_a_command(local_file, settings):
    settings.LOCAL_DEFINITIONS = local_file("").with_name("absent.yaml")
    with pytest.raises(CommandError, match=r"absent\.yaml cannot be read"):
        call_command("validate_records", "-", stdout=StringIO())
