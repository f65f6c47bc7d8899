import pytest

from tests.changes.steps import ashton


@pytest.fixture
def record(db):
    return ashton()
