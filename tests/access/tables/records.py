from tests.access.walker import STAFF, Route, a_record

ROUTES = [
    Route("record_detail", get=STAFF, args=a_record),
    Route("record_detail", get=STAFF, args=a_record, query="view=marc"),
]
