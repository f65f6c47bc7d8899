import stat
import threading

import pytest

from authorities.roles import Role
from editor.installation import InstallationError
from editor.installation.backups import archive
from tests.installation.support import Visitor

FILL = r"""
from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from authorities import changes, revisions
from authorities.marc.fields import data_field
from authorities.models import Import, Record
from authorities.publishing import tokens
from editor import demo
demo.install()
cataloger, supervisor = User.objects.get(username="cataloger"), User.objects.get(username="supervisor")
tokens.create(cataloger, "Kept"), tokens.create(cataloger, "Lost")
for record, user in zip(Record.objects.order_by("pk"), [cataloger, supervisor]):
    content = record.marc
    content.add_field(data_field("667", " ", " ", [("a", "A back\\slash, \\N and 田中")]))
    changes.propose(user, kind="edit", record=record, base_version=1, content=content, note="tab\tand\nline\\.")
Import(name="waiting.mrc", size=3, state="previewed").upload.save("x", ContentFile(b"\x00\x1d\xff"))
"""
STRUCTURE = """
    SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
    UNION ALL SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT pg_get_functiondef(oid) FROM pg_proc WHERE pronamespace = 'public'::regnamespace
    UNION ALL SELECT concat(sequencename, ' ', last_value) FROM pg_sequences
        WHERE sequencename NOT IN ('django_migrations_id_seq', 'auth_group_permissions_id_seq')
          AND sequencename NOT IN ('authorities_auditentry_id_seq', 'authorities_backup_id_seq')
    UNION ALL SELECT nspname FROM pg_namespace WHERE nspname NOT LIKE 'pg_%'
    UNION ALL SELECT app || name FROM django_migrations
"""
EPOCH = "SELECT name FROM authorities_feedepoch"
# What a restore renews, adds to or leaves as it is.
NOT_REWOUND = ("django_migrations", "authorities_feedepoch", "authorities_auditentry", "authorities_backup")
DEFINITIONS = "# Our own fields\n"


def everything(installation):
    with installation.database() as connection:
        found = dict.fromkeys(line for (line,) in connection.execute(STRUCTURE))
        for (table,) in connection.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").fetchall():
            if table not in NOT_REWOUND:
                found[table] = sorted(connection.execute(f"SELECT row::text FROM {table} row"))
    files = [*installation.home.glob("uploads/*/*"), *installation.home.glob("*.yaml")]
    return found | {str(path.relative_to(installation.home)): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def backed_up(pattern, tmp_path_factory):
    """A backup of an installation in use, and all that the installation held, and the epoch of its feed."""
    folder = tmp_path_factory.mktemp("backup")
    original = pattern.copy(folder / "home")
    original.python(FILL)
    (original.home / "local-fields.yaml").write_text(DEFINITIONS)
    assert f"people: {len(Role)}" in original.run("backup", folder / "my backup")
    with original.database() as connection:
        return folder / "my backup", everything(original), connection.execute(EPOCH).fetchall()


def test_everything_is_the_same_after_a_restore_which_overwrites_only_when_asked_and_not_while_in_use(
    backed_up, staffed
):
    backup, before, epoch = backed_up
    assert all(before[f"authorities_{table}"] for table in ("record", "revision", "change", "heading", "library"))
    assert b"\x00\x1d\xff" in before.values()
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    with staffed.database() as connection:
        connection.execute("CREATE TABLE someone_elses AS SELECT 1")
        own = everything(staffed)
        assert "--overwrite" in staffed.run("restore", backup, status=2)
        with staffed.serving("--no-worker") as server:
            assert "Stop it first" in staffed.run("restore", backup, "--overwrite", status=2)
            assert Visitor(server.address).get("/healthz").status == 200
        assert everything(staffed) == own
        staffed.run("restore", backup, "--overwrite")
        assert everything(staffed) == before | {"someone_elses": [("(1)",)]}
        assert connection.execute(EPOCH).fetchall() not in ([], epoch)
        staffed.python("from tests.support import stored; stored('100 1#$aAfter, The')")


def test_a_token_that_was_revoked_since_the_backup_stays_revoked(backed_up, staffed):
    with staffed.database() as connection:
        labels = "SELECT label FROM authorities_token ORDER BY label"
        staffed.run("restore", backed_up[0], "--overwrite")
        assert connection.execute(labels).fetchall() == [("Kept",), ("Lost",)]
        connection.execute("DELETE FROM authorities_token WHERE label = 'Lost'")
        staffed.run("restore", backed_up[0], "--overwrite")
        assert connection.execute(labels).fetchall() == [("Kept",)]


def test_a_change_to_any_byte_is_noticed(backed_up, tmp_path):
    content = backed_up[0].read_bytes()
    flipped = [
        content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]
        for place in (*range(0, len(content), 997), *range(len(content) - 130, len(content)))
    ]
    for damaged in (*flipped, content[:-1], content[1:], content + b"\n", content[:100], b""):
        (tmp_path / "damaged").write_bytes(damaged)
        with pytest.raises(InstallationError, match="damaged"), archive.reading(tmp_path / "damaged"):
            pass


def altered(backup, target, member, change):
    """A backup with a right checksum and a wrong member."""
    with archive.reading(backup) as (source, _manifest), archive.writing(target) as copy:
        for name in source.namelist():
            copy.writestr(name, change(source.read(name)) if name == member else source.read(name))
    return target


def test_a_restore_that_is_refused_or_fails_midway_changes_nothing(backed_up, staffed, tmp_path):
    backup = backed_up[0]
    newer = altered(backup, tmp_path / "a", "manifest.json", lambda text: text.replace(b"0001_initial", b"9999_x"))
    broken = altered(backup, tmp_path / "b", "tables/authorities_revision", lambda text: text + b"nonsense\n")
    cases = {tmp_path / "no": "No such", newer: "newer", broken: "not be restored"}
    with staffed.database():
        before = everything(staffed)
        for path, reason in cases.items():
            assert reason in staffed.run("restore", path, "--overwrite", status=2)
        assert everything(staffed) == before


def test_a_backup_made_during_writes_is_of_one_moment(empty, tmp_path):
    stop = threading.Event()

    def write_pairs(connection):
        while not stop.wait(0.003):
            connection.execute(
                "INSERT INTO auth_group (name) VALUES (random());"
                "INSERT INTO procrastinate_workers (last_heartbeat) VALUES (now())"
            )

    with empty.database() as connection:
        [groups] = connection.execute("SELECT count(*) FROM auth_group").fetchone()
        writer = threading.Thread(target=write_pairs, args=[connection])
        writer.start()
        try:
            empty.run("backup", tmp_path / "backup")
        finally:
            stop.set()
            writer.join()
    with archive.reading(tmp_path / "backup") as (_source, manifest):
        assert manifest["rows"]["auth_group"] - groups == manifest["rows"]["procrastinate_workers"] > 0


def test_a_backup_replaces_an_earlier_backup_but_no_other_file(tmp_path):
    for _again in range(2):
        with archive.writing(tmp_path / "backup") as target:
            target.writestr("x", "x")
    (tmp_path / "names.mrc").write_bytes(b"records")
    with pytest.raises(InstallationError, match="not a backup"), archive.writing(tmp_path / "names.mrc"):
        pass
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup", "names.mrc"]
    assert (tmp_path / "names.mrc").read_bytes() == b"records"
