"""Invented answers of id.loc.gov and of an SRU server."""

from authorities.marc.formats import marcxml
from tests.support import whole

LCCN = "n2020000001"
NAMES = "/authorities/names/suggest2"
SUBJECTS = "/authorities/subjects/suggest2"
GENRES = "/authorities/genreForms/suggest2"


def college(*lines, lccn=LCCN, heading="Harbor College", changed="20200101120000.0"):
    return whole(f"001 {lccn}", "003 DLC", f"005 {changed}", f"010 ##$a{lccn}", f"110 2#$a{heading}", *lines)


def record_path(lccn=LCCN):
    return f"/authorities/names/{lccn}.marcxml.xml"


def xml(marc):
    return marcxml.encode(marc).replace(b"<record ", b'<record xmlns="http://www.loc.gov/MARC21/slim" ')


def hit(heading="Harbor College", lccn=LCCN, **more):
    uri = f"http://id.loc.gov/authorities/names/{lccn}"
    return {"aLabel": heading, "uri": uri, "more": {"rdftypes": ["CorporateName"], **more}}


def hits(*found, count=None):
    return {"count": count or len(found), "hits": list(found)}


def offer(stand_in, marc):
    """Have id.loc.gov find and give this record."""
    lccn = marc["010"]["a"]
    stand_in.replies |= {
        NAMES: hits(hit(marc["110"]["a"], lccn)),
        SUBJECTS: hits(),
        GENRES: hits(),
        record_path(lccn): xml(marc),
    }


def envelope(*records, total=None):
    parts = "".join(f"<record><recordData>{each}</recordData></record>" for each in records)
    count = f"<numberOfRecords>{len(records) if total is None else total}</numberOfRecords>"
    namespace = 'xmlns="http://www.loc.gov/zing/srw/"'
    return f"<searchRetrieveResponse {namespace}>{count}<records>{parts}</records></searchRetrieveResponse>"
