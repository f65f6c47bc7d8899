"""The vocabulary of the tables in tables/, which say who may use each route.

Each table has `ROUTES`, a list of `Route`. A route that no table lists fails the walk.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from tests.support import stored

VISITORS = ("anonymous", "reader", "cataloger", "supervisor", "admin")
ANYONE = frozenset(VISITORS)
READERS = ANYONE - {"anonymous"}
STAFF = READERS - {"reader"}
SUPERVISORS = STAFF - {"cataloger"}
ADMINS = frozenset({"admin"})
CATALOGERS = frozenset({"cataloger"})
NOBODY = frozenset()


@dataclass(frozen=True)
class Route:
    """`get` and `post` are who may use that method; None means that the route does not take it.

    `args(people)` makes what the address names and returns its arguments. `people` has `cataloger`, `supervisor`,
    `admin` and `other` (a second cataloger). Requests carry no data: an answer of 400 counts as being let in.
    A route may have several rows, such as one for a draft and one for a submitted change.
    """

    name: str
    get: frozenset | None = None
    post: frozenset | None = None
    args: Callable = lambda people: []
    query: str = ""


def a_record(people):
    return [stored("100 1#$aAshton, John", "670 ##$aHis book").pk]


def all_routes():
    tables = sorted(path.stem for path in (Path(__file__).parent / "tables").glob("*.py"))
    return [route for table in tables for route in import_module(f"tests.access.tables.{table}").ROUTES]
