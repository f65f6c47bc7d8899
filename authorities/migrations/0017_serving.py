import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("authorities", "0016_feed_redating"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Allowance",
            fields=[
                ("address", models.CharField(max_length=32, primary_key=True, serialize=False)),
                ("whole_at", models.DateTimeField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="Serving",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "public",
                    models.BooleanField(
                        default=False,
                        help_text="Drafts, pending changes and the names of staff are never served.",
                        verbose_name="Anyone may read the file, without a token",
                    ),
                ),
                (
                    "withheld",
                    models.CharField(
                        blank=True,
                        help_text="Such as 667 9XX. Without a token or a log-in, these fields can be neither read nor searched.",
                        max_length=400,
                        verbose_name="Tags withheld from the public",
                    ),
                ),
                (
                    "rate_limit",
                    models.PositiveIntegerField(
                        default=600,
                        help_text="It applies to those without a token or a log-in. 0 means no limit.",
                        validators=[django.core.validators.MaxValueValidator(100000)],
                        verbose_name="Requests a minute from one address",
                    ),
                ),
                (
                    "oai_name",
                    models.CharField(
                        blank=True,
                        help_text="If empty, it is set at the first harvest. If it changes, harvesters take all records for new.",
                        max_length=200,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[a-zA-Z][a-zA-Z0-9-]*(\\.[a-zA-Z][a-zA-Z0-9-]*)+\\Z",
                                "Give a domain name, such as authorities.example.org.",
                            )
                        ],
                        verbose_name="Repository identifier, for OAI-PMH",
                    ),
                ),
                (
                    "oai_email",
                    models.EmailField(
                        blank=True,
                        help_text="Every harvester can see it.",
                        max_length=254,
                        verbose_name="Contact address, for OAI-PMH",
                    ),
                ),
                (
                    "oai_page_size",
                    models.PositiveIntegerField(
                        default=500,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="Records to a page, for OAI-PMH",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
                "constraints": [models.CheckConstraint(condition=models.Q(("pk", 1)), name="serving_is_single")],
            },
        ),
        migrations.CreateModel(
            name="Token",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.CharField(max_length=100, verbose_name="Program or purpose")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("ending", models.CharField(max_length=4)),
                (
                    "can_write",
                    models.BooleanField(default=False, verbose_name="It may also propose changes in my name"),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("used_at", models.DateTimeField(null=True)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="tokens", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.RunSQL("ALTER TABLE authorities_allowance SET UNLOGGED", migrations.RunSQL.noop),
    ]
