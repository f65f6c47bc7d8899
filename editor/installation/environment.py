"""Settings that come from environment variables, each checked so that a mistake is named at the start."""

import json
import os
import zoneinfo
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, unquote, urlsplit

import dj_database_url

from . import InstallationError

# Scheme: usual port, STARTTLS, implicit TLS.
SMTP_SCHEMES = {"smtp": (25, False, False), "smtp+tls": (587, True, False), "smtps": (465, False, True)}


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def number(name: str, default: int) -> int:
    if not text(name, "0").isdecimal():
        raise InstallationError(f"{name} must be a whole number, not {text(name)!r}.")
    return int(text(name, str(default)))


def address(name: str, schemes: list[str], example: str) -> SplitResult | None:
    if not text(name):
        return None
    try:
        parts = urlsplit(text(name))
        if parts.scheme in schemes and parts.hostname and parts.port != 0 and parts.path in ("", "/"):
            return parts
    except ValueError:
        pass
    # The value is not repeated: it may hold a password.
    raise InstallationError(f"{name} must be an address with no path, such as {example}")


def database(home: Path) -> dict[str, Any]:
    common = {"ENGINE": "editor.installation.backend", "CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}
    options = {"application_name": "authority-editor", "connect_timeout": 10}
    if not text("DATABASE_URL"):
        return {**common, "NAME": "postgres", "OPTIONS": options, "EMBEDDED": home / "database"}
    try:
        given = dj_database_url.parse(text("DATABASE_URL"))
    except ValueError:
        given = {}
    if given.get("ENGINE") != "django.db.backends.postgresql" or not given.get("NAME"):
        raise InstallationError("DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/DATABASE")
    return {**given, **common, "OPTIONS": {**options, **(given.get("OPTIONS") or {})}}


def time_zone() -> str:
    name = text("AUTHORITY_EDITOR_TIME_ZONE", "UTC")
    try:
        zoneinfo.ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InstallationError(
            f"AUTHORITY_EDITOR_TIME_ZONE must name a zone such as America/Chicago, not {name!r}."
        ) from None
    return name


def smtp() -> tuple[str, int, str, str, bool, bool]:
    """Host, port, user, password, STARTTLS and implicit TLS. The host is empty where no mail is to be sent."""
    server = address("AUTHORITY_EDITOR_SMTP_URL", list(SMTP_SCHEMES), "smtp+tls://USER:PASSWORD@HOST:587")
    if server is None:
        return "", 25, "", "", False, False
    usual_port, starttls, implicit_tls = SMTP_SCHEMES[server.scheme]
    user, password = unquote(server.username or ""), unquote(server.password or "")
    return server.hostname or "", server.port or usual_port, user, password, starttls, implicit_tls


def upload_storage() -> dict[str, Any]:
    """An entry for Django's STORAGES."""
    if not text("AUTHORITY_EDITOR_STORAGE"):
        return {"BACKEND": "django.core.files.storage.FileSystemStorage"}
    try:
        storage = json.loads(text("AUTHORITY_EDITOR_STORAGE"))
    except ValueError:
        storage = None
    if not isinstance(storage, dict) or "BACKEND" not in storage:
        raise InstallationError('AUTHORITY_EDITOR_STORAGE must be JSON such as {"BACKEND": "...", "OPTIONS": {}}')
    return storage
