import django.contrib.postgres.indexes
import django.contrib.postgres.search
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("authorities", "0022_automatic_batches"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="termusage",
            index=django.contrib.postgres.indexes.GinIndex(
                models.Func(
                    "key",
                    output_field=django.contrib.postgres.search.SearchVectorField(),
                    template="array_to_tsvector(array_remove(string_to_array(%(expressions)s, ' '), ''))",
                ),
                condition=models.Q(("tag__in", ["368", "373", "380"])),
                gin_pending_list_limit=1024,
                name="usage_words",
            ),
        ),
    ]
