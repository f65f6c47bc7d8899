"""Compress only the revisions that would not fit a page. Compressing every one over 2 KB slows an import."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("authorities", "0002_history_is_final")]

    operations = [
        migrations.RunSQL(
            "ALTER TABLE authorities_revision SET (toast_tuple_target = 8160)",
            "ALTER TABLE authorities_revision RESET (toast_tuple_target)",
        )
    ]
