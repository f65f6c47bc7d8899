from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from django.utils import timezone

PCC_FIRST_MONTH = 10


class FiscalYear(NamedTuple):
    """Twelve months, named after the year in which they end, as the PCC's are."""

    number: int
    first_month: int = 1

    @classmethod
    def of(cls, moment: datetime | None, first_month: int = 1) -> "FiscalYear":
        """The one in which this moment falls, or else the present."""
        day = timezone.localdate(moment)
        return cls(day.year + (1 < first_month <= day.month), first_month)

    @property
    def months(self) -> list[date]:
        return [self._month(index) for index in range(12)]

    @property
    def span(self) -> tuple[datetime, datetime]:
        """Its first and last instants, by the local clock."""
        start, following = (timezone.make_aware(datetime.combine(self._month(index), time())) for index in (0, 12))
        return start, following - timedelta(microseconds=1)

    def _month(self, index: int) -> date:
        years, month = divmod(self.first_month - 1 + index, 12)
        return date(self.number - (self.first_month > 1) + years, month + 1, 1)
