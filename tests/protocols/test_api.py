import json
import threading

import pytest
from django.db import connection, transaction
from django.test import Client

from authorities import changes, revisions
from authorities.marc.fields import with_position
from authorities.marc.formats.marcjson import as_object
from authorities.marc.stored import pack
from authorities.models import Change, Record, Revision
from authorities.roles import Role, assign_role
from editor.protocols.api import schemas
from tests.protocols.serving import bearer, configure
from tests.support import field, lines, stored, whole

pytestmark = pytest.mark.django_db
ASHTON = ("100 1#$aAshton, John", "400 1#$aÅshton, Jack", "670 ##$aHis book")


class Caller:
    def __init__(self, person=None, *, can_write=False):
        self.client = Client(enforce_csrf_checks=True, headers=bearer(person, can_write=can_write) if person else {})

    def get(self, path, headers=None, **query):
        return self.client.get(f"/api/v1/{path}", query, headers=headers)

    def post(self, path, body, headers=None):
        text = body if isinstance(body, str) else json.dumps(body)
        return self.client.post(f"/api/v1/{path}", text, "application/json", headers=headers)

    def ids(self, **query):
        return [item["id"] for item in self.get("records", **query).json()["items"]]


def read(response, schema, status=200):
    """The answer, which has exactly the members that the description gives it."""
    assert response.status_code == status, response.text
    schema.model_validate_json(response.content)
    assert response.json().keys() == schema.model_fields.keys()
    return response.json()


def problem(response, status):
    assert (response.status_code, response["Content-Type"]) == (status, "application/problem+json"), response.text
    assert schemas.Problem.model_validate_json(response.content).status == status
    return response.json()


def edited(item, line):
    return item | {"marc": item["marc"] | {"fields": item["marc"]["fields"] + as_object(whole(line))["fields"][-1:]}}


def test_a_search_gives_whole_records_a_page_at_a_time(cataloger):
    records = [stored(f"100 1#$aAshton, {name}", "670 ##$aA book") for name in ("Ann", "Bea", "Cy")]
    body = stored("110 2#$aAshton Mills")
    caller = Caller(cataloger)
    first = read(caller.get("records", q="ashton", kind="person", limit=2), schemas.Results)
    assert first["items"][0] == read(caller.get(f"records/{records[0].pk}/"), schemas.Record)
    assert first["items"][0]["marc"] == as_object(records[0].marc)
    second = read(caller.client.get(first["next"]), schemas.Results)
    assert [item["id"] for item in first["items"] + second["items"]] == [record.pk for record in records]
    assert (second["total"], second["next"]) == (3, None)
    assert caller.ids(marc="-670") == [body.pk]
    assert caller.ids(q="ashton", offset=4) == []
    [match] = read(caller.get("lookup", heading="ASHTON BEA."), schemas.Matches)["items"]
    assert (match["id"], match["role"]) == (records[1].pk, "authorized")
    assert caller.get("lookup", heading="Ashton, Bea", kind="body").json() == {"items": []}
    offers = read(caller.get("suggestions", tag="373", text="ashton m"), schemas.Suggestions)["items"]
    assert (offers[0]["term"], offers[0]["record"]) == ("Ashton Mills", body.pk)


def test_the_public_neither_reads_nor_finds_a_withheld_field(cataloger):
    secrets = ("373 ##$aSecret Society", "667 ##$6880-01$aSecret", "880 ##$6667-01$aСекрет", "880 ##$aSecret")
    record = stored(*ASHTON, *secrets, "880 1#$6400-00$aЭштон", "955 ##$aSecret")
    configure(public=True, withheld="9xx, 667 373")
    public, known = Caller(), Caller(cataloger)
    for answer in (
        public.get(f"records/{record.pk}"),
        public.get("records"),
        public.get("lookup", heading="ashton jack"),
    ):
        assert "Эштон" in answer.text
        assert "Secret" not in answer.text
        assert "Секрет" not in answer.text
    probes = [{"marc": each} for each in ("667:secret", "6XX:secret", "XXX$a:secret", "880:секрет", "955")]
    for query in [*probes, {"group": "Secret Society"}]:
        assert known.ids(**query) == [record.pk]
    for query in [*probes, {"group": "Secret Society"}, {"marc": "-667"}, {"year": 2000}, {"rule": "any"}]:
        problem(public.get("records", **query), 400)
    assert (public.ids(q="secret"), public.ids(marc="670:book")) == ([], [record.pk])
    assert public.get(f"records/{record.pk}")["ETag"] != known.get(f"records/{record.pk}")["ETag"]
    for path in (f"records/{record.pk}/history", "suggestions", "changes/1"):
        assert "Bearer" in public.get(path)["WWW-Authenticate"]
    problem(public.post("validate", {}), 401)
    problem(public.post("changes", {}), 401)


