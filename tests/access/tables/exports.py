from tests.access.walker import STAFF, Route, a_record

ROUTES = [
    Route("export", get=STAFF),
    Route("export_file", get=STAFF),
    Route("export_recent", get=STAFF),
    Route("record_export", get=STAFF, args=a_record, query="format=xml"),
]
