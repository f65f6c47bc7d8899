"""A further web server on the socket of `serve`, since one process runs Python on only one core."""

import socket
import sys

import django

from .children import follow_parent


def main() -> None:
    stop = follow_parent()
    django.setup()

    from . import database, web

    with socket.socket(fileno=int(sys.argv[1])) as listener, database.available(), web.serving(listener):
        stop.wait()


if __name__ == "__main__":
    main()
