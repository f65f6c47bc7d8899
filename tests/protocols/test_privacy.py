"""What no protocol may give away, asked of them all."""

import json

import pytest

from authorities import changes
from authorities.models import Change
from authorities.roles import Role
from tests.protocols.serving import bearer, configure
from tests.support import whole

pytestmark = pytest.mark.django_db


def answers(client, pk, headers=None):
    properties = [each["id"] for each in client.get("/reconcile/properties", headers=headers).json()["properties"]]
    extension = {"ids": [str(pk)], "properties": [{"id": name} for name in [*properties, "373a", "374a"]]}
    requests = [
        *(("/oai", {"verb": "ListRecords", "metadataPrefix": prefix}) for prefix in ("marc21", "oai_dc")),
        *(
            ("/sru", {"operation": "searchRetrieve", "version": "1.2", "query": "ashton", "recordSchema": schema})
            for schema in ("marcxml", "dc")
        ),
        ("/reconcile", {"queries": json.dumps({"q0": {"query": "Ashton, John"}})}),
        ("/reconcile", {"extend": json.dumps(extension)}),
        *((f"/id/{pk}{ending}", {}) for ending in ("", ".xml", ".ttl", ".jsonld")),
        ("/api/v1/records", {"q": "ashton"}),
    ]
    responses = [client.get(path, query, headers=headers) for path, query in requests]
    assert [each.status_code for each in responses] == [200] * len(requests)
    return [each.text for each in responses]


def test_no_protocol_serves_withheld_fields_work_in_progress_or_staff(client, make_user):
    author, other = make_user("private1", Role.SUPERVISOR), make_user("private2", Role.CATALOGER)
    secret = ("373 ##$aHidden Club", "374 ##$aHidden poets", "670 ##$aHidden book", "678 0#$aHidden life")
    new = {"kind": Change.Kind.NEW, "record": None, "base_version": 0}
    record = changes.propose(author, **new, content=whole("100 1#$aAshton, John", *secret), note="private").record
    changes.propose(other, **new, content=whole("100 1#$aAshton, Private", "670 ##$aA book"))
    changes.save_draft(other, record=record, base_version=1, content=whole("100 1#$aAshton, John$c(Private)"))
    configure(public=True, withheld="37X 6XX")
    for text in answers(client, record.pk):
        assert "hidden" not in text.lower().replace("visually-hidden", "").replace('type="hidden"', "")
        assert "private" not in text.lower()
    for text in answers(client, record.pk, bearer(author)):
        assert "Hidden" in text
        assert "private" not in text.lower()
