"""Search, read and look up. The operations' docstrings are published in the OpenAPI description."""

import datetime
from typing import Annotated

from django.http import HttpResponse
from django.utils.datastructures import MultiValueDict
from ninja import Path, Query, Router
from pydantic import BaseModel, BeforeValidator, Field

from authorities import citations, feed, lookup, roles, search
from authorities.marc.formats import marcjson
from authorities.marc.headings import Kind
from authorities.models import Heading, Record
from authorities.revisions.loading import with_content
from authorities.search import results

from ..guard import Refusal
from . import schemas
from .answers import as_json
from .calls import Request, Token, address, documented, etag, existing, item, live

router = Router()

_LAST_RESULT = results.LAST_PAGE * results.PAGE_SIZE
_VERSIONS_A_PAGE = 25
_NO_RECORD = {404: "There is no such record."}
# Pydantic would take a number for seconds since 1970.
_Day = Annotated[datetime.date, BeforeValidator(datetime.date.fromisoformat)]


class _Search(BaseModel):
    q: str = Field("", description="Words of a heading or a variant, the last of which may be begun; or a number.")
    kind: list[Kind] = Field([], description="It may be repeated.")
    thesaurus: str = Field("", description="A source code, such as naf or lcsh.")
    marc: list[str] = Field([], description="All of these, each [-]TAG[$CODE][:WORDS], as in 670$a:oxford or -373.")
    attribute: str = Field("", description="A term in 368.")
    group: str = Field("", description="A term in 373.")
    year: int | None = Field(None, ge=-9999, le=9999, description="A year within the period of that 373.")
    form: str = Field("", description="A term in 380.")
    changed_since: _Day | None = Field(None, description="To miss no change, use /feed/ or OAI-PMH.")
    changed_until: _Day | None = Field(None, description="That day is included.")
    rule: str = Field("", description="The id of a rule that the record breaks. It is not open to the public.")
    limit: int = Field(results.PAGE_SIZE, ge=1, le=100, description="Up to 100 records; 25 unless given.")
    offset: int = Field(0, ge=0, lt=_LAST_RESULT, description="How many to skip.")


def _items(request: Request, ids: list[int]) -> dict[int, dict[str, object]]:
    records = with_content(Record.objects.filter(pk__in=ids, deleted=False).defer("words"))
    feed.note_read()
    return {record.pk: item(request, record) for record in records}


@router.get(
    "/records",
    response=schemas.Results,
    openapi_extra=documented({200: "A page of records.", 400: "A filter cannot be read, or needs a token."}),
)
def search_records(request: Request, asked: Query[_Search]) -> HttpResponse:
    """Find records as the site's search does, the best first. Paging ends at 5,000; harvest to get the whole file."""
    given = asked.model_dump(mode="json", exclude={"limit", "offset"}, exclude_defaults=True)
    parameters = {name: value if isinstance(value, list) else [str(value)] for name, value in given.items()}
    query = request.reader.query(search.Query.from_params(MultiValueDict(parameters)))
    if query.problems:
        raise Refusal(400, " ".join(query.problems))
    end = min(asked.offset + asked.limit, _LAST_RESULT)
    found = results.ranked(query, end)
    page = found.ids[asked.offset : end]
    items = _items(request, page)
    has_next = end < _LAST_RESULT and (found.more or end < len(found.ids))
    return as_json(
        {
            "items": [items[pk] for pk in page if pk in items],
            "total": len(found.ids),
            "more": found.more,
            "complete": found.filters.complete,
            "next": address(request, offset=end) if has_next else None,
        }
    )


@router.get(
    "/records/{int:id}",
    response=schemas.Record,
    openapi_extra=documented({200: "The record, with its ETag.", **_NO_RECORD, 410: "It is deleted or merged."}),
)
def read_a_record(request: Request, id: Path[int]) -> HttpResponse:
    """The current version of a record."""
    record = live(Record.objects.filter(pk=id).defer("words").first())
    response = as_json(item(request, record))
    response["ETag"] = etag(record.version, request.reader.visible(record.marc))
    feed.note_read()
    return response


class _Versions(BaseModel):
    newest: int | None = Field(None, ge=1, lt=2**31, description="The version to begin with.")


@router.get(
    "/records/{int:id}/history",
    auth=Token(),
    response=schemas.History,
    openapi_extra=documented({200: "A page of versions.", 403: "The caller is a reader.", **_NO_RECORD}),
)
def read_its_history(
    request: Request,
    id: Path[int],
    asked: Query[_Versions],
) -> HttpResponse:
    """A record's versions, the newest first, also of a deleted one. Never public, as they hold what was removed."""
    roles.require(request.auth, roles.EDIT)
    record = existing(Record.objects.filter(pk=id).defer("words").first())
    revisions = list(
        record.revisions.filter(number__lte=asked.newest or record.version).order_by("-number")[:_VERSIONS_A_PAGE]
    )
    feed.note_read()
    items = [
        {
            "version": each.number,
            "created_at": each.created_at.isoformat(),
            "origin": each.origin,
            "marc": marcjson.as_object(each.marc),
        }
        for each in revisions
    ]
    earlier = revisions[-1].number - 1
    return as_json({"items": items, "next": address(request, newest=earlier) if earlier else None})


class _Heading(BaseModel):
    heading: str = Field(min_length=1, max_length=2000, description="Without subfield codes.")
    kind: list[Kind] = Field([], description="It may be repeated.")
    thesaurus: str = ""


@router.get("/lookup", response=schemas.Matches, openapi_extra=documented({200: "The records, if any."}))
def look_up_a_heading(request: Request, asked: Query[_Heading]) -> HttpResponse:
    """The records whose heading or a variant is this text, but for case, accents and punctuation.

    Authorized headings come first. Of a text that many records have, the first 50 are looked at.
    """
    wanted = search.Query(kind=tuple(asked.kind), thesaurus=asked.thesaurus.lower())
    matches: dict[int, citations.Match] = {}
    for match in citations.resolve([asked.heading])[asked.heading]:
        if wanted.admits(match.kind, match.thesaurus):
            matches.setdefault(match.record_id, match)
    items = _items(request, list(matches))
    found = [
        items[pk] | {"matched": match.text, "role": Heading.Role(match.role).name.lower()}
        for pk, match in matches.items()
        if pk in items
    ]
    return as_json({"items": found})


class _Typed(BaseModel):
    tag: str = Field(pattern="^[0-9]{3}$", description="Such as 368, 373 or 380.")
    code: str = Field("a", pattern="^[a-z0-9]$")
    text: str = Field(max_length=500, description="The term, or its beginning.")


@router.get(
    "/suggestions", auth=Token(), response=schemas.Suggestions, openapi_extra=documented({200: "The likeliest first."})
)
def suggest_terms(request: Request, asked: Query[_Typed]) -> HttpResponse:
    """The terms that the editor offers while a subfield is typed. It is never public."""
    names = ("term", "source", "identifier", "variant", "uses")
    found = lookup.suggest(asked.tag, asked.code, asked.text)
    items = [{name: getattr(each, name) for name in names} | {"record": each.record_id} for each in found]
    return as_json({"items": items})
