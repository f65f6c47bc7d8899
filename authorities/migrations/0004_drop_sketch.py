from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("authorities", "0003_history_is_final")]
    operations = [migrations.DeleteModel("Heading"), migrations.DeleteModel("Term")]
