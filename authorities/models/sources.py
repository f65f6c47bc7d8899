"""Which outside services may be asked, and how soon each may be asked again."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class SourceSettings(models.Model):
    """There is one row, once an admin has saved the settings. Every source is off until then."""

    use_lc = models.BooleanField(_("Search and copy records"), default=False)
    follow_lc = models.BooleanField(_("Keep LC's records current"), default=False)
    use_wikidata = models.BooleanField(_("Draft from Wikidata"), default=False)
    use_ror = models.BooleanField(_("Draft from ROR"), default=False)
    use_orcid = models.BooleanField(_("Draft from ORCID"), default=False)
    contact = models.EmailField(
        _("Contact address"),
        blank=True,
        help_text=_("Sent with every request, so that a service can write to you instead of blocking you."),
    )
    ror_client_id = models.SlugField(
        _("Client ID"), max_length=100, blank=True, db_index=False, help_text=_("Optional. It raises ROR's limit.")
    )

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="source_settings_are_single")]

    def __str__(self) -> str:
        return str(_("Outside sources"))

    @classmethod
    def current(cls) -> "SourceSettings":
        return cls.objects.first() or cls(pk=1)


class Pace(models.Model):
    """What all processes know of their requests to one service."""

    service = models.CharField(max_length=300, primary_key=True)
    # When the requests so far would have ended, had they been evenly spaced.
    booked_until = models.DateTimeField()
    paused_until = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0)  # in a row

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.service
