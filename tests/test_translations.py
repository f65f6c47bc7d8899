import re
import shutil

import polib
import pytest
from django.conf import settings

from scripts.translations import LANGUAGES, ROOT, catalog_path, messages
from tests.support import stored

ADVICE = "Run `python -m scripts.translations`, translate what it adds, and run it again."
PLACEHOLDER = re.compile(r"%\(\w+\)\w|%%|</?\w+")
each_language = pytest.mark.parametrize("language", LANGUAGES)


def catalog(language):
    return polib.pofile(str(catalog_path(language)))


def translations(entry):
    return list(entry.msgstr_plural.values()) or [entry.msgstr]


def contents(entries):
    return {(entry.msgctxt, entry.msgid, entry.msgid_plural): translations(entry) for entry in entries}


def test_every_language_of_the_site_has_a_catalog():
    assert [code for code, _name in settings.LANGUAGES] == ["en", *LANGUAGES]


@pytest.mark.skipif(not shutil.which("xgettext"), reason="finding the messages needs GNU gettext")
def test_the_catalogs_have_exactly_the_messages_of_the_source():
    found = contents(messages()).keys()
    for language in LANGUAGES:
        assert found ^ contents(catalog(language)).keys() == set(), ADVICE


@each_language
def test_every_message_is_translated(language):
    assert [entry.msgid for entry in catalog(language) if not entry.translated()] == [], ADVICE


@each_language
def test_translations_keep_their_placeholders_and_markup(language):
    for entry in catalog(language):
        for text in translations(entry):
            assert set(PLACEHOLDER.findall(text)) == set(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid)), text


@each_language
def test_the_compiled_catalog_is_current(language):
    compiled = polib.mofile(str(catalog_path(language).with_suffix(".mo")))
    assert contents(compiled) == contents(catalog(language).translated_entries()), ADVICE


def unmarked_words(source):
    """The words that a template would show, or have read aloud, in English whatever the language."""
    source = re.sub(r"(?s)\{% (blocktranslate|comment).*?end\1 %\}", "", source)
    source = re.sub(r"(?s)\{% block (\w*class|attributes).*?endblock %\}", "", source)
    source = re.sub(r"(?s)\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}|<(kbd|code|script)\b.*?</\1>|&\w+;", " ", source)
    source = re.sub(r'(?s)<(\w+)[^>]* translate="no".*?</\1>', " ", source)
    spoken = re.findall(r'\s(?:title|placeholder|alt|aria-label)="([^"]*)"', source)
    text = " ".join([re.sub(r"<[^>]*>", " ", source), *spoken]).replace("Authority Editor", "")
    return re.findall(r"[A-Za-z][a-z]{2,}", text)


def test_no_template_has_text_that_is_not_marked_for_translation():
    assert unmarked_words('<a title="Close">Save {% translate "Edit" %}</a>') == ["Save", "Close"]
    found = {path.name: unmarked_words(path.read_text("utf-8")) for path in (ROOT / "templates").rglob("*.html")}
    assert {name: words for name, words in found.items() if words} == {}


@pytest.fixture
def faulty_record(client, cataloger):
    client.force_login(cataloger)
    return f"/records/{stored('100 1#$aAshton, John', '373 ##$aHarbor College$s2005$t2000').pk}/"


@pytest.mark.parametrize(
    ("browser_language", "field_name", "finding", "notation"),
    [
        ("es-MX,es;q=0.9", "Grupo asociado", "La terminación (2000) es anterior al inicio", ("$a", "1#")),
        ("fr-CA", "Groupe associé", "La fin (2000) précède le début (2005)", ("‡a", "1␣")),
        ("de", "Associated group", "The end (2000) is before the start (2005)", ("$a", "1#")),
    ],
)
def test_names_findings_and_notation_follow_the_browser(
    client, faulty_record, browser_language, field_name, finding, notation
):
    labeled, tagged = (
        client.get(faulty_record + query, headers={"Accept-Language": browser_language}).text
        for query in ("", "?view=marc")
    )
    assert field_name in labeled
    assert finding in labeled
    assert all(f">{sign}<" in tagged for sign in notation)


def test_a_chosen_language_is_remembered_after_the_browser_closes(client, faulty_record):
    chosen = client.post("/language/", {"language": "fr", "next": faulty_record})
    assert chosen.cookies[settings.LANGUAGE_COOKIE_NAME]["max-age"] >= 365 * 24 * 3600
    assert '<html lang="fr">' in client.get(chosen.url, headers={"Accept-Language": "es"}).text
