"""Time an import against a reference indexer, and watch its memory.

    python -m benchmarks.importing FILE [--reference COMMAND] [--larger FILE [--keep DIRECTORY]] [--rounds N]

Each round makes a scratch installation with its own embedded database, and times, by the clock and from the start of
the process to its end (so starting and stopping the database count):

    the reference    COMMAND with FILE as its last argument
    a dry run        import_records --dry-run FILE
    the first load   import_records FILE, with validation, history and every index
    a reload         import_records FILE again

The figures are the medians of the rounds. With --larger, that file is then given one dry run and one first load in a
new installation. Memory is the highest resident size of any one Python process of the command, sampled twice
a second. The CPU time is that of the whole machine, so the machine should be otherwise idle.
"""

import argparse
import json
import shlex
import statistics
import subprocess
import time
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from .harness import Installation, scratch_installation


class Measure(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    records: int


def busy_seconds() -> float:
    times = psutil.cpu_times()
    return times.user + times.system + getattr(times, "nice", 0)


def largest_python(command: psutil.Process) -> int:
    sizes = [0]
    with suppress(psutil.Error):
        for process in (command, *command.children(recursive=True)):
            if process.exe() == command.exe():
                sizes.append(process.memory_info().rss)
    return max(sizes)


def time_import(installation: Installation, file: Path, *options: str) -> Measure:
    started, busy, peak = time.perf_counter(), busy_seconds(), 0
    process = installation.start("import_records", file, "--json", "--verbosity=0", *options, stdout=subprocess.PIPE)
    watched = psutil.Process(process.pid)
    while process.poll() is None:
        peak = max(peak, largest_python(watched))
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
    seconds = time.perf_counter() - started
    if process.returncode not in (0, 1):
        raise SystemExit(f"import_records exited with {process.returncode}.")
    return Measure(seconds, busy_seconds() - busy, peak / 2**20, json.loads(process.communicate()[0])["read"])


def time_reference(command: str, file: Path) -> Measure:
    started, busy = time.perf_counter(), busy_seconds()
    subprocess.run([*shlex.split(command), file], check=True, capture_output=True)
    return Measure(time.perf_counter() - started, busy_seconds() - busy, 0, 0)


def one_round(file: Path, *, reload: bool, home: Path | None = None) -> dict[str, Measure]:
    with nullcontext(Installation(home)) if home else scratch_installation() as installation:
        installation.run("migrate")
        measures = {"dry run": time_import(installation, file, "--dry-run")}
        measures["first load"] = time_import(installation, file)
        if reload:
            measures["reload"] = time_import(installation, file)
    return measures


def show(name: str, measure: Measure) -> None:
    line = f"{name:20}{measure.seconds:8.1f} s{measure.cpu_seconds:8.1f} CPU-s"
    if measure.records:
        line += (
            f"{measure.megabytes:6.0f} MB{measure.records:12,.0f} records{measure.records / measure.seconds:8,.0f}/s"
        )
    print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--reference", metavar="COMMAND", help="an indexer to compare with")
    parser.add_argument("--larger", type=Path, metavar="FILE", help="a larger file, to see how the time grows")
    parser.add_argument("--keep", type=Path, metavar="DIRECTORY", help="a new data directory in which to leave it")
    parser.add_argument("--rounds", type=int, default=1)
    options = parser.parse_args()

    rounds = []
    for _ in range(options.rounds):
        reference = {"reference": time_reference(options.reference, options.file)} if options.reference else {}
        rounds.append(reference | one_round(options.file, reload=True))
    medians = {
        name: Measure(*map(statistics.median, zip(*(each[name] for each in rounds), strict=True))) for name in rounds[0]
    }
    for name, measure in medians.items():
        show(name, measure)
    first = medians["first load"]
    if options.reference:
        print(f"first load / reference: {first.seconds / medians['reference'].seconds:.2f}")
    print(f"reload / first load: {medians['reload'].seconds / first.seconds:.2f}", flush=True)
    if options.larger:
        larger = one_round(options.larger, reload=False, home=options.keep)
        for name, measure in larger.items():
            show(f"larger {name}", measure)
        times, size = larger["first load"].seconds / first.seconds, larger["first load"].records / first.records
        print(f"larger / first load: {times:.1f} times as long for {size:.1f} times the records")


if __name__ == "__main__":
    main()
