"""Bring the message catalogs up to date with the source, and compile them: python -m scripts.translations

Finding the messages needs GNU gettext. The compiled catalogs are committed, so running the site does not.
"""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path

import django
import polib
from django.conf import settings
from django.core.management import call_command
from django.test import override_settings

from authorities import definitions

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ("authorities", "editor", "templates")
LANGUAGES = ("es", "fr")


def catalog_path(language: str) -> Path:
    return Path(settings.LOCALE_PATHS[0]) / language / "LC_MESSAGES" / "django.po"


def messages() -> polib.POFile:
    """Every message in the code, the templates and the format's data."""
    with tempfile.TemporaryDirectory() as directory, contextlib.chdir(directory), override_settings(LOCALE_PATHS=[]):
        for source in SOURCES:
            shutil.copytree(ROOT / source, source, ignore=shutil.ignore_patterns("locale", "migrations", "__pycache__"))
        data_texts = "".join(f"gettext({text!r})\n" for text in definitions.translatable_texts())
        Path("format-definitions.py").write_text(data_texts, encoding="utf-8")
        os.mkdir("locale")
        call_command("makemessages", locale=["en"], add_location="file", keep_pot=True, verbosity=0)
        return polib.pofile("locale/django.pot")


def update() -> None:
    found = messages()
    for language in LANGUAGES:
        path = catalog_path(language)
        catalog = polib.pofile(str(path), wrapwidth=0)
        catalog.merge(found)
        catalog[:] = [entry for entry in catalog if not entry.obsolete]
        catalog.sort(key=lambda entry: (entry.occurrences, entry.msgid, entry.msgctxt or ""))
        catalog.save()
        catalog.save_as_mofile(str(path.with_suffix(".mo")))
        print(f"{path.relative_to(ROOT)}: {len(catalog.untranslated_entries())} of {len(catalog)} to translate")


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "editor.settings")
    django.setup()
    update()
