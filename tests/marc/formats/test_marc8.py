import shutil
import subprocess
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from authorities.marc.formats import marc8
from tests import strategies
from tests.marc.formats.samples import outcome, written
from tests.support import marc

SCRIPTS = [
    "Łódź, Đà Nẵng, Trường, Þór, Œuvres ß€ ©℗ ʻAbd ʼal",
    "Bori\u0361ai\u0361u, n\u0360g",
    "Толстой, Лев, Їжакевич, Ђорђе, ёж",
    "Καζαντζάκης, Νίκος",
    "עגנון, שְׁמוּאֵל",
    "محفوظ، نجيب، أحمد، پژوهش گ",
    "田中正造 がぎ カタカナ 김대중, 1925-",
    "H₂O x³",
    "\x98The \x9cTempest a\u200db\u200cc",
]
needs_yaz = pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz-marcdump is not installed")


def nfc(text):
    return unicodedata.normalize("NFC", text)


def decoded(data):
    unmapped = bytearray()
    text = marc8.decode(data, unmapped)
    assert not unmapped
    return text


def yaz(tmp_path, data, *arguments):
    (path := tmp_path / "in.mrc").write_bytes(data)
    return subprocess.run(["yaz-marcdump", *arguments, "-o", "marc", path], capture_output=True, check=True).stdout


def records(form):
    return [marc(f"100 1#$a{unicodedata.normalize(form, text)}") for text in SCRIPTS]


@needs_yaz
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_yaz_reads_every_script_as_we_write_it(tmp_path, form):
    ours = written("mrc", records(form), "marc8")
    assert b"&#x" not in ours
    theirs = yaz(tmp_path, ours, "-f", "marc8", "-t", "utf8", "-l", "9=97")
    assert list(map(nfc, outcome(theirs))) == list(map(nfc, SCRIPTS))


@needs_yaz
def test_we_read_every_script_as_yaz_writes_it(tmp_path):
    # yaz is given the spelling that MARC-8 has, because it drops some letters in either normal form.
    spelled = [marc(f"100 1#$a{decoded(marc8.encode(text))}") for text in SCRIPTS]
    theirs = yaz(tmp_path, written("mrc", spelled), "-f", "utf8", "-t", "marc8", "-l", "9=32")
    assert list(map(nfc, outcome(theirs))) == list(map(nfc, SCRIPTS))


@given(st.one_of(strategies.odd_values, st.text("".join(SCRIPTS) + "&#x;\u0301\u0323\u031b\u0315\u0334☺")))
def test_any_text_survives_marc_8(text):
    assert nfc(decoded(marc8.encode(text))) == nfc(text)


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x1b)Q\xc0\x1b)!E\xe2a", "ґa\u0301"),
        (b"\x1b)N\xf4\x1b-E\xa1", "ТŁ"),
        (b"\x1b,Q\x40", "ґ"),
        (b"\x1bgabc\x1bs \x1bp2\x1bs", "αβγ ²"),
        (b"\x1b$,1!0- !0-\x1b(B", "世 世"),
        (b"\x1b$)1\xa1\xb0\xad", "世"),
        (b"\xf2\xe3e", "e\u0323\u0302"),
        (b"\xe2&#x0259;", "ə\u0301"),
        (b"\xebt\xecs \xebt", "t\u0361s t\ufe20"),
        (b"&#xD800; &#x110000;", "&#xD800; &#x110000;"),
    ],
)
def test_decoding(data, text):
    assert decoded(data) == text


def test_what_marc_8_lacks_is_written_as_a_reference():
    assert marc8.encode("ə☺ &#x41;") == b"&#x0259;&#x263A; &#x0026;#x41;"


def test_a_value_ends_in_the_default_sets():
    assert marc8.encode("ґа") == b"\x1b)Q\xc0\x1b(NA\x1b(B\x1b)!E"
