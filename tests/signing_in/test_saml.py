"""With responses that a throwaway key has signed."""

import base64
import re
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from urllib.parse import parse_qs, urlsplit

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from django.contrib.auth.models import User
from django.test import Client

from authorities import roles
from tests.signing_in.steps import provider_address, visitor

Utils = pytest.importorskip("onelogin.saml2.utils").OneLogin_Saml2_Utils

SITE, PROVIDER = "http://127.0.0.1/sso/saml", "urn:example:provider"
RESPONSE = f"""<samlp:Response xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol" ID="r" Version="2.0"
 xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion" IssueInstant="{{now}}" Destination="{SITE}/acs/" {{asked}}>
<saml:Issuer>{PROVIDER}</saml:Issuer>
<samlp:Status><samlp:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></samlp:Status>
<saml:Assertion ID="a" Version="2.0" IssueInstant="{{now}}"><saml:Issuer>{PROVIDER}</saml:Issuer>
<saml:Subject><saml:NameID Format="urn:oasis:names:tc:SAML:2.0:nameid-format:persistent">p-1</saml:NameID>
<saml:SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:bearer">
<saml:SubjectConfirmationData NotOnOrAfter="{{end}}" Recipient="{SITE}/acs/" {{asked}}/>
</saml:SubjectConfirmation></saml:Subject>
<saml:Conditions NotOnOrAfter="{{end}}">
<saml:AudienceRestriction><saml:Audience>{SITE}/metadata/</saml:Audience></saml:AudienceRestriction></saml:Conditions>
<saml:AuthnStatement AuthnInstant="{{now}}"><saml:AuthnContext>
<saml:AuthnContextClassRef>urn:oasis:names:tc:SAML:2.0:ac:classes:Password</saml:AuthnContextClassRef>
</saml:AuthnContext></saml:AuthnStatement><saml:AttributeStatement>
<saml:Attribute Name="uid"><saml:AttributeValue>ana</saml:AttributeValue></saml:Attribute>
<saml:Attribute Name="urn:oid:1.3.6.1.4.1.5923.1.5.1.1"><saml:AttributeValue>naco</saml:AttributeValue></saml:Attribute>
</saml:AttributeStatement></saml:Assertion></samlp:Response>"""


def key_and_certificate():
    key, name = rsa.generate_private_key(65537, 2048), x509.Name.from_rfc4514_string("CN=provider")
    now, pem = datetime.now(UTC), serialization.Encoding.PEM
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now, now + timedelta(days=1))
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return private.decode(), builder.sign(key, hashes.SHA256()).public_bytes(pem).decode()


def arrive(make):
    """Who is logged in after `make` has turned a sound, unsigned response into the one that is sent."""
    client = Client(HTTP_HOST="127.0.0.1")
    (request,) = parse_qs(urlsplit(provider_address(client.post("/sso/"))).query)["SAMLRequest"]
    asked = re.search(' ID="([^"]*)"', Utils.decode_base64_and_inflate(request).decode())[1]
    now, end = (Utils.parse_time_to_SAML(Utils.now() + seconds) for seconds in (0, 300))
    response = base64.b64encode(make(RESPONSE.format(now=now, end=end, asked=f'InResponseTo="{asked}"'))).decode()
    assert client.post("/sso/saml/acs/", {"SAMLResponse": response}, follow=True).status_code == 200
    return visitor(client)


def test_only_a_signed_answer_to_our_own_request_logs_in(client, admin):
    ours, another = key_and_certificate(), key_and_certificate()
    metadata = client.get("/sso/saml/metadata/", HTTP_HOST="127.0.0.1").text
    assert f"{SITE}/acs/" in metadata
    assert "Logout" not in metadata
    client.force_login(admin)
    chosen = {"protocol": "saml", "name": "Campus", "entity_id": PROVIDER, "sso_url": "http://127.0.0.1/provider"}
    chosen |= {"admits_newcomers": "on", "groups_claim": "urn:oid:1.3.6.1.4.1.5923.1.5.1.1", "cataloger_groups": "naco"}
    assert "not an X.509" in client.post("/settings/logging-in/", chosen | {"certificate": "rubbish"}).text
    assert client.post("/settings/logging-in/", chosen | {"certificate": ours[1]}).status_code == 302

    def signed(xml, by=ours):
        return Utils.add_sign(xml, *by)

    refused = {
        "unsigned": str.encode,
        "no XML": lambda xml: b"rubbish",
        "another key": lambda xml: signed(xml, another),
        "altered": lambda xml: signed(xml).replace(b">ana<", b">eva<"),
        "for another site": lambda xml: signed(xml.replace("/metadata/", "/other/")),
        "another's request": lambda xml: signed(xml.replace('InResponseTo="', 'InResponseTo="x')),
        "not asked for": lambda xml: signed(re.sub('InResponseTo="[^"]*"', "", xml)),
        "no lasting name": lambda xml: signed(xml.replace("persistent", "transient")),
    }
    assert [name for name, make in refused.items() if arrive(make)] == []
    assert arrive(signed) == "ana"
    assert roles.role_of(User.objects.get(username="ana")) == "cataloger"


def test_the_site_loads_without_the_extra_and_commands_load_no_protocol():
    program = """if True:
        import sys, django
        sys.modules["onelogin"] = sys.modules["xmlsec"] = None
        django.setup()
        assert not {"requests", "jwt", "oauthlib", "qrcode"} & set(sys.modules)
        import editor.urls, editor.identity_provider
        assert not editor.forms.signing_in.has_saml()
    """
    subprocess.run([sys.executable, "-c", program], check=True)
