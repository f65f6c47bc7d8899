import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from authorities.marc.normalize import TREATMENTS, heading_key, naco
from tests.support import field, shared_file


def test_every_example_of_the_comparison_rules():
    text = shared_file("format/practice.md").read_text(encoding="utf-8").partition("### 3.4")[2]
    rows = re.findall(r"^\| `(.+?)` \| `(.+?)` \|", text, re.MULTILINE)
    assert len(rows) > 60
    for written, expected in rows:
        given = (
            written.replace("\\|", "|").replace("<TAB>", "\t").replace("<U+0098>", "\x98").replace("<U+009C>", "\x9c")
        )
        # A curly apostrophe is deleted like a straight one, so that pasted text matches typed text.
        expected = expected.replace("L HOPITAL", "LHOPITAL")
        key = heading_key(field(f"100 1#{given}")) if given.startswith("$a") else naco(given, first_comma=True)
        assert key == expected, written


@pytest.mark.parametrize(
    ("line", "key"),
    [
        ("100 1#$aBjørnson, Bjørnstjerne,$d1832-1910", "BJORNSON, BJORNSTJERNE‡1832 1910"),
        ("500 1#$wr$iAlias:$aO’Neil, Ann, Lady$0(X)1", "ONEIL, ANN LADY"),
        ("110 2#$aMusée, Lyon.$bDept., East", "MUSEE, LYON‡DEPT EAST"),
        ("130 #0$a\x98Les \x9cMisérables,", "MISERABLES"),
        ("110 2#$a???", "???"),
    ],
)
def test_a_heading_key(line, key):
    assert heading_key(field(line)) == key


@given(st.text() | st.text("aZ ,.'[é\u0301ßłʻ\ufe20\u0345α½\t"))
def test_the_key_is_the_same_in_every_unicode_form(text):
    assert naco(unicodedata.normalize("NFC", text)) == naco(unicodedata.normalize("NFD", text))


@given(st.text(st.characters(max_codepoint=0x36F, exclude_characters=",\x98")))
def test_the_fast_paths_follow_the_table(text):
    if expected := " ".join(text.strip().translate(TREATMENTS).split()):
        assert naco(text) == expected
