"""The services that an admin can switch on, each with its published limits."""

from dataclasses import replace

from django.conf import settings

from ..models.sources import SourceSettings
from ..outside import Service


def _json_service(key: str, name: str, address: str, is_on: bool, contact: str) -> Service:
    address = settings.OUTSIDE_ADDRESSES.get(key, address)
    return Service(key, name, address, is_on, headers={"Accept": "application/json"}, contact=contact)


def wikidata() -> Service:
    """200 requests a minute for a User-Agent with a contact, and otherwise 10."""
    chosen = SourceSettings.current()
    service = _json_service("wikidata", "Wikidata", "https://www.wikidata.org", chosen.use_wikidata, chosen.contact)
    return replace(service, interval=0.35, burst=10) if chosen.contact else replace(service, interval=12, burst=5)


def ror() -> Service:
    """2,000 requests in five minutes with a client ID, and otherwise 50."""
    chosen = SourceSettings.current()
    service = _json_service("ror", "ROR", "https://api.ror.org", chosen.use_ror, chosen.contact)
    if chosen.ror_client_id:
        return replace(service, interval=0.2, burst=20, headers={**service.headers, "Client-Id": chosen.ror_client_id})
    return replace(service, interval=10, burst=20)


def orcid() -> Service:
    """12 requests a second."""
    chosen = SourceSettings.current()
    service = _json_service("orcid", "ORCID", "https://pub.orcid.org", chosen.use_orcid, chosen.contact)
    return replace(service, interval=0.25, burst=8)
