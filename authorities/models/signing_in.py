"""How people log in, beyond a password. Links to a provider's identities are allauth's `SocialAccount`."""

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _


class SignInSettings(models.Model):
    """There is one row, once an admin has saved the settings."""

    class Protocol(models.TextChoices):
        NONE = "", _("None")
        OIDC = "oidc", "OpenID Connect"
        SAML = "saml", "SAML 2.0"

    second_factor_roles = ArrayField(
        models.CharField(max_length=20), verbose_name=_("Require a second factor of"), default=list, blank=True
    )
    protocol = models.CharField(_("Protocol"), max_length=4, choices=Protocol, blank=True, default="")
    name = models.CharField(_("Name on the button"), max_length=60, blank=True)

    issuer = models.CharField(_("Issuer address"), max_length=500, blank=True)
    client_id = models.CharField(_("Client ID"), max_length=191, blank=True)
    client_secret = models.TextField(_("Client secret"), blank=True)  # encrypted
    scopes = models.CharField(_("Further scopes"), max_length=500, blank=True)

    entity_id = models.CharField(_("Entity ID of the provider"), max_length=1024, blank=True)
    sso_url = models.CharField(_("Single sign-on address"), max_length=500, blank=True)
    certificate = models.TextField(_("Signing certificate"), blank=True)

    admits_newcomers = models.BooleanField(_("Make an account at a person's first log-in"), default=False)
    groups_claim = models.CharField(_("Claim that lists the groups"), max_length=200, blank=True)
    admin_groups = models.TextField(_("Groups of admins"), blank=True)
    supervisor_groups = models.TextField(_("Groups of supervisors"), blank=True)
    cataloger_groups = models.TextField(_("Groups of catalogers"), blank=True)
    reader_groups = models.TextField(_("Groups of readers"), blank=True)
    default_role = models.CharField(_("Role of everyone else"), max_length=20, blank=True)

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="sign_in_settings_are_single")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> "SignInSettings":
        return cls.objects.first() or cls(pk=1)


class SecondFactor(models.Model):
    """A person's authenticator app. One that is set up again is a new row, which no earlier log-in has passed."""

    person = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="second_factor")
    seed = models.TextField()  # encrypted
    last_step = models.BigIntegerField()  # of the last code accepted, so that none works twice
    # SHA-256 of those not yet used. They need no secret key, so they outlast a move to another machine.
    recovery_codes = ArrayField(models.CharField(max_length=64))

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.person)


class Attempts(models.Model):
    """How often something limited has been tried. It is a table, so that all processes count together."""

    key = models.TextField(primary_key=True)
    count = models.IntegerField()
    until = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.key
