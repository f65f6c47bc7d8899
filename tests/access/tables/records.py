from tests.access.walker import READERS, Route, a_record

ROUTES = [
    Route("record_detail", get=READERS, args=a_record),
    Route("record_detail", get=READERS, args=a_record, query="view=marc"),
]
