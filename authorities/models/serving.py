"""Who may read the file from another system."""

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

# What the schema of OAI identifiers takes: neither "localhost" nor an IP address.
DOMAIN_NAME = r"\A[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+\Z"


class Serving(models.Model):
    """The settings for other systems. There is one row."""

    public = models.BooleanField(
        _("Anyone may read the file, without a token"),
        default=False,
        help_text=_("Drafts, pending changes and the names of staff are never served."),
    )
    withheld = models.CharField(
        _("Tags withheld from the public"),
        max_length=400,
        blank=True,
        help_text=_("Such as 667 9XX. Without a token or a log-in, these fields can be neither read nor searched."),
    )
    rate_limit = models.PositiveIntegerField(
        _("Requests a minute from one address"),
        default=600,
        validators=[MaxValueValidator(100_000)],
        help_text=_("It applies to those without a token or a log-in. 0 means no limit."),
    )
    oai_name = models.CharField(
        _("Repository identifier, for OAI-PMH"),
        max_length=200,
        blank=True,
        validators=[RegexValidator(DOMAIN_NAME, _("Give a domain name, such as authorities.example.org."))],
        help_text=_("If empty, it is set at the first harvest. If it changes, harvesters take all records for new."),
    )
    oai_email = models.EmailField(
        _("Contact address, for OAI-PMH"), blank=True, help_text=_("Every harvester can see it.")
    )
    oai_page_size = models.PositiveIntegerField(
        _("Records to a page, for OAI-PMH"), default=500, validators=[MinValueValidator(1), MaxValueValidator(10_000)]
    )

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="serving_is_single")]

    def __str__(self) -> str:
        return self.oai_name

    @classmethod
    def current(cls) -> "Serving":
        return next(iter(cls.objects.raw("SELECT * FROM authorities_serving")), None) or cls(pk=1)


class Token(models.Model):
    """What a program shows in place of a person's log-in. Revoking one deletes it."""

    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    label = models.CharField(_("Program or purpose"), max_length=100)
    digest = models.CharField(max_length=64, unique=True)  # SHA-256: the token itself is not kept
    ending = models.CharField(max_length=4)  # by which its owner can tell it from their others
    can_write = models.BooleanField(_("It may also propose changes in my name"), default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.label} (…{self.ending})"


class Allowance(models.Model):
    """How much of the rate limit an address has used. The table is unlogged, since losing it does no harm."""

    address = models.CharField(max_length=32, primary_key=True)  # a keyed hash of it
    whole_at = models.DateTimeField()  # when the address will have its whole allowance again

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.address
