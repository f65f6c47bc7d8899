from tests.access.walker import STAFF, Route

ROUTES = [Route("editor_described", post=STAFF), Route("editor_described_citation", post=STAFF)]
