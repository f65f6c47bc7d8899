import pytest

from tests.upkeep.support import clear_jobs


@pytest.fixture(autouse=True)
def empty_queue(request):
    if request.node.get_closest_marker("django_db"):
        request.getfixturevalue("db")
        clear_jobs()
