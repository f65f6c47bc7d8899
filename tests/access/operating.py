"""The vocabulary of the tables in operations/, which say who may call each operation.

Each table has `OPERATIONS`, a list of `Operation`. A function that calls `roles.require` and has no row fails the test.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

PEOPLE = ("roleless", "reader", "cataloger", "supervisor", "admin")


@dataclass(frozen=True)
class Operation:
    """`checker` is the function that calls `roles.require`, named from below `authorities`.

    `allowed` is one of the sets in walker.py. `call(user, people)` makes what the operation needs, and calls it as
    `user`. `people` has an attribute for each of `PEOPLE`, and `other`, a second cataloger.
    """

    checker: str
    allowed: frozenset
    call: Callable


def all_operations():
    tables = sorted(path.stem for path in (Path(__file__).parent / "operations").glob("*.py"))
    return [row for table in tables for row in import_module(f"tests.access.operations.{table}").OPERATIONS]
