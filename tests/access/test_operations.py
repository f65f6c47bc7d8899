"""Call every operation that checks a permission, directly, as each role."""

import ast
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction

import authorities
from authorities import roles
from authorities.roles import Role
from tests.access.operating import PEOPLE, all_operations

OPERATIONS = all_operations()
ROOT = Path(authorities.__file__).parent


def name_of(path, function):
    return ".".join([*Path(path).relative_to(ROOT).with_suffix("").parts, function])


def checkers():
    for path in ROOT.rglob("*.py"):
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(function, ast.FunctionDef):
                called = {ast.unparse(node.func) for node in ast.walk(function) if isinstance(node, ast.Call)}
                if called & {"roles.require", "require"}:
                    yield name_of(path, function.name)


def test_the_tables_list_exactly_the_functions_that_check_a_permission():
    assert {row.checker for row in OPERATIONS} == set(checkers())


@pytest.mark.parametrize("row", OPERATIONS, ids=lambda row: row.checker)
def test_an_operation_refuses_by_its_own_check_those_that_its_table_does_not_name(
    row, cataloger, supervisor, admin, make_user, monkeypatch, settings, tmp_path
):
    settings.MEDIA_ROOT = tmp_path
    people = SimpleNamespace(
        roleless=User.objects.create_user("roleless"),
        reader=make_user("reader", Role.READER),
        cataloger=cataloger,
        supervisor=supervisor,
        admin=admin,
        other=make_user("other", Role.CATALOGER),
    )
    require, refused_by = roles.require, []

    def noting(user, permission):
        caller = sys._getframe(1).f_code
        refused_by[:] = [name_of(caller.co_filename, caller.co_name), user]
        require(user, permission)
        refused_by.clear()

    monkeypatch.setattr(roles, "require", noting)
    for name in PEOPLE:
        user = getattr(people, name)
        with transaction.atomic():
            if name in row.allowed:
                row.call(user, people)
            else:
                with pytest.raises(PermissionDenied):
                    row.call(user, people)
                assert refused_by == [row.checker, user], name
            transaction.set_rollback(True)
