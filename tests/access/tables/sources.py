from authorities.models.sources import SruTarget
from tests.access.walker import ADMINS, STAFF, Route, a_record


def a_target(people):
    return [SruTarget.objects.get_or_create(name="Union file", address="http://127.0.0.1/sru")[0].pk]


ROUTES = [
    Route("outside_search", get=STAFF, query="q=Ashton"),
    Route("outside_hits", get=STAFF),
    Route("outside_record", get=STAFF),
    Route("outside_copy", post=STAFF),
    Route("record_compare_source", get=STAFF, post=STAFF, args=a_record),
    Route("source_settings", get=ADMINS, post=ADMINS),
    Route("sru_target_new", get=ADMINS, post=ADMINS, query="preset=gnd"),
    Route("sru_target", get=ADMINS, post=ADMINS, args=a_target),
]
