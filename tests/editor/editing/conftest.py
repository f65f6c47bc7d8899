import pytest
from django.test import Client

from tests.editor.editing.pages import Page


@pytest.fixture
def open_as():
    def open_page(user, address):
        client = Client()
        client.force_login(user)
        return Page(client, address)

    return open_page


@pytest.fixture
def edit(open_as, supervisor):
    """Open a record as someone who publishes."""
    return lambda record: open_as(supervisor, f"/records/{record.pk}/edit/")
