"""Search keys. Every row here is derived from a record's current revision, and can be made again.

A deleted record has no rows. An import writes millions of them, so there are no surrogate keys, no foreign-key
checks and no index that a page does not need.
"""

from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models
from django.db.models.functions import Cast, Floor, Greatest, Ln

from .record import Record

# A key's words. A query must use this very expression to be answered from the index of it.
KEY_WORDS = models.Func(
    "key",
    template="array_to_tsvector(array_remove(string_to_array(%(expressions)s, ' '), ''))",
    output_field=SearchVectorField(),
)


class Heading(models.Model):
    """A 1XX, 4XX or 5XX field. One that is not filed as it reads ("The Tempest") has a second row for its full text."""

    class Role(models.IntegerChoices):
        AUTHORIZED = 1
        VARIANT = 4
        RELATED = 5

    pk = models.CompositePrimaryKey("record_id", "number")
    record = models.ForeignKey(Record, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="headings")
    number = models.IntegerField()
    role = models.SmallIntegerField(choices=Role)
    filed = models.BooleanField()  # false for the second row, which Browse leaves out
    kind = models.TextField(db_collation="C")  # the record's, so that Browse can skip other kinds within the index
    text = models.TextField()
    key = models.TextField(db_collation="C")  # `keys.text_key`
    naco = models.TextField(db_collation="C")  # with subfield boundaries; set in exactly one of a field's rows

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["key", "role", "kind"], name="heading_key")]

    def __str__(self) -> str:
        return self.text


class Term(models.Model):
    """A term in a 368, 373, 380 or another field of their shape."""

    pk = models.CompositePrimaryKey("record_id", "number")
    record = models.ForeignKey(Record, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="terms")
    number = models.IntegerField()
    start = models.IntegerField(null=True)  # the first year that $s can mean
    end = models.IntegerField(null=True)  # the last year that $t can mean
    tag = models.TextField(db_collation="C")
    code = models.TextField(db_collation="C")
    text = models.TextField(db_collation="C")
    key = models.TextField(db_collation="C")
    source = models.TextField(db_collation="C")  # $2, trimmed; empty for an uncontrolled term
    kind = models.TextField(db_collation="C", default="")  # the record's

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["key"], name="term_key")]

    def __str__(self) -> str:
        return self.text


class TermUsage(models.Model):
    """How often a term is used. Sum `uses`: a writer that finds a term's row locked adds another, and never waits."""

    uses = models.IntegerField()
    # Indexed in place of `uses` because it seldom changes, which lets PostgreSQL update a row in place.
    magnitude = models.GeneratedField(
        expression=Floor(Ln(Cast(Greatest("uses", 1), models.FloatField()))),
        output_field=models.SmallIntegerField(),
        db_persist=True,
    )
    tag = models.TextField(db_collation="C")
    code = models.TextField(db_collation="C")
    text = models.TextField(db_collation="C")
    key = models.TextField(db_collation="C")
    source = models.TextField(db_collation="C")
    kind = models.TextField(db_collation="C", default="")  # of the records that use it

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["tag", "code", "key"], name="usage_key"),
            # Most terms are used once or twice, and an import need not index those a second time.
            models.Index(
                fields=["tag", "code", "magnitude", "key"], name="usage_frequent", condition=models.Q(magnitude__gt=0)
            ),
            # SRU finds these fields' terms by any of their words.
            GinIndex(
                KEY_WORDS,
                name="usage_words",
                condition=models.Q(tag__in=["368", "373", "380"]),
                gin_pending_list_limit=1024,
            ),
        ]

    def __str__(self) -> str:
        return self.text


class Word(models.Model):
    """A word that some heading has had, from which spellings are offered. Not unique, so that writers never wait."""

    pk = models.CompositePrimaryKey("text", "record_id")
    text = models.TextField(db_collation="C")
    record_id = models.BigIntegerField()  # the first record of the write that brought it

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.text
