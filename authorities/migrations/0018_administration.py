import datetime

import django.contrib.postgres.fields
import django.utils.timezone
from django.db import migrations, models

# An installation that is in use needs no checklist, and an upgrade must not begin to fill its disk unasked.
SPARE_THOSE_IN_USE = """
INSERT INTO authorities_closedchecklist (id, closed_at) SELECT 1, now() WHERE EXISTS (SELECT FROM authorities_record);
INSERT INTO authorities_backupschedule (id, frequency, weekday, time, keep)
    SELECT 1, 'off', 6, '02:00', 7 WHERE EXISTS (SELECT FROM authorities_record);
"""


class Migration(migrations.Migration):
    dependencies = [
        ("authorities", "0017_serving"),
    ]

    operations = [
        migrations.AddField(
            model_name="comment",
            name="reasons",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.CharField(
                    choices=[
                        ("heading", "Form of the heading"),
                        ("references", "Variants or links"),
                        ("sources", "Sources"),
                        ("attributes", "Attributes"),
                        ("coding", "MARC coding"),
                        ("typing", "Typing or punctuation"),
                        ("duplicate", "Duplicate or conflict"),
                    ],
                    max_length=10,
                ),
                db_default=[],
                default=list,
                size=None,
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="rules",
            field=django.contrib.postgres.fields.ArrayField(
                base_field=models.TextField(), db_default=[], default=list, size=None
            ),
        ),
        migrations.CreateModel(
            name="Backup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "origin",
                    models.CharField(
                        choices=[("schedule", "Scheduled"), ("request", "On request"), ("command", "By command")],
                        max_length=10,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[("pending", "Under way"), ("good", "Checked"), ("failed", "Failed")],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("started_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("path", models.TextField(blank=True)),
                ("size", models.BigIntegerField(default=0)),
                ("digest", models.CharField(blank=True, max_length=64)),
                (
                    "problem",
                    models.CharField(
                        blank=True,
                        choices=[
                            (
                                "no_room",
                                "The disk cannot hold it. Free some space, remove old backups by hand, or use another disk.",
                            ),
                            (
                                "folder",
                                "The folder cannot be written. See that it exists, and that the server may write in it.",
                            ),
                            ("damaged", "It did not read back as it was written. Have the disk checked."),
                            ("unexpected", "An unexpected error stopped it. The server's log has the details."),
                        ],
                        max_length=10,
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state", "pending")), fields=("state",), name="one_backup_at_a_time"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="BackupSchedule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "frequency",
                    models.CharField(
                        choices=[
                            ("daily", "Every day"),
                            ("weekly", "Every week"),
                            ("off", "Only when asked, here or by the backup command"),
                            ("elsewhere", "Never, as it is backed up by other means"),
                        ],
                        default="daily",
                        max_length=10,
                        verbose_name="Back up",
                    ),
                ),
                (
                    "weekday",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                        ],
                        default=6,
                        verbose_name="Day of the week",
                    ),
                ),
                ("time", models.TimeField(default=datetime.time(2, 0), verbose_name="Time of day")),
                ("keep", models.PositiveSmallIntegerField(default=7, verbose_name="Backups to keep")),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("pk", 1)), name="backup_schedule_is_single"),
                    models.CheckConstraint(condition=models.Q(("keep__gt", 0)), name="some_backup_is_kept"),
                ],
            },
        ),
        migrations.CreateModel(
            name="ClosedChecklist",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("closed_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "default_permissions": (),
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("pk", 1)), name="closed_checklist_is_single")
                ],
            },
        ),
        migrations.RunSQL(SPARE_THOSE_IN_USE, migrations.RunSQL.noop),
    ]
