from authorities.models.signing_in import SignInSettings
from tests.access.walker import ADMINS, ANYONE, NOBODY, READERS, Route


def saml(people):
    """A provider with no address, so that nothing is asked of it."""
    SignInSettings(pk=1, protocol="saml", name="Campus").save()
    return ["saml"]


def oidc(people):
    SignInSettings(pk=1, protocol="oidc", name="Campus").save()
    return ["oidc"]


ROUTES = [
    Route("second_factor", get=ANYONE, post=ANYONE),
    Route("password_forgotten", get=ANYONE, post=ANYONE),
    Route("reset", get=NOBODY, post=NOBODY, query="key=wrong"),
    Route("invitation", get=NOBODY, post=NOBODY, query="key=wrong"),
    Route("my_log_in", get=READERS, post=READERS, args=lambda people: oidc(people)[:0]),
    Route("second_factor_change", get=READERS, post=READERS),
    Route("sign_in_settings", get=ADMINS, post=ADMINS, args=lambda people: oidc(people)[:0]),
    Route("single_sign_on", post=NOBODY),
    Route("single_sign_on", post=ANYONE, args=lambda people: oidc(people)[:0]),
    Route("openid_connect_callback", get=ANYONE, args=oidc),
    Route("openid_connect_callback", get=NOBODY, args=saml),
    Route("saml_acs", post=ANYONE, args=saml),
    Route("saml_finish_acs", get=ANYONE, args=saml),
    Route("saml_metadata", get=ANYONE, args=saml),
    Route("saml_sls", args=saml),
]
