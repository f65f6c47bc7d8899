from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("authorities", "0021_copying")]

    operations = [migrations.AddField("batch", "is_automatic", models.BooleanField(db_default=False, default=False))]