def test_history_names_nobody_and_a_deleted_record_says_so(supervisor):
    record = stored(*ASHTON)
    caller = Caller(supervisor)
    tag = caller.get(f"records/{record.pk}")["ETag"]
    assert caller.get(f"records/{record.pk}", {"If-None-Match": tag}).status_code == 304
    problem(Caller().get(f"records/{record.pk}", {"If-None-Match": tag}), 401)
    item = caller.get(f"records/{record.pk}").json()
    item["marc"]["leader"] = with_position(item["marc"]["leader"], 5, "d")
    assert Caller(supervisor, can_write=True).post("changes", item | {"note": "Asked by supervisor"}).status_code == 201
    problem(caller.get(f"records/{record.pk}", {"If-None-Match": tag}), 410)
    answer = caller.get(f"records/{record.pk}/history")
    versions = read(answer, schemas.History)["items"]
    assert [(each["version"], each["marc"]["leader"][5]) for each in versions] == [(2, "d"), (1, "n")]
    assert "supervisor" not in answer.text
    assert caller.ids(q="ashton") == []


def test_a_record_that_utf8_or_iso2709_cannot_carry_is_served_and_taken_back_as_it_is(supervisor):
    marc = whole("100 1#$aAshton, John", "670 ##$a e\u0301\0\x1d\ud800 ")
    record = revisions.publish(marc, record=None, base_version=0, author=None, origin=Revision.Origin.IMPORT).record
    caller = Caller(supervisor, can_write=True)
    [item] = caller.get("records").json()["items"]
    assert pack(schemas.Marc.model_validate(item["marc"]).record()) == pack(marc)
    answer = read(caller.post("changes", item), schemas.Change)
    assert (answer["state"], answer["record"], answer["version"]) == ("unchanged", record.pk, 1)


def test_validation_is_the_editors_and_does_not_tell_of_pending_changes(cataloger, supervisor):
    record = stored(*ASHTON, "373 ##$aA club$s2005$t2000")
    waiting = whole("100 1#$aBaker, Mo", "670 ##$aHer book")
    changes.propose(cataloger, kind=Change.Kind.NEW, record=None, base_version=0, content=waiting)
    caller = Caller(supervisor)
    item = caller.get(f"records/{record.pk}").json()
    as_edit = read(caller.post("validate", item), schemas.Verdict)
    [error] = [each for each in as_edit["findings"] if each["severity"] == "error"]
    assert (as_edit["valid"], error["new"], error["tag"]) == (True, False, "373")
    assert "373" in item["marc"]["fields"][error["field"]]
    as_new = caller.post("validate", item["marc"]).json()
    assert not as_new["valid"]
    assert {"100", "373"} <= {each["tag"] for each in as_new["findings"] if each["new"]}
    assert "pending" not in caller.post("validate", as_object(waiting)).text
    assert caller.ids(q="baker") == []


def test_a_catalogers_change_waits_for_review_and_only_they_can_follow_it(cataloger, supervisor):
    caller = Caller(cataloger, can_write=True)
    answer = caller.post("changes", {"marc": as_object(whole(*ASHTON)), "note": "From the repository"})
    assert read(answer, schemas.Change, 201)["state"] == "submitted"
    assert not Record.objects.exists()
    change = Change.objects.get(author=cataloger, note="From the repository")
    problem(Caller(supervisor).client.get(answer["Location"]), 404)
    changes.return_to_author(supervisor, change, change.round, "Add his dates")
    assert caller.client.get(answer["Location"]).json()["reason"] == "Add his dates"
    assert Caller(cataloger).client.get(answer["Location"]).json()["reason"] is None
    change = changes.submit(cataloger, change).change
    changes.approve(supervisor, change, change.round)
    state = read(caller.client.get(answer["Location"]), schemas.Change)
    assert (state["state"], state["record"], state["version"]) == ("approved", Record.objects.get().pk, 1)
    draft = changes.save_draft(cataloger, record=None, base_version=0, content=whole(*ASHTON))
    problem(caller.get(f"changes/{draft.pk}"), 404)


