from authorities import feed, history
from authorities.publishing import activities
from tests.protocols.serving import configure
from tests.support import stored


def test_the_feed_tells_every_change_in_pages_that_stay_the_same(client, supervisor, monkeypatch):
    monkeypatch.setattr(activities, "_PAGE_SIZE", 2)
    configure(public=True, rate_limit=0)
    first = client.get("/feed").json()["first"]["id"]
    assert client.get(first).json()["orderedItems"] == []
    one, two, three = (stored(f"110 2#$a{name}", "670 ##$aIts book") for name in ("One", "Two", "Three"))
    full = client.get(first).json()
    history.delete(supervisor, one.revision)
    one.refresh_from_db()
    history.undelete(supervisor, one.revision)

    entry = client.get("/feed/").json()
    pages = [client.get(entry["first"]["id"]).json()]
    while "next" in pages[-1]:
        pages.append(client.get(pages[-1]["next"]["id"]).json())
    assert (pages[0], pages[-1]["id"], entry["totalItems"]) == (full, entry["last"]["id"], 5)
    items = [item for page in pages for item in page["orderedItems"]]
    assert [(item["type"], item["object"]["id"]) for item in items] == [
        (kind, f"http://testserver/id/{record.pk}")
        for kind, record in [("Create", one), ("Create", two), ("Create", three), ("Deprecate", one), ("Update", one)]
    ]
    assert [item["published"] for item in items] == sorted(item["published"] for item in items)
    assert supervisor.username not in str(pages)
    assert client.get(first[:-1] + "4").status_code == 404
    feed.new_epoch()
    assert client.get(first).status_code == 410
