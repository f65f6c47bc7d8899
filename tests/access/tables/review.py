from tests.access.walker import CATALOGERS, NOBODY, STAFF, SUPERVISORS, Route, a_record
from tests.changes.steps import ashton, drafted, submitted


def a_draft(people):
    return [drafted(people.cataloger, ashton()).pk]


def a_submission(people):
    return [submitted(people.cataloger, ashton()).pk]


def anothers_submission(people):
    return [submitted(people.other, ashton()).pk]


def anothers_draft(people):
    return [drafted(people.other, ashton()).pk]


DECISIONS = ("change_approve", "change_return", "change_settle", "change_renew")
OWN_STEPS = ("change_submit", "change_withdraw", "change_reopen", "change_discard")

ROUTES = [
    Route("review_queue", get=SUPERVISORS),
    Route("approve_several", post=SUPERVISORS),
    Route("my_changes", get=STAFF),
    Route("change_detail", get=STAFF, args=anothers_submission),
    Route("change_detail", get=CATALOGERS, args=a_draft),
    Route("change_detail", get=NOBODY, args=anothers_draft),
    Route("change_comment", post=STAFF, args=a_submission),
    Route("change_comment", post=SUPERVISORS, args=anothers_submission),
    Route("change_comment", post=NOBODY, args=anothers_draft),
    *(Route(name, post=SUPERVISORS, args=a_submission) for name in DECISIONS),
    *(Route(name, post=NOBODY, args=a_draft) for name in DECISIONS),
    *(Route(name, post=CATALOGERS, args=a_submission) for name in OWN_STEPS),
    *(Route(name, post=NOBODY, args=anothers_submission) for name in OWN_STEPS),
    Route("record_history", get=STAFF, args=a_record),
    Route("record_compare", get=STAFF, args=a_record),
    Route("record_restore", get=STAFF, post=STAFF, args=lambda people: [*a_record(people), 1]),
    Route("record_delete", get=STAFF, post=STAFF, args=a_record),
    Route("record_undelete", get=STAFF, post=STAFF, args=a_record),
    Route("activity", get=STAFF),
    Route("statistics", get=SUPERVISORS),
    Route("statistics", get=SUPERVISORS, query="format=csv"),
]
