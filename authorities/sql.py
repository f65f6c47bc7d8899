"""Plain SQL, for the queries of every keystroke: Django takes longer to build one than PostgreSQL to answer it."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import connection


def rows(query: str, values: Sequence[Any] | Mapping[str, Any] | None = None) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        return cursor.fetchall()


def filled(part: str, values: Sequence[Any]) -> str:
    """A part of a query with its values quoted in it. The whole query must then be run without values."""
    return connection.ops.compose_sql(part, values)  # type: ignore[attr-defined]


def tested(condition: str) -> str:
    """The same condition in a form that no index serves, for rows that are better found some other way."""
    return f"CASE WHEN {condition} THEN true ELSE false END"
