from tests.installation.support import eventually

EVENTS = "SELECT event FROM authorities_auditentry WHERE topic = 'backups' ORDER BY at"


def test_a_worker_makes_the_backup_that_was_missed_and_restoring_it_keeps_the_later_audit_log(staffed):
    with staffed.database() as connection:
        connection.execute("UPDATE auth_user SET date_joined = now() - interval '3 days'")
        with staffed.running("worker"):
            eventually(lambda: connection.execute(EVENTS).fetchall())
        [backup] = (staffed.home / "backups").iterdir()
        [(entries,)] = connection.execute("SELECT count(*) FROM authorities_auditentry")
        connection.execute("UPDATE auth_user SET username = 'later'")
        staffed.run("restore", backup, "--overwrite")
        assert connection.execute("SELECT username FROM auth_user").fetchall() == [("admin",)]
        assert connection.execute(EVENTS).fetchall() == [("backup.made",), ("backup.restored",)]
        assert connection.execute("SELECT count(*) FROM authorities_auditentry").fetchall() == [(entries + 1,)]
        assert connection.execute("SELECT path, state FROM authorities_backup").fetchall() == [(str(backup), "good")]
