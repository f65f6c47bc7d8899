"""The job worker's process, which `supervisor` starts."""

import sys

import django

from authorities.processors import give_way

from .children import follow_parent


def main() -> None:
    stop = follow_parent()
    django.setup()
    give_way()
    # Jobs share the interpreter. One that returns from a query waits this long for one that is computing.
    sys.setswitchinterval(0.001)

    from . import jobs

    jobs.run(stop)


if __name__ == "__main__":
    main()
