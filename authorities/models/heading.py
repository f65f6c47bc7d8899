"""Search keys. Every row here is derived from a record's current revision, and can be made again."""

from django.db import models

from .record import Record


class Heading(models.Model):
    """A 1XX, 4XX or 5XX field."""

    class Role(models.IntegerChoices):
        AUTHORIZED = 1
        VARIANT = 4
        RELATED = 5

    record = models.ForeignKey(Record, models.DO_NOTHING, db_constraint=False, related_name="headings")
    role = models.SmallIntegerField(choices=Role)
    text = models.TextField()
    key = models.TextField(db_collation="C", db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.text


class Term(models.Model):
    """A term in a 368, 373 or 380."""

    record = models.ForeignKey(Record, models.DO_NOTHING, db_constraint=False, related_name="terms")
    tag = models.CharField(max_length=3)
    code = models.CharField(max_length=1)
    text = models.TextField()
    key = models.TextField(db_collation="C", db_index=True)
    source = models.TextField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.text
