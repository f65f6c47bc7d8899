"""Which outside services may be asked and how often, what was copied from them, and how far LC's changes are read."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from .record import Record


class SourceSettings(models.Model):
    """There is one row, once an admin has saved the settings. Every source is off until then."""

    use_lc = models.BooleanField(_("Search and copy records"), default=False)
    copy_picked_terms = models.BooleanField(_("Copy a term's record when the term is picked"), default=True)
    catalogers_copy = models.BooleanField(
        _("Catalogers may copy without review"),
        default=True,
        help_text=_("A copy only adds a record that we lack. If this is off, copying takes the right to publish."),
    )
    follow_lc = models.BooleanField(_("Keep LC's records current"), default=False)
    follow_protected_tags = models.CharField(
        _("Protected tags"),
        max_length=500,
        blank=True,
        default="9XX",
        help_text=_("An update leaves these fields as we have them. X stands for any digit: 667, 9XX."),
    )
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
        return next(iter(cls.objects.raw("SELECT * FROM authorities_sourcesettings")), None) or cls(pk=1)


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


class SruTarget(models.Model):
    """An authority file that is searched by SRU."""

    name = models.CharField(_("Name"), max_length=100, unique=True)
    address = models.CharField(_("Address"), max_length=250)
    version = models.CharField(
        _("Version of SRU"), max_length=3, choices=[(each, each) for each in ("1.1", "1.2", "2.0")], default="1.1"
    )
    schema = models.CharField(
        _("Record schema"), max_length=100, default="marcxml", help_text=_("The server's name for MARCXML.")
    )
    heading_query = models.CharField(
        _("Query for a heading"),
        max_length=500,
        default="{text}",
        help_text=_("In CQL. {text} stands for what was typed, in quotation marks."),
    )
    number_query = models.CharField(
        _("Query for a record"),
        max_length=500,
        blank=True,
        help_text=_("Finds a copied record again by its {001} or {010}. Without it, the heading is searched for."),
    )
    is_on = models.BooleanField(_("Search this source"), default=False)

    class Meta:
        default_permissions = ()
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class CopiedRecord(models.Model):
    """Where a record came from by SRU. A record of id.loc.gov is known by its LCCN."""

    record = models.OneToOneField(Record, models.CASCADE, primary_key=True, related_name="+")
    target = models.ForeignKey(SruTarget, models.CASCADE, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.record_id)


class FollowedStream(models.Model):
    """How far the activity stream of one of LC's vocabularies has been read. It runs from the newest change back."""

    scheme = models.CharField(max_length=40, primary_key=True)
    back_to = models.DateField()  # the earliest day that this reading, or the next, must cover
    page = models.PositiveIntegerField(default=1)
    newest = models.DateField(null=True)  # of the reading that is under way
    read_at = models.DateTimeField(null=True)  # when the last one ended
    trouble = models.JSONField(null=True)  # why it stopped, as a `Trouble` and its detail

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.scheme


class DueRecord(models.Model):
    """A record of ours that LC has changed. The row stays until an import has the change."""

    lccn = models.CharField(max_length=20, primary_key=True)
    changed_on = models.DateField()
    is_withdrawn = models.BooleanField()
    ask_at = models.DateTimeField(null=True)  # None once LC's current version has come
    tries = models.PositiveSmallIntegerField(default=0)
    xml = models.BinaryField(null=True)  # fetched, and not yet imported

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.lccn
