from django.template.loader import render_to_string
from django.utils import timezone, translation
from hypothesis import given
from hypothesis import strategies as st

from editor.timeline import timeline
from tests.support import marc


def test_undated_affiliations_draw_nothing():
    assert timeline(marc("373 ##$aHarbor College", "373 ##$aGuild$ssome time")) is None


def test_bars_are_in_order_of_date_and_in_proportion():
    drawn = timeline(marc("373 ##$aLater$s1905$t1919", "373 ##$aEarlier$s1900$t1904-06"))
    assert [(bar.group, bar.years, bar.segments) for bar in drawn.bars] == [
        ("Earlier", "1900 – 1904", [(0, 25, True)]),
        ("Later", "1905 – 1919", [(25, 75, True)]),
    ]
    assert (drawn.first, drawn.last) == ("1900", "1919")


def test_an_open_period_runs_to_today_only_for_the_living():
    recent = f"373 ##$aHarbor College$s{timezone.localdate().year - 20}"
    died = timezone.localdate().year - 5
    assert timeline(marc(recent)).last == "today"
    assert timeline(marc(f"046 ##$g{died}", recent)).last == str(died)
    assert timeline(marc("373 ##$aHarbor College$s1790")).last == "1790"


def test_years_before_the_common_era_are_named_as_people_name_them():
    assert timeline(marc("373 ##$aAcademy$s-0386$t-0346")).bars[0].years == "387 BCE – 347 BCE"


def test_a_period_that_ends_before_it_starts_is_marked():
    assert timeline(marc("373 ##$aHarbor College$s2005$t2000")).bars[0].backward


def test_the_drawing_has_no_decimal_commas():
    with translation.override("fr"):
        html = render_to_string("marc/timeline.html", {"timeline": timeline(marc("373 ##$aA$s1900$t1902"))})
    assert 'width="100.00%"' in html


years = st.integers(-999, 2100).map(lambda year: f"{year:05}" if year < 0 else f"{year:04}")


@given(st.lists(st.tuples(years, years | st.just(""), st.booleans()), min_size=1, max_size=5))
def test_every_bar_can_be_seen_and_lies_within_the_drawing(periods):
    fields = [
        f"373 ##$aGroup$s{one}$t{other}" if flip else f"373 ##$aGroup$s{other}$t{one}" for one, other, flip in periods
    ]
    bars = timeline(marc(*fields)).bars
    assert len(bars) == len(periods)
    for x, width, _certain in (segment for bar in bars for segment in bar.segments):
        assert x > -0.01
        assert width > 1.99
        assert x + width < 100.01
