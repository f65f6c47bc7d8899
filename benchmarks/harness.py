"""What the benchmarks share: a scratch installation, its server on loopback, and a logged-in client."""

import http.client
import math
import os
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from http.cookies import SimpleCookie
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

MANAGE = Path(__file__).resolve().parents[1] / "manage.py"
START_SECONDS = 180
# The server drops a connection that has long been idle.
IDLE_SECONDS = 60

Form = Mapping[str, str] | list[tuple[str, str]]


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    text: str
    seconds: float


class Client:
    """One browser: a kept connection and its cookies. It follows no redirects."""

    def __init__(self, port: int) -> None:
        self.connect(port)
        self.cookies = SimpleCookie()
        self.last_used = time.monotonic()

    def connect(self, *ports: int) -> None:
        """With several servers, each request goes to the next, as behind a load balancer."""
        self._connections = [http.client.HTTPConnection("127.0.0.1", port, timeout=120) for port in ports]

    def get(self, path: str, headers: Mapping[str, str] | None = None) -> Answer:
        return self._ask("GET", path, None, headers or {})

    def post(self, path: str, form: Form, headers: Mapping[str, str] | None = None) -> Answer:
        usual = {"Content-Type": "application/x-www-form-urlencoded", "X-CSRFToken": self.cookies["csrftoken"].value}
        return self._ask("POST", path, urlencode(form).encode(), {**usual, **(headers or {})})

    def _ask(self, method: str, path: str, body: bytes | None, headers: Mapping[str, str]) -> Answer:
        cookies = "; ".join(f"{name}={morsel.value}" for name, morsel in self.cookies.items())
        if time.monotonic() - self.last_used > IDLE_SECONDS:
            for each in self._connections:
                each.close()
        self.last_used = time.monotonic()
        self.connection = self._connections.pop(0)
        self._connections.append(self.connection)
        started = time.perf_counter()
        self.connection.request(method, path, body, {"Cookie": cookies, **headers})
        response = self.connection.getresponse()
        text = response.read().decode(errors="replace")
        seconds = time.perf_counter() - started
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return Answer(response.status, response.headers, text, seconds)


class Installation:
    """A data directory with its own embedded database, or the one at `database_url`, whatever the environment says."""

    def __init__(self, home: Path, database_url: str = "") -> None:
        self.home = home
        ours = re.compile("DATABASE_URL|AUTHORITY_EDITOR_.*|DJANGO_SETTINGS_MODULE")
        self.environment = {name: value for name, value in os.environ.items() if not ours.fullmatch(name)}
        self.environment |= {"AUTHORITY_EDITOR_HOME": str(home), "DATABASE_URL": database_url}
        self.port = 0

    def start(self, *arguments: object, **options: object) -> subprocess.Popen[str]:
        command = [sys.executable, str(MANAGE), *map(str, arguments)]
        return subprocess.Popen(command, env=self.environment, text=True, **options)  # type: ignore[call-overload]

    def run(self, *arguments: object, given: str = "") -> str:
        """Run a command to its end, and give what it printed."""
        process = self.start(*arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        output, errors = process.communicate(given)
        if process.returncode:
            raise RuntimeError(f"{arguments[0]} exited with {process.returncode}: {errors[-2000:]}")
        return output

    @contextmanager
    def running(self, *arguments: object) -> Iterator[subprocess.Popen[str]]:
        """Keep a command going until the block ends."""
        with self.start(*arguments, stdout=subprocess.DEVNULL) as process:
            try:
                yield process
            finally:
                process.terminate()

    @contextmanager
    def serving(self, *options: object) -> Iterator[None]:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        with self.running("serve", "--port", self.port, *options) as server:
            deadline = time.monotonic() + START_SECONDS
            while not self._is_up():
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError("The server did not start.")
                time.sleep(0.2)
            yield

    def _is_up(self) -> bool:
        try:
            return Client(self.port).get("/healthz").status == 200
        except OSError:
            return False

    def log_in(self, role: str) -> Client:
        """A client logged in as a new person of this role."""
        name, password = f"{role}-{secrets.token_hex(4)}", secrets.token_urlsafe()
        self.run("adduser", name, "--role", role, "--password-stdin", given=password)
        client = Client(self.port)
        client.get("/login/")
        if client.post("/login/", {"username": name, "password": password}).status != 302:
            raise RuntimeError(f"{name} could not log in.")
        return client


@contextmanager
def scratch_installation(database_url: str = "") -> Iterator[Installation]:
    with tempfile.TemporaryDirectory(prefix="benchmark-") as directory:
        yield Installation(Path(directory), database_url)


def percentile(values: Iterable[float], share: float = 0.95) -> float:
    """By nearest rank."""
    ordered = sorted(values)
    return ordered[math.ceil(share * len(ordered)) - 1]
