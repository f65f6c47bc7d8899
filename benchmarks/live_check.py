"""The round trip of the editor's live check: `python -m benchmarks.live_check FILE [--records 200]`.

FILE is imported into a scratch installation, with one large record of 250 fields and 1,500 subfields: a fifth of
them widgets, a fifth variants, the rest notes. Each of the first records of the file is opened in the editor, given a
373 whose period ends before it starts, and checked over loopback HTTP; the large one is checked as often. Every
check has different text, as typing does, and must answer with that error. The time is from sending the request to
having the whole answer. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from pathlib import Path

from .forms import form_values, with_field
from .harness import Client, percentile, scratch_installation

CHECK = "/editor/check/"
TARGET_MS = {"usual record": 50, "large record": 250}


def large_record_lines() -> list[str]:
    """250 fields and 1,500 subfields, as tagged text."""
    lines = [
        "008 200101n|#azannaabn##########|a#aaa#####c",
        "040 ## $a DLC $b eng $e rda $c DLC $d DLC $d OCoLC $d Uk $d CSt $d NjP $d MH",
        "100 1# $a Largo, Maria $q (Maria Luisa), $d 1901-1999",
    ]
    for n in range(50):
        lines.append(f"373 ## $a Institute {n} $a Society {n} $2 naf $s {1920 + n} $t {1925 + n} $v Annual report {n}")
    for n in range(50):
        lines.append(f"400 1# $w nne $a Largo {n}, M. $q (Maria), $c Doctor, $d 1901-1999 $5 DLC")
    for n in range(147):
        addresses = " ".join(f"$u https://example.org/{n}/{page}" for page in range(4 + (n < 5)))
        lines.append(
            f"670 ## $a Collected papers, volume {n}, 1980: $b title page (Maria Largo; born 1901) {addresses}"
        )
    return lines


def time_checks(client: Client, forms: list[dict[str, str]]) -> list[float]:
    milliseconds = []
    for number, form in enumerate(forms):
        typed = with_field(form, "373", "  ", ("a", f"University {number}"), ("2", "naf"), ("s", "2005"), ("t", "2000"))
        answer = client.post(CHECK, typed, {"HX-Request": "true"})
        if answer.status != 200 or "finding error" not in answer.text:
            raise RuntimeError(f"The check did not report the error (status {answer.status}).")
        milliseconds.append(answer.seconds * 1000)
    return milliseconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--records", type=int, default=200, help="how many checks of each kind to time")
    arguments = parser.parse_args()
    with scratch_installation() as site:
        large_file = site.home / "large.txt"
        large_file.write_text("\n".join(["LDR 00000nz##a2200000n##4500", *large_record_lines()]), encoding="utf-8")
        with site.serving():
            site.run("import_records", large_file)
            site.run("import_records", arguments.file.resolve())
            client = site.log_in("cataloger")
            pages = (client.get(f"/records/{pk}/edit/") for pk in range(2, arguments.records + 2))
            usual = [form_values(page.text) for page in pages if page.status == 200]
            large = client.get("/records/1/edit/")
            timings = {
                "usual record": time_checks(client, usual),
                "large record": time_checks(client, [form_values(large.text)] * arguments.records),
            }
    for name, times in timings.items():
        median, p95 = percentile(times, 0.5), percentile(times)
        print(f"{name}: {len(times)} checks, median {median:.1f} ms, p95 {p95:.1f} ms (target {TARGET_MS[name]} ms)")
    print(f"The large record's page took {large.seconds * 1000:.0f} ms to fetch.")
    return int(any(percentile(times) >= TARGET_MS[name] for name, times in timings.items()))


if __name__ == "__main__":
    sys.exit(main())
