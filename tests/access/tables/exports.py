from tests.access.walker import READERS, Route, a_record

ROUTES = [
    Route("export", get=READERS),
    Route("export_file", get=READERS),
    Route("export_recent", get=READERS),
    Route("record_export", get=READERS, args=a_record, query="format=xml"),
]
