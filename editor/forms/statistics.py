from django import forms
from django.contrib.auth.models import User
from django.http import QueryDict
from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from authorities import activity
from authorities.fiscal_years import FiscalYear

from ..parameters import whole_number
from .review import PersonChoice


class StatisticsFilter(forms.Form):
    """A value that cannot be read gives way to the usual one, which the form then shows."""

    year = forms.ChoiceField(label=_("Fiscal year"))
    first_month = forms.ChoiceField(
        label=_("Beginning in"), choices=lambda: [(number, capfirst(name)) for number, name in MONTHS.items()]
    )
    person = PersonChoice(
        User.objects.order_by("username"), label=_("Cataloger"), required=False, empty_label=_("Anyone")
    )

    def __init__(self, query: QueryDict, usual_first_month: int) -> None:
        first_month = whole_number(query.get("first_month"))
        if first_month not in MONTHS:
            # An address that names a year or a download, and no month, means the calendar year.
            first_month = 1 if "year" in query or "format" in query else usual_first_month
        years, year = activity.years(first_month), whole_number(query.get("year"))
        self.fiscal_year = FiscalYear(year if year in years else years[0], first_month)
        self.cataloger = User.objects.filter(pk=whole_number(query.get("person"))).first()
        super().__init__(
            initial={"year": self.fiscal_year.number, "first_month": first_month, "person": self.cataloger}
        )
        self.fields["year"].choices = [  # type: ignore[attr-defined]
            (each, f"{each - 1}–{each}" if first_month > 1 else each) for each in years
        ]

    def includes(self, person: User | None) -> bool:
        return self.cataloger in (None, person)
