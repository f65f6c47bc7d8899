"""Who is reading from another system, and what they get."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pymarc
from django.contrib.auth.models import User
from django.utils.functional import cached_property

from ..models.serving import Serving, Token
from ..search import Query
from .withholding import Withheld, public_query


@dataclass(frozen=True)
class Reader:
    serving: Serving
    person: User | None = None  # None is the public
    token: Token | None = None
    path_token: str = field(default="", repr=False)  # for the addresses in an answer, if it came in the path
    can_write: bool = False
    # It pauses while a cataloger's live check runs. Call it for each record of a long answer.
    give_way: Callable[[], None] = lambda: None

    @cached_property
    def withheld(self) -> Withheld:
        return Withheld() if self.person else Withheld.parse(self.serving.withheld)

    def visible(self, marc: pymarc.Record) -> pymarc.Record:
        """Every record passes through here before anything in it is served or compared."""
        self.give_way()
        return self.withheld.strip(marc)

    def query(self, query: Query) -> Query:
        """Every search passes through here. One that would look into a withheld field gets `problems`."""
        return query if self.person else public_query(query, self.withheld)
