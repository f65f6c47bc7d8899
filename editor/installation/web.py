"""The web server: waitress, on a thread of this process."""

import errno
import gc
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from . import InstallationError, home, lanes, proxy, uploads

THREADS = 8
# Browsers keep several connections each. Windows' select() takes at most 512.
CONNECTIONS = 400 if sys.platform == "win32" else 900
EVERY_ADDRESS = ("0.0.0.0", "::")
# What someone who is typing waits for. None of these asks an outside service.
_URGENT_ROUTES = ("editor_check", "editor_suggest", "editor_suggest_heading")


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InstallationError(f"Port {port} is already in use. Choose another with --port.") from error
        raise InstallationError(f"Cannot listen on {host} port {port}: {error.strerror}") from error


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = "localhost" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return f"http://{host}:{port}"


def use_own_temporary_directory() -> None:
    """Uploads wait on the data directory's disk: the system's temporary directory may be small, or in memory."""
    home.prepare(settings.HOME)
    directory = home.make_directory(settings.HOME / "tmp")
    for path in directory.iterdir():
        with suppress(OSError):
            if path.stat().st_mtime < time.time() - 24 * 3600:  # Left by a crash.
                path.unlink()
    tempfile.tempdir = str(directory)


def _without_body_for_head(application: WSGIApplication) -> WSGIApplication:
    """Django and waitress each leave this to the other. A client would take the body for its next answer."""

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        body: Any = application(environ, start_response)
        if environ["REQUEST_METHOD"] != "HEAD":
            return body
        body.close()
        return []

    return answer


@contextmanager
def serving(listener: socket.socket) -> Iterator[None]:
    host = listener.getsockname()[0]
    if not settings.SITE_URL and host not in ("127.0.0.1", "::1"):
        # Open to the network, under names that nobody has told us.
        settings.ALLOWED_HOSTS = ["*"]
    use_own_temporary_directory()
    forwarding: dict[str, Any] = {
        "trusted_proxy": proxy.address(listener.family),
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    application, urgent = get_wsgi_application(), [reverse(route) for route in _URGENT_ROUTES]
    server: Any = create_server(
        lanes.taking_turns(_without_body_for_head(application), *urgent),
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=uploads.ORDINARY_LIMIT,
        recv_bytes=2**18,
        ident="Authority Editor",
        url_scheme="https" if settings.SECURE_SSL_REDIRECT else "http",
        **(forwarding if settings.TRUSTED_PROXY else {}),
    )
    server.channel_class = uploads.Channel
    server.task_dispatcher = lanes.Lanes(server.task_dispatcher, *urgent)
    # Every view has been loaded by now, and the collector need never walk what is loaded.
    gc.freeze()
    # A thread that returns from a query waits this long for one that is computing.
    sys.setswitchinterval(0.001)
    threading.Thread(target=server.run, name="web", daemon=True).start()
    try:
        yield
    finally:
        # A save that is under way gets its answer.
        server.task_dispatcher.shutdown(timeout=3)
        # On Windows, a socket that is closed while the loop still watches it raises an error there.
        unwatched = threading.Event()
        server.trigger.pull_trigger(server.del_channel)
        server.trigger.pull_trigger(unwatched.set)
        unwatched.wait(1)
