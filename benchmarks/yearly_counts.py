"""Time the statistics page beside a large import, and a backup with its check.

    python -m benchmarks.yearly_counts FILE

Method: FILE is imported into a scratch installation. Up to 20,000 of its records are then given a second version, as
if edited by hand over this year. The page is fetched 20 times over one kept connection, and its 95th percentile given.
Last, the `backup` command is timed, and its file compared with the size that a scheduled backup would ask room for.

Exits 1 if the page's 95th percentile is a second or more.
"""

import argparse
import sys
import time
from pathlib import Path

from .harness import percentile, scratch_installation

_EDIT_BY_HAND = '''
from django.db import connection
from editor.installation.backups import saving
connection.cursor().execute("""
    INSERT INTO authorities_revision (record_id, number, content, digest, origin, author_id, note, created_at)
    SELECT record_id, 1000, content, digest, 'edit', (SELECT max(id) FROM auth_user), '',
           now() - random() * (now() - date_trunc('year', now()))
    FROM authorities_revision WHERE number = 1 ORDER BY random() LIMIT 20000;
    ANALYZE authorities_revision
""")
print(saving.expected_size())
'''


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    file = parser.parse_args().file.resolve()
    with scratch_installation() as installation:
        installation.run("import_records", file)
        with installation.serving():
            client = installation.log_in("supervisor")
            expected = int(installation.run("shell", "--no-imports", "--command", _EDIT_BY_HAND))
            answers = [client.get("/statistics/") for _ in range(20)]
            if not all("<figure" in answer.text for answer in answers):
                raise RuntimeError("The page has no chart.")
            seconds = percentile(answer.seconds for answer in answers)
            print(f"/statistics/: {seconds * 1000:.0f} ms")
            backup, started = installation.home / "backup.zip", time.perf_counter()
            installation.run("backup", backup)
            size = f"{backup.stat().st_size / 2**20:,.1f} MB, of {expected / 2**20:,.1f} MB allowed for"
            print(f"backup: {time.perf_counter() - started:.1f} s, {size}")
    return int(seconds >= 1)


if __name__ == "__main__":
    sys.exit(main())
