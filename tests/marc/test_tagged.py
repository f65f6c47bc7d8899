import pytest
from hypothesis import given
from hypothesis import strategies as st

from authorities.marc.fields import field_key
from authorities.marc.tagged import TaggedError, format_field, format_record, parse_field, parse_lines, parse_record
from tests import strategies
from tests.strategies import content
from tests.support import field, lines, marc

SIGNS = st.fixed_dictionaries({"delimiter": st.sampled_from("$‡ǂ"), "blank": st.sampled_from("#␣_\\")})


@given(strategies.odd_records, SIGNS)
def test_any_record_survives_the_text_view(record, signs):
    text = format_record(record, **signs)
    assert len(text.splitlines()) == len(record.fields) + 1
    assert content(parse_record(text)) == content(record)
    assert content(parse_record(text.replace("\n", "\r\n"))) == content(record)


@given(strategies.odd_fields, SIGNS)
def test_any_field_survives_the_text_view(original, signs):
    assert field_key(parse_field(format_field(original, **signs))) == field_key(original)


@pytest.mark.parametrize(
    ("given_field", "text"),
    [
        ("100 1#$aAshton, John$d1834-", "100 1# $a Ashton, John $d 1834-"),
        ("010 ##$an  79021164 ", "010 ## $a n  79021164#"),
        ("008  00101n| a ", "008 #00101n|#a#"),
        ("670 ##$aKe{dollar}ha \\ {x} #1 ", "670 ## $a Ke{dollar}ha \\ {x} #1␣"),
        ("880 1#$6100-01/{dollar}1$a田中", "880 1# $6 100-01/$1 $a 田中"),
        ("670 ##$aa\x0cb", "670 ## $a a{U+000C}b"),
    ],
)
def test_fields_read_naturally(given_field, text):
    assert format_field(field(given_field)) == text


def test_french_signs():
    assert format_field(field("100 1#$aAshton"), delimiter="‡", blank="␣") == "100 1␣ ‡a Ashton"


@pytest.mark.parametrize(
    "text",
    [
        "100 1# $a Smith, John, $d 1900-",
        "100 1#$aSmith, John,$d1900-",
        "100 1␣‡aSmith, John,‡d1900-",
        "100 1␣ ‡a Smith, John, $d 1900-",
        "100 1_ |a Smith, John, |d 1900-",
        "100 1\\ $a Smith, John,$d1900-",
        "=100  1\\$aSmith, John,$d1900-",
        "100 1  Smith, John, ǂd 1900-",
        "100 1 Smith, John, ǂd 1900-",
        "1001 Smith, John, ǂd 1900-",
        "1001_ $a Smith, John, $d 1900-",
        "100\t1\t\tSmith, John, ǂd 1900-",
        "100 1  $a Smith, John, $d 1900-",
        "100 1 # $a Smith, John, $d 1900-",
        "100/1# $a Smith, John, $d 1900-",
        "100 1# Smith, John, $d 1900-",
        "100 1 $$a Smith, John, $$d 1900-",
        "000012345 1001  L $$aSmith, John,$$d1900-",
        "  100\xa01#\xa0$a\xa0Smith,\nJohn, $d 1900- \r\n",
    ],
)
def test_pasted_notations(text):
    assert field_key(parse_field(text)) == field_key(field("100 1#$aSmith, John,$d1900-"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("373 ##$aX$s2000", "373 ##$aX$s2000"),
        ("035 $a (DE-101)119232022", "035 ##$a(DE-101)119232022"),
        ("035    $a (DLC)1", "035 ##$a(DLC)1"),
        ("750  0 $a Cats", "750 #0$aCats"),
        ("670    12 angry men, 1957", "670 ##$a12 angry men, 1957"),
        ("670  Price list: ǂb US$5, $25", "670 ##$aPrice list:$bUS{dollar}5, {dollar}25"),
        ("100 0# $a Ke$ha", "100 0#$aKe{dollar}ha"),
        ("670 ## $a List $b US$5 or $25.00, 5 $ each", "670 ##$aList$bUS{dollar}5 or {dollar}25.00, 5 {dollar} each"),
        ("880 1#$6100-01/$1$a田中$1http://x", "880 1#$6100-01/{dollar}1$a田中$1http://x"),
        ("010 ##$an##79021164#", "010 ##$an  79021164 "),
        ("010    $a n  79021164  $z sh 85000001 ", "010 ##$an  79021164 $zsh 85000001 "),
        ("=100  1\\$aM{uml}uller {dollar}", "100 1#$aMu\u0308ller {dollar}"),
        ("100 1x $a Typo", "100 1x$aTypo"),
        ("008 " + "800108n| azannaabn".ljust(40), "008 " + "800108n| azannaabn".ljust(40)),
        ("008     " + "800108n|_azannaabn".ljust(40, "_"), "008 " + "800108n| azannaabn".ljust(40)),
        ("001 local_1", "001 local_1"),
    ],
)
def test_pasted_details(text, expected):
    assert field_key(parse_field(text)) == field_key(field(expected))


@pytest.mark.parametrize("start", ["LDR ", "=LDR  ", "000 ", "LEADER ", "", "000000001 LDR   L "])
def test_leader_notations(start):
    assert str(parse_record(f"{start}00100cz  a2200049o  4500\n100 1# $a A").leader) == "00100cz  a2200049o  4500"


def test_a_field_may_go_on_at_a_subfield_on_the_next_line():
    assert lines(parse_record("373 ## $a A\n    $s 2000\n\n670 ## $a B")) == lines(marc("373 ##$aA$s2000", "670 ##$aB"))


def test_each_bad_line_is_named_and_the_others_are_read():
    text = "LDR 00000nz##a2200000n##4500\n\n100 1# $a A\nnot a field\n10 1# $a B\n670 ## $a C\nLDR x"
    parsed = parse_lines(text)
    assert [error.line for error in parsed.errors] == [4, 5, 7]
    assert parsed.lines == [3, 6]
    with pytest.raises(TaggedError, match="Start the line with a tag") as raised:
        parse_record(text)
    assert raised.value.line == 4
