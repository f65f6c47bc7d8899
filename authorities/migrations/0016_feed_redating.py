from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("authorities", "0015_outside_sources"),
    ]

    operations = [
        migrations.AddField(
            model_name="feedepoch",
            name="form",
            field=models.TextField(default=""),
        ),
        migrations.AddField(
            model_name="feedepoch",
            name="redated_at",
            field=models.DateTimeField(null=True),
        ),
    ]
