"""What checking a heading can come to, and why."""

from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from pymarc import Field

from ..models.control import Outcome


class Reason(models.TextChoices):
    # Changed
    VARIANT = "variant", _("A variant of this heading.")
    FORMER = "former", _("A former heading of this record, or of one that it replaced.")
    SPELLING = "spelling", _("It differed in diacritics, capitals or punctuation.")
    IDENTIFIER = "identifier", _("Its $0 names this record.")
    DECIDED = "decided", _("A supervisor chose this record.")
    LINKED = "linked", _("The record’s $0 was added or renewed.")
    PAIRED = "paired", _("Its 880 was left as it is.")
    REPEATED = "repeated", _("The record now has this field twice.")
    # Ambiguous
    SEVERAL = "several", _("More than one record has this form.")
    INITIALISM = "initialism", _("An initialism can stand for many things.")
    SHORT = "short", _("The variant is too short or too general to be sure of.")
    UNDATED = "undated", _("A personal name without dates may be someone else’s.")
    UNDIFFERENTIATED = "undifferentiated", _("The record stands for several persons.")
    SPLIT = "split", _("The heading was split.")
    DELETED = "deleted", _("Its record was deleted, and has no sure successor.")
    REUSED = "reused", _("The record that had this heading now seems to be of something else.")
    REFERENCE = "reference", _("This is a reference record, not a heading.")
    SCRIPT = "script", _("The authorized heading is in another script.")
    OTHER_FILE = "other-file", _("It is a variant only in another language or thesaurus.")
    OTHER_IDENTIFIER = "other-identifier", _("Its text and its $0 do not lead to the same record.")
    OTHER_CREATOR = "other-creator", _("The work is established under another name than the 1XX has.")
    CIRCULAR = "circular", _("The records lead from one form to another in a circle.")
    LEFT = "left", _("A supervisor chose to leave it alone.")
    LAPSED = "lapsed", _("The record that a supervisor chose can no longer be used.")
    ENCODING = "encoding", _("The file’s encoding cannot hold the authorized form. Write the file in UTF-8.")
    TOO_LONG = "too-long", _("The record would grow too long for ISO 2709. Write the file as MARCXML.")
    DAMAGED = "damaged", _("The record is damaged or oddly laid out. To change it, write the file in another format.")
    # Wrongly tagged
    OTHER_KIND = "other-kind", _("It is established as another kind of heading.")
    OTHER_USE = "other-use", _("The record’s 008 does not allow it in this field.")
    # Unmatched
    NO_THESAURUS = "no-thesaurus", _("The file has no records of its thesaurus.")


class Verdict(NamedTuple):
    outcome: Outcome
    reasons: tuple[Reason, ...] = ()
    records: tuple[int, ...] = ()  # the one that it matches, or the candidates
    field: Field | None = None  # as it should be, if that is a change
    subject: str = ""  # the key under which a decision on it is kept; empty if a decision would not help
    part: str = ""  # the part of the heading which that decision is about
    creator: list[str] | None = None  # for a 240: it holds only if the 1XX has, or gets, this `AccessPoint.name`
