import pytest
from django.urls import reverse

from authorities import definitions
from authorities.rules import RULES


@pytest.fixture
def get(client, cataloger):
    client.force_login(cataloger)
    return lambda name, *args, **query: client.get(reverse(name, args=args), query)


def test_every_field_is_listed_and_has_a_page(get):
    listing = get("reference").text
    for tag, field in definitions.current().fields.items():
        assert reverse("reference_field", args=[tag]) in listing
        assert get("reference_field", tag).context["field"] is field


def test_a_field_shows_help_examples_and_years(get):
    text = get("reference_field", "373").text
    assert all(part in text for part in ("When this began.", "University of Otago", "2022", "?list=name-title"))


def test_positions_are_shown_for_the_leader_the_008_and_w(get):
    assert "Record status" in get("reference_field", "LDR").text
    assert "Reference evaluation" in get("reference_field", "008").text
    assert "Earlier heading" in get("reference_field", "510").text


def test_an_unknown_tag_is_not_found(get):
    assert get("reference_field", "245").status_code == 404


def test_fields_are_found_by_tag_or_by_a_subfield_name(get):
    assert get("reference", q="373").url == reverse("reference_field", args=["373"])
    assert [
        field.tag for _title, fields in get("reference", q="place birth").context["blocks"] for field in fields
    ] == ["370"]
    assert "No field matches" in get("reference", q="zzz\0").text


def test_every_rule_has_an_anchor_and_its_example_a_real_message(get):
    text = get("reference_rules").text
    assert all(f'id="{rule}"' in text for rule in RULES)
    assert "The end (1998) is before the start (2006)." in text


def test_codes_are_found_in_one_list_or_in_all(get):
    assert [row[0] for row in get("reference_codes", list="language", q="basque").context["rows"]] == ["baq"]
    assert len(get("reference_codes", q="lcdgt").context["rows"]) == 2
