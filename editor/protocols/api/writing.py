"""Check a record, and propose a change. The operations' docstrings are published in the OpenAPI description."""

from collections.abc import Sequence

import pymarc
from django.db import transaction
from django.http import HttpResponse
from django.utils.http import parse_etags
from django.utils.translation import gettext
from ninja import Path, Router

from authorities import changes, checking, revisions, rules
from authorities.marc.fields import copy_record
from authorities.models import Change, Record
from authorities.revisions.stamping import stamp

from ..guard import Refusal, absolute
from . import schemas
from .answers import as_json, problem
from .calls import Declined, Request, Token, documented, etag, live

router = Router()

_OF_A_BODY = {
    400: "The body is not JSON.",
    404: "There is no record with this id.",
    410: "The record is deleted or merged.",
    413: "The body is larger than 1 MB.",
}
_IF_MATCH = {
    "name": "If-Match",
    "in": "header",
    "description": "The ETag that the record was read with, in place of `version`.",
    "schema": {"type": "string"},
}


def _findings(
    findings: Sequence[rules.Finding], checked: pymarc.Record, sent: pymarc.Record, old: Sequence[rules.Finding] = ()
) -> list[dict[str, object]]:
    """`checked` is what the findings are of: `sent`, perhaps with the fields that stamping adds."""
    places, known = _places(checked), {id(each) for each in old}
    index = {place: at for at, place in enumerate(_places(sent))}
    return [
        {
            "rule": each.rule,
            "severity": each.severity,
            # Pending changes are not served. One that stands in the way is not described.
            "message": str(rules.RULES[each.rule].title) if each.other_change else each.message,
            "tag": each.tag or None,
            "field": None if each.field is None else index.get(places[each.field]),
            "subfield": each.code or None,
            "new": id(each) not in known,
        }
        for each in findings
        if not each.other_change or each.severity is rules.Severity.ERROR
    ]


def _places(marc: pymarc.Record) -> list[tuple[str, int]]:
    """Each field's tag, and which of those with that tag it is."""
    seen: dict[str, int] = {}
    places = []
    for field in marc.fields:
        seen[field.tag] = seen.get(field.tag, 0) + 1
        places.append((field.tag, seen[field.tag]))
    return places


@router.post(
    "/validate",
    auth=Token(),
    response=schemas.Verdict,
    openapi_extra=documented({200: "The findings, whether or not it is valid.", **_OF_A_BODY}),
)
def validate_a_record(request: Request, candidate: schemas.Candidate) -> HttpResponse:
    """Check a record as the editor does: by the library's rules, and against the file. Nothing is stored."""
    marc = candidate.marc.record()
    base = live(Record.objects.filter(pk=candidate.id).first()).marc if candidate.id else None
    checked = checking.check(marc, base=base, record_id=candidate.id)
    return as_json({"valid": not checked.blocking, "findings": _findings(checked.findings, marc, marc, checked.old)})


@router.post(
    "/changes",
    auth=Token(writing=True),
    response={200: schemas.Change, 201: schemas.Change},
    openapi_extra=documented(
        {
            200: "The record is like that already.",
            201: "The change is published, or waits for review. Location is its address.",
            **_OF_A_BODY,
            403: "The token is read-only, or its owner may not edit.",
            409: "The record has a newer version than `version`.",
            412: "The record has changed since the ETag in If-Match.",
            422: "The body is malformed, or the record would have new errors.",
            428: "An edit does not say which version it was made from.",
        },
        parameters=[_IF_MATCH],
    ),
)
def propose_a_change(request: Request, proposal: schemas.Proposal) -> HttpResponse:
    """Add a record or edit one, in the name of the token's owner. It waits for review unless they may publish.

    An edit must be made from the current version. To delete a record, set leader/05 to d.
    """
    marc, record = proposal.marc.record(), None
    try:
        with transaction.atomic():
            record = _held(request, proposal)
            outcome = changes.propose(
                request.auth,
                kind=Change.Kind.EDIT if record else Change.Kind.NEW,
                record=record,
                base_version=record.version if record else 0,
                content=marc,
                note=proposal.note,
            )
    except revisions.NewErrors as refusal:
        findings = _findings(refusal.findings, stamp(copy_record(marc), record), marc)
        detail = gettext("The record would have new errors. The first: %(first)s") % {"first": findings[0]["message"]}
        return problem(422, detail, findings=findings)
    except revisions.Refused as refusal:
        return problem(422, str(refusal))
    if outcome.change is None:
        nothing = {"id": None, "state": "unchanged", "reason": None}
        return as_json(nothing | {"record": proposal.id, "version": record and record.version})
    response = as_json(_state(outcome.change), 201)
    response["Location"] = absolute(request, f"/api/v1/changes/{outcome.change.pk}")
    return response


def _held(request: Request, proposal: schemas.Proposal) -> Record | None:
    """The record, locked, if it is at the stated version. Publishing alone would merge over a newer one."""
    header = request.headers.get("If-Match", "*").strip()
    if proposal.id is None:
        if proposal.version or header != "*":
            raise Refusal(422, gettext("A version is stated, but not the id of its record."))
        return None
    record = live(revisions.lock([proposal.id]).get(proposal.id))
    if proposal.version is None and header == "*":
        raise Refusal(428, gettext("Say which version was edited: as “version”, or by its ETag in If-Match."))
    outdated = gettext("The record is now at version %(version)d. Read it again.") % {"version": record.version}
    if header != "*" and etag(record.version, record.marc) not in parse_etags(header):
        raise Declined(problem(412, outdated, version=record.version))
    if proposal.version not in (None, record.version):
        raise Declined(problem(409, outdated, version=record.version))
    return record


def _state(change: Change, reason: str | None = None) -> dict[str, object]:
    version = change.revisions.filter(record=change.record_id).values_list("number", flat=True).first()
    return {"id": change.pk, "state": change.state, "record": change.record_id, "version": version, "reason": reason}


@router.get(
    "/changes/{int:id}",
    auth=Token(),
    response=schemas.Change,
    openapi_extra=documented({200: "Its state.", 404: "The caller has handed in no such change."}),
)
def follow_a_change(request: Request, id: Path[int]) -> HttpResponse:
    """What has become of a change that the token's owner handed in."""
    change = changes.own(request.auth).filter(pk=id).exclude(state=Change.State.DRAFT, round=0).first()
    if change is None:
        raise Refusal(404, gettext("You have handed in no change with this id."))
    is_told = request.reader.can_write and change.state == Change.State.RETURNED
    return as_json(_state(change, change.reason if is_told else None))  # type: ignore[attr-defined]
