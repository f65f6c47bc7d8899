"""What the API takes and gives. Docstrings and descriptions here are published in its OpenAPI description."""

import datetime
from typing import Annotated, Any, Literal

import pymarc
from pydantic import BaseModel, ConfigDict, Field, Strict, field_validator, model_validator

from authorities.marc.fields import DEFAULT_LEADER, LEADER_LENGTH, control_field, data_field, new_record, with_position
from authorities.marc.headings import Kind
from authorities.revisions.notes import NOTE_LENGTH
from authorities.rules import Severity

_ONE_ENTRY = Field(min_length=1, max_length=1)
_Number = Annotated[int, Strict(), Field(ge=1, lt=2**53)]


class _Input(BaseModel):
    # A misspelled "id" must not turn an edit into a new record.
    model_config = ConfigDict(extra="forbid")


class DataField(_Input):
    ind1: str = " "
    ind2: str = " "
    subfields: list[Annotated[dict[str, str], _ONE_ENTRY]] = Field(description='Each is like {"a": "Twain, Mark,"}.')


class Marc(_Input):
    """A record in MARC-in-JSON. Blanks, order and Unicode form are kept as they are."""

    leader: str = Field(DEFAULT_LEADER, min_length=LEADER_LENGTH, max_length=LEADER_LENGTH)
    fields: list[Annotated[dict[str, str | DataField], _ONE_ENTRY]] = Field(
        max_length=10_000, description='Each is a tag with its text, like {"001": "n79021164"}, or with a DataField.'
    )

    def record(self) -> pymarc.Record:
        fields = (
            control_field(tag, body)
            if isinstance(body, str)
            else data_field(tag, body.ind1, body.ind2, (pair for each in body.subfields for pair in each.items()))
            for field in self.fields
            for tag, body in field.items()
        )
        return new_record(with_position(self.leader, 9, "a"), fields)  # JSON is Unicode


class Candidate(_Input):
    """A record to check. It may also be sent bare, as a Marc, or as the Record that was read."""

    marc: Marc
    id: _Number | None = Field(None, description="The record that this is a version of. Null for a new one.")

    @field_validator("marc")
    @classmethod
    def _is_sound(cls, marc: Marc) -> Marc:
        """What the editor's inputs cannot hold, so that no rule looks for it."""
        if not (marc.leader.isascii() and marc.leader.isprintable()):
            raise ValueError("the leader takes only printable ASCII")
        for tag, body in (pair for field in marc.fields for pair in field.items()):
            if tag in ("001", "003", "005") and not isinstance(body, str):
                raise ValueError(f"{tag} takes text, and neither indicators nor subfields")
        return marc

    @model_validator(mode="before")
    @classmethod
    def _as_read(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        if "fields" in data and "marc" not in data:
            return {"marc": data}
        return {key: value for key, value in data.items() if key in cls.model_fields or key not in Record.model_fields}


class Proposal(Candidate):
    """A new record, or the whole of an edited one. The Record that was read may be sent back, with its marc changed."""

    version: _Number | None = Field(None, description="The version that was edited, unless If-Match says it.")
    note: str = Field("", max_length=NOTE_LENGTH, description="For the reviewer and the history.")


class Record(BaseModel):
    id: int
    version: int
    heading: str
    kind: Kind
    thesaurus: str = Field(description="Its source code, such as naf. Empty if unknown.")
    changed_at: datetime.datetime
    uri: str = Field(description="Its permanent address.")
    marc: Marc


class Results(BaseModel):
    items: list[Record]
    total: int = Field(description="How many were counted.")
    more: bool = Field(description="There are more than were counted.")
    complete: bool = Field(description="False while the index for `marc` is catching up with many changes.")
    next: str | None = Field(description="The address of the next page.")


class Match(Record):
    matched: str = Field(description="The heading that reads as asked.")
    role: Literal["authorized", "variant"]


class Matches(BaseModel):
    items: list[Match]


class Suggestion(BaseModel):
    term: str
    source: str = Field(description="For $2. Empty for an uncontrolled term.")
    identifier: str = Field(description="For $0.")
    variant: str = Field(description="The variant that led to it, if one did.")
    uses: int = Field(description="How often the file has it in this subfield.")
    record: int | None = Field(description="The record that establishes it.")


class Suggestions(BaseModel):
    items: list[Suggestion]


class Version(BaseModel):
    version: int
    created_at: datetime.datetime
    origin: Literal["edit", "import", "restore", "merge"]
    marc: Marc


class History(BaseModel):
    items: list[Version]
    next: str | None = Field(description="The address of the earlier versions.")


class Finding(BaseModel):
    rule: str
    severity: Severity
    message: str
    tag: str | None = Field(description="LDR for the leader. Null for the record as a whole.")
    field: int | None = Field(description="Its index in the fields that were sent.")
    subfield: str | None = Field(description="Its code.")
    new: bool = Field(description="The record's current version does not have it.")


class Verdict(BaseModel):
    valid: bool = Field(description="No new finding is an error.")
    findings: list[Finding]


class Change(BaseModel):
    id: int | None = Field(description="Null if there was nothing to change.")
    state: Literal["submitted", "returned", "approved", "withdrawn", "published", "draft", "unchanged"] = Field(
        description="It is in the file when approved or published. It waits for review when submitted."
    )
    record: int | None = Field(description="Null for a new record that is not in the file yet.")
    version: int | None = Field(description="The version of the record that it made.")
    reason: str | None = Field(description="Why it was returned. Only a token that may write is told.")


class Problem(BaseModel):
    """An error, by RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[dict[str, str]] = Field([], description="For a request that is malformed: each place and detail.")
    findings: list[Finding] = Field([], description="For a record that is refused: its new errors.")
    version: int | None = Field(None, description="For an outdated version: the current one.")
    merged_into: int | None = Field(None, description="For a merged record: the one that replaces it.")
