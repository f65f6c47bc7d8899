"""Short ways to bring a change to some state."""

from authorities import changes, revisions
from authorities.marc.fields import insert_in_order
from authorities.models import Record
from tests.support import field, lines, stored

LEEDS = "373 ##$aLeeds University$s2000"


def ashton(name="Ashton, John"):
    return stored(f"100 1#$a{name}", LEEDS, "670 ##$aHis book")


def edited(content, add=None, remove=None):
    """`content` without the field `remove` and with the field `add`."""
    if remove:
        del content.fields[lines(content).index(remove)]
    if add:
        insert_in_order(content, field(add))
    return content


def fresh(record):
    return Record.objects.get(pk=record.pk)


def drafted(user, record, add="368 ##$dProfessor", remove=None, **options):
    content = edited(record.marc, add, remove)
    return changes.save_draft(user, record=record, base_version=record.version, content=content, **options)


def submitted(user, record, add="368 ##$dProfessor", remove=None, note=""):
    return changes.submit(user, drafted(user, record, add, remove), note).change


def published(user, record, add=None, remove=None):
    content = edited(record.marc, add, remove)
    return revisions.publish(content, record=record, base_version=record.version, author=user).record
