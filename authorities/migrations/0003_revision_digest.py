"""Let an import find a revision by its content. `importing.known.DIGEST` is the same expression."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("authorities", "0002_history_is_final")]

    operations = [
        migrations.RunSQL(
            "CREATE INDEX revision_digest ON authorities_revision (substr(sha256(content), 1, 16))",
            "DROP INDEX revision_digest",
        )
    ]
