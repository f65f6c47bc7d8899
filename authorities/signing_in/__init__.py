"""Logging in by more than a password: a second factor, single sign-on, and links sent by mail."""
