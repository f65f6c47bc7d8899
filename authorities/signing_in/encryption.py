"""Secrets that the site must read again are encrypted with its secret key, which a backup does not carry."""

import base64

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac


def _cipher() -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("stored secrets", "", algorithm="sha256").digest()))


def encrypt(text: str) -> str:
    return _cipher().encrypt(text.encode()).decode()


def decrypt(stored: str, seconds: int | None = None) -> str | None:
    """None if it was encrypted with another key, or more than `seconds` ago."""
    try:
        return _cipher().decrypt(stored, seconds).decode()
    except InvalidToken:
        return None
