"""Time the export of ISO 2709 against pymarc reading the result.

    python -m benchmarks.exporting FILE [--rounds N] [--all-formats]

FILE is imported into a scratch installation with its own embedded database. Each round then times, by the clock and
from the start of the process to its end (so starting and stopping the database count):

    the export    export_records --format mrc --output OUT
    pymarc        a new Python process that runs pymarc.MARCReader over OUT

The figures are the medians of the rounds. With --all-formats, each other kind of export is timed once.
"""

import argparse
import statistics
import subprocess
import sys
import time
from pathlib import Path

from .harness import Installation, scratch_installation

COUNT_WITH_PYMARC = "import pymarc, sys; print(sum(map(bool, pymarc.MARCReader(open(sys.argv[1], 'rb')))))"
OTHER_KINDS = ["--format xml", "--format json", "--format mrk", "--format mrc --normalize nfc", "--format mrc --marc8"]


def seconds_to_run(installation: Installation, *arguments: object) -> float:
    """Status 1, for records that were rejected or left out, is an ordinary outcome on a real file."""
    started = time.perf_counter()
    if (status := installation.start(*arguments, "--verbosity=0", stdout=subprocess.DEVNULL).wait()) not in (0, 1):
        raise SystemExit(f"{arguments[0]} exited with {status}.")
    return time.perf_counter() - started


def read_with_pymarc(file: Path) -> tuple[float, int]:
    started = time.perf_counter()
    records = int(subprocess.check_output([sys.executable, "-c", COUNT_WITH_PYMARC, file]))
    return time.perf_counter() - started, records


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--all-formats", action="store_true")
    options = parser.parse_args()

    with scratch_installation() as installation:
        seconds_to_run(installation, "import_records", options.file.resolve())
        output = installation.home / "export"
        exports, readings = [], []
        for _ in range(options.rounds):
            exports.append(seconds_to_run(installation, "export_records", "--format", "mrc", "--output", output))
            seconds, records = read_with_pymarc(output)
            readings.append(seconds)
        export, reading = statistics.median(exports), statistics.median(readings)
        print(f"{records:,} records, {output.stat().st_size / 2**20:,.0f} MB")
        print(f"{'pymarc reads it':32}{reading:8.1f} s")
        print(f"{'--format mrc':32}{export:8.1f} s {export / reading:6.2f} × pymarc (the aim is at most 1)")
        for kind in OTHER_KINDS if options.all_formats else ():
            seconds = seconds_to_run(installation, "export_records", *kind.split(), "--output", output)
            print(f"{kind:32}{seconds:8.1f} s {seconds / reading:6.2f} × pymarc")


if __name__ == "__main__":
    main()
