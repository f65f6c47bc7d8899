from tests.access.walker import READERS, Route

ROUTES = [Route("oai", get=READERS, post=READERS), Route("sru", get=READERS, post=READERS)]
