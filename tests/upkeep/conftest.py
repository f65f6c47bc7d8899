import pytest
from django.urls import reverse

from tests.support import stored
from tests.upkeep.support import clear_jobs, edited


@pytest.fixture(autouse=True)
def empty_queue(request):
    if request.node.get_closest_marker("django_db"):
        request.getfixturevalue("db")
        clear_jobs()


@pytest.fixture
def body(supervisor):
    return edited(supervisor, stored("110 2#$aOld"), "110 2#$aNew")


@pytest.fixture
def review(client, supervisor):
    client.force_login(supervisor)
    return lambda change: client.get(reverse("change_detail", args=[change.pk])).text
