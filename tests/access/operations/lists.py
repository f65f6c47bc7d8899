from authorities.collecting import lists, searches
from authorities.models import RecordList
from tests.access.operating import Operation
from tests.access.walker import READERS, STAFF, SUPERVISORS


def own_list(user):
    return RecordList.objects.create(owner=user, name="To check")


def assign(user, people):
    lists.update(user, own_list(user), name="To check", note="", shared=False, assignee=people.other)


OPERATIONS = [
    Operation("collecting.lists.visible_to", STAFF, lambda user, people: lists.visible_to(user)),
    Operation("collecting.lists.create", STAFF, lambda user, people: lists.create(user, "To check")),
    Operation("collecting.lists.update", SUPERVISORS, assign),
    Operation("collecting.lists.mark", STAFF, lambda user, people: lists.mark(user, own_list(user), [])),
    Operation("collecting.searches.visible_to", READERS, lambda user, people: searches.visible_to(user)),
    Operation("collecting.searches.save", STAFF, lambda user, people: searches.save(user, "No dates", "marc=-046")),
]