def test_an_edit_needs_the_current_version_no_new_error_and_the_right_to_write(supervisor):
    record = stored(*ASHTON)
    caller = Caller(supervisor, can_write=True)
    first = caller.get(f"records/{record.pk}")
    item, matching = edited(first.json(), "670 ##$aAnother book"), {"If-Match": first["ETag"]}
    unversioned = {"id": record.pk, "marc": item["marc"]}
    problem(Caller(supervisor).post("changes", item), 403)
    logged_in = Caller()
    logged_in.client.force_login(supervisor)
    problem(logged_in.post("changes", item), 403)
    problem(caller.post("changes", unversioned), 428)
    problem(caller.post("changes", {"marc": item["marc"]}, matching), 422)
    problem(caller.post("changes", {"record": record.pk, "marc": item["marc"]}), 422)
    faulty = edited(item, "373 ##$aA club$s2005$t2000")
    [finding] = problem(caller.post("changes", faulty), 422)["findings"]
    assert finding["field"] == len(faulty["marc"]["fields"]) - 1
    assert not Change.objects.exists()

    answer = read(caller.post("changes", unversioned, matching), schemas.Change, 201)
    assert (answer["state"], answer["version"]) == ("published", 2)
    record.refresh_from_db()
    assert (lines(record.marc, "670")[-1], record.revision.author) == ("670 ##$aAnother book", supervisor)
    assert problem(caller.post("changes", item), 409)["version"] == 2
    problem(caller.post("changes", unversioned, matching), 412)
    assign_role(supervisor, Role.READER)
    problem(caller.post("changes", item | {"version": 2}), 403)


@pytest.mark.django_db(transaction=True)
def test_an_edit_that_waited_for_the_lock_is_compared_with_what_was_written_meanwhile(supervisor):
    record = stored(*ASHTON)
    caller, answers = Caller(supervisor, can_write=True), []
    item = edited(caller.get(f"records/{record.pk}").json(), "670 ##$aAnother book")

    def send():
        answers.append(caller.post("changes", item))
        connection.close()

    sender, newer = threading.Thread(target=send), record.marc
    newer.add_ordered_field(field("374 ##$aPoets"))
    with transaction.atomic(), connection.cursor() as cursor:
        revisions.publish(newer, record=record, base_version=1, author=supervisor)
        sender.start()
        while sender.is_alive() and not cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone():
            sender.join(0.02)
    sender.join()
    problem(answers[0], 409)


def test_every_error_is_a_problem(cataloger):
    caller = Caller(cataloger, can_write=True)
    for path in ("nothing", "records/x", f"records/{10**30}", "records/1/history", "../v2/records", "records//"):
        problem(caller.get(path), 404)
    wrong_method = caller.client.delete("/api/v1/records")
    assert (problem(wrong_method, 405)["title"], wrong_method["Allow"]) == ("Method Not Allowed", "GET, HEAD")
    assert caller.client.head("/api/v1/records").status_code == 200
    assert problem(caller.get("records", limit=101), 422)["errors"][0]["place"] == "query/limit"
    assert problem(caller.get("records", kind="x"), 422)["errors"][0]["place"] == "query/kind/0"
    problem(caller.get("records", marc="67"), 400)
    problem(caller.get("records", changed_until="0"), 422)
    assert caller.ids(changed_until="0001-01-01") == []
    assert "001 takes text" in problem(caller.post("validate", {"fields": [{"001": {"subfields": []}}]}), 422)["detail"]
    assert "ASCII" in problem(caller.post("validate", {"leader": "é" * 24, "fields": []}), 422)["detail"]
    problem(caller.post("validate", "{"), 400)
    problem(caller.post("validate", "[" * 100_000), 400)
    problem(caller.post("validate", " " * (2**20 + 1)), 413)
    for body in ([], {"marc": {"fields": [{"100": 5}]}}, {"marc": {"fields": []}, "id": True}, {"\ud800": 1}):
        problem(caller.post("validate", body), 422)


def test_the_description_and_its_page_have_every_operation(cataloger):
    caller = Caller(cataloger)
    described = caller.get("openapi.json").json()
    assert described["openapi"].startswith("3.1")
    assert "/api/v1/records/{id}" in described["paths"]
    assert described["paths"]["/api/v1/changes"]["post"]["security"] == [{"Token": []}]
    page = caller.get("docs").text
    for path in described["paths"]:
        assert f"<code>{path}</code>" in page
    assert "https://" not in page
