from django.urls import path

from authorities.signing_in.mail import INVITATION, RESET

from ..views.signing_in import passwords, second_factor, settings, single_sign_on

urlpatterns = [
    path("login/code/", second_factor.give, name="second_factor"),
    path("login/forgotten/", passwords.forgotten, name="password_forgotten"),
    path("login/reset/", passwords.choose, {"kind": RESET}, name=RESET),
    path("login/invitation/", passwords.choose, {"kind": INVITATION}, name=INVITATION),
    path("account/", settings.my_log_in, name="my_log_in"),
    path("account/second-factor/", second_factor.change, name="second_factor_change"),
    path("settings/logging-in/", settings.sign_in_settings, name="sign_in_settings"),
    path("sso/", single_sign_on.start, name="single_sign_on"),
    # allauth asks for these by their names and arguments.
    path("sso/<slug:provider_id>/callback/", single_sign_on.oidc_callback, name="openid_connect_callback"),
    path("sso/<slug:organization_slug>/acs/", single_sign_on.saml_response, name="saml_acs"),
    path("sso/<slug:organization_slug>/acs/finish/", single_sign_on.saml_finish, name="saml_finish_acs"),
    path("sso/<slug:organization_slug>/metadata/", single_sign_on.saml_metadata, name="saml_metadata"),
    path("sso/<slug:organization_slug>/sls/", single_sign_on.saml_logout, name="saml_sls"),
]
