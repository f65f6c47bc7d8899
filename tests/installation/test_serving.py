import http.client
import socket
from urllib.parse import urlsplit


def test_a_token_and_a_limit_set_by_command_hold_behind_a_proxy(staffed):
    staffed.environment["AUTHORITY_EDITOR_PROXY"] = "127.0.0.1"
    with staffed.serving("--no-worker") as server:
        address = ("127.0.0.1", urlsplit(server.address).port)
        assert staffed.run("configure", "public=on", "rate_limit=1") == "public=on\nrate_limit=1\n"
        token = staffed.run("addtoken", "admin").removesuffix("\n")

        def status(forwarded_for, **headers):
            connection = http.client.HTTPConnection(*address, timeout=60)
            connection.request("GET", "/api/v1/records", headers={"X-Forwarded-For": forwarded_for, **headers})
            return connection.getresponse().status

        # The proxy adds the last address. Those before it are the visitor's own claim.
        assert [status(f"192.0.2.{n}, 198.51.100.7") for n in range(3)] == [200, 429, 429]
        assert status("198.51.100.8") == status("198.51.100.7", Authorization=f"Bearer {token}") == 200
        with socket.create_connection(address, timeout=60) as raw, raw.makefile("rb") as answer:
            raw.sendall(b"HEAD /api/v1/records HTTP/1.0\r\nHost: localhost\r\n\r\n")
            head, _, body = answer.read().partition(b"\r\n\r\n")
        assert (head.split()[1], body) == (b"200", b"")
