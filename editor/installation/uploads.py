"""Accept a very large request only from someone who may import, or have a catalog's headings checked.

Waitress writes a whole body to disk before Django sees it, so one limit for all would let a stranger fill the disk.
"""

from copy import copy
from importlib import import_module

from django import db
from django.conf import settings
from django.contrib.auth import get_user
from django.http import HttpRequest, parse_cookie
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from authorities import roles

# Twice what a form may hold, so that a form which is a little too large gets our own page.
ORDINARY_LIMIT = 2 * settings.DATA_UPLOAD_MAX_MEMORY_SIZE
MULTIPART_OVERHEAD = 2**20


def may_import(cookies: str) -> bool:
    request = HttpRequest()
    key = parse_cookie(cookies).get(settings.SESSION_COOKIE_NAME)
    request.session = import_module(settings.SESSION_ENGINE).SessionStore(key)
    try:
        return any(map(get_user(request).has_perm, (roles.IMPORT, roles.MAINTAIN)))
    except db.Error:
        return False
    finally:
        db.connection.close()


class Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if (self.chunked or self.content_length >= ORDINARY_LIMIT) and may_import(self.headers.get("COOKIE", "")):
            self.adj = copy(self.adj)
            self.adj.max_request_body_size = settings.MAX_UPLOAD_BYTES + MULTIPART_OVERHEAD


class Channel(HTTPChannel):
    parser_class = Parser
