import pytest

from authorities.importing import pipeline
from tests.installation.conftest import empty, make_installation, pattern, staffed  # noqa: F401


@pytest.fixture(params=[1, 1000], ids=["a record a chunk", "one chunk"])
def any_chunks(request, db, monkeypatch):
    """What a record does to later ones must not depend on whether they share its chunk."""
    monkeypatch.setattr(pipeline, "CHUNK_RECORDS", request.param)
    monkeypatch.setattr(pipeline, "CHUNKS_WITHOUT_WORKERS", 1000)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(pipeline, "CHUNK_RECORDS", 5)
    monkeypatch.setattr(pipeline, "CHUNKS_WITHOUT_WORKERS", 1000)
