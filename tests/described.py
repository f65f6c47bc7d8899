"""Invented answers of Wikidata, ORCID and ROR, and the editor's dialog for them as a script sees it."""

import lxml.html
from django.test import Client
from django.utils.http import urlencode

from authorities.marc import tagged
from benchmarks.forms import form_values
from tests.editor.editing.pages import Page, read
from tests.support import lines

ORCID = "0009-0007-9912-8344"
ROR = "05xhtvq53"
JULIAN = "Q1985786"


def time(text, precision=11, calendar="Q1985727"):
    value = {"time": f"{text}T00:00:00Z", "precision": precision, "calendarmodel": f"http://example.org/{calendar}"}
    return {"type": "time", "value": value}


def _snak(value):
    if value in ("somevalue", "novalue"):
        return {"snaktype": value}
    if isinstance(value, int):
        value = {"type": "wikibase-entityid", "value": {"entity-type": "item", "numeric-id": value}}
    return {"snaktype": "value", "datavalue": {"type": "string", "value": value} if isinstance(value, str) else value}


def said(value, rank="normal", **qualifiers):
    """A statement. A number is an item."""
    return {
        "mainsnak": _snak(value),
        "rank": rank,
        "qualifiers": {key: [_snak(each)] for key, each in qualifiers.items()},
    }


def during(item, start, end=None, rank="normal"):
    years = {"P580": start, "P582": end}
    return said(item, rank, **{key: time(f"+{year}-00-00", 9) for key, year in years.items() if year})


def item(number, labels, aliases=(), about="", **claims):
    def statements(values):
        values = values if isinstance(values, list) else [values]
        return [each if isinstance(each, dict) and "mainsnak" in each else said(each) for each in values]

    labels = {"en": labels} if isinstance(labels, str) else labels
    return {
        "id": f"Q{number}",
        "labels": {code: {"value": text} for code, text in labels.items()},
        "aliases": {"en": [{"value": text} for text in aliases]} if aliases else [],
        "descriptions": {"en": {"value": about}},
        "claims": {name: statements(values) for name, values in claims.items()},
    }


def serve_wikidata(stand_in, *items, **merged):
    known = {each["id"]: each for each in items}
    known |= {old: known[new] | {"redirects": {"from": old, "to": new}} for old, new in merged.items()}

    def reply(asked):
        parts = ["id", "redirects", *asked.query["props"].split("|")]
        entities = {key: known.get(key, {"missing": ""}) for key in asked.query["ids"].split("|")}
        return {
            "entities": {
                key: {part: each[part] for part in [*parts, "missing"] if part in each}
                for key, each in entities.items()
            }
        }

    stand_in.replies["/w/api.php"] = reply


def post(name, start=None, end=None, *, ror=None, country="GB", title=None):
    """An employment or an education."""
    known = ror and {"disambiguated-organization-identifier": f"https://ror.org/{ror}", "disambiguation-source": "ROR"}
    return {
        "organization": {"name": name, "address": {"country": country}, "disambiguated-organization": known},
        "start-date": start and {"year": {"value": str(start)}, "month": None},
        "end-date": end and {"year": {"value": str(end)}},
        "role-title": title,
    }


def serve_orcid(stand_in, given="Ada", family="Lund", *, employments=(), educations=(), **person):
    name = given and {"given-names": {"value": given}, "family-name": family and {"value": family}, "credit-name": None}
    stand_in.replies[f"/v3.0/{ORCID}/person"] = {"name": name, "path": f"/{ORCID}/person", **person}
    for kind, posts in (("employment", employments), ("education", educations)):
        groups = [{"summaries": [{f"{kind}-summary": each}]} for each in posts]
        stand_in.replies[f"/v3.0/{ORCID}/{kind}s"] = {"affiliation-group": groups}


def ror_record(name="Tide Institute", **others):
    place = {"name": "Bath", "country_name": "United States", "country_subdivision_name": "Maine"}
    return {
        "id": f"https://ror.org/{ROR}",
        "names": [{"types": ["acronym"], "value": "TIM"}, {"types": ["ror_display"], "value": name}],
        "established": 1931,
        "locations": [{"geonames_id": 4957570, "geonames_details": place}],
        "external_ids": [{"type": "wikidata", "preferred": None, "all": ["Q98123456"]}],
        "types": ["nonprofit", "funder"],
        "status": "active",
        **others,
    }


class Dialog:
    def __init__(self, user, words, address="/records/new/", **values):
        client = Client()
        client.force_login(user)
        self.page = Page(client, address)
        self.answer = self.page.post("/editor/described/", words=words, **values).json()
        self.problem = self.answer.get("problem")
        self.html = lxml.html.fragment_fromstring(self.answer.get("answer", ""), create_parent=True)
        self.text = " ".join(self.html.text_content().split())

    def _boxes(self):
        for box in self.html.xpath(".//input[@name='offer']"):
            yield lines(tagged.parse_record(box.getnext().get("data-marc")))[0], box

    def offered(self, *tags, ticked=None):
        boxes = ((line, box) for line, box in self._boxes() if not tags or line[:3] in tags)
        return [line for line, box in boxes if ticked in (None, box.checked)]

    def add(self, *also, everything=False):
        """Add what is ticked, and these too. Gives the record as it then is."""
        assert not self.problem, self.problem
        ticked = [box.get("value") for line, box in self._boxes() if box.checked or everything or line in also]
        source = self.html.xpath(".//input[@name='source']/@value")[0]
        self.page.values |= {"source": source}
        body = urlencode(self.page.values | {"action": "described", "offer": ticked}, doseq=True)
        answer = self.page.client.post("/editor/rework/", body, content_type="application/x-www-form-urlencoded").json()
        assert "sheet" in answer, answer
        return read(form_values(f'<form id="record-form">{answer["sheet"]}</form>')).marc
