"""How long validation takes, against the time that pymarc takes to parse the same records.

    python -m benchmarks.validation FILE.mrc [--records 100000] [--rounds 5]

Both are timed in CPU time, in one process, on the first records of an ISO 2709 file. They take turns on fifty
records at a time, so that a busy machine slows both alike.
Each round is a fresh process, so the validator starts with nothing remembered; loading the definitions is left out.
The figure is the median of the rounds. The exit status is 1 if the default profile, with every rule on, is slower
than pymarc.
"""

import argparse
import gc
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

CHUNK = 50
CASES = [("marc21", True), ("marc21", False), ("naco", True), ("naco", False)]


def one_round(path: Path, most: int, profile: str, info: bool) -> tuple[int, float, float]:
    """The number of records, and the seconds to parse and to validate them."""
    import django
    import pymarc

    django.setup()
    from authorities import definitions, rules

    definitions.current()
    # Otherwise whichever side happens to set off a full collection pays for walking all of Django.
    gc.freeze()
    options = rules.Options(profile, info=info)
    count, parsing, validating = 0, 0.0, 0.0
    with path.open("rb") as file:
        reader = islice(filter(None, pymarc.MARCReader(file, hide_utf8_warnings=True)), most)
        while True:
            started = time.process_time()
            records = list(islice(reader, CHUNK))
            parsed = time.process_time()
            if not records:
                return count, parsing, validating
            for record in records:
                rules.validate(record, options)
            count += len(records)
            parsing += parsed - started
            validating += time.process_time() - parsed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()

    ratios = []
    print(f"{'profile':8}{'info':6}{'records':>9}{'pymarc µs':>11}{'validate µs':>13}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"DJANGO_SETTINGS_MODULE": "editor.settings", "AUTHORITY_EDITOR_HOME": home}
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            for profile, info in CASES:
                job = (arguments.file, arguments.records, profile, info)
                rounds = [pool.submit(one_round, *job).result() for _ in range(arguments.rounds)]
                if not (count := rounds[0][0]):
                    sys.exit(f"pymarc reads no record from {arguments.file}.")
                parsing, validating = (statistics.median(times[at] for times in rounds) / count * 1e6 for at in (1, 2))
                ratios.append(statistics.median(validate / parse for _count, parse, validate in rounds))
                print(
                    f"{profile:8}{'on' if info else 'off':6}{count:9}{parsing:11.0f}{validating:13.0f}{ratios[-1]:7.2f}"
                )
    sys.exit(ratios[0] > 1)


if __name__ == "__main__":
    main()
