import uuid

import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("authorities", "0013_heading_changes"),
    ]

    operations = [
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.UUIDField(default=uuid.uuid4, unique=True)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "topic",
                    models.CharField(
                        choices=[
                            ("log_ins", "Log-ins"),
                            ("people", "People and roles"),
                            ("settings", "Settings"),
                            ("tokens", "Tokens"),
                            ("imports", "Imports"),
                            ("exports", "Exports"),
                            ("backups", "Backups and restores"),
                        ],
                        max_length=10,
                    ),
                ),
                ("event", models.CharField(max_length=60)),
                (
                    "agent",
                    models.CharField(
                        choices=[
                            ("person", "A person"),
                            ("stranger", "Not logged in"),
                            ("command", "Command line"),
                            ("site", "Automatic"),
                        ],
                        max_length=10,
                    ),
                ),
                ("username", models.TextField(blank=True)),
                ("subject", models.TextField(blank=True)),
                ("details", models.JSONField(default=list)),
            ],
            options={
                "default_permissions": (),
                "indexes": [
                    models.Index(fields=["at", "id"], name="audit_by_time"),
                    models.Index(fields=["topic", "at", "id"], name="audit_by_topic"),
                ],
            },
        ),
        migrations.RunSQL(
            "CREATE TRIGGER audit_entry_is_final BEFORE UPDATE OR DELETE ON authorities_auditentry"
            " FOR EACH ROW EXECUTE FUNCTION refuse_rewrite()",
            "DROP TRIGGER audit_entry_is_final ON authorities_auditentry",
        ),
    ]
