from authorities import rules
from authorities.upkeep import bulk
from authorities.upkeep.recipes import Replace
from tests.access.walker import STAFF, SUPERVISORS, Route, a_record


def two_records(people):
    return [*a_record(people), *a_record(people)]


def a_safe_rule(people):
    return [next(filter(bulk.is_safe, rules.RULES))]


def a_bulk_change(people):
    return [bulk.start(people.supervisor, Replace("368", "a", "Firm", "", "Firms", "")).pk]


ROUTES = [
    Route("record_follow", get=STAFF, post=STAFF, args=a_record),
    Route("record_merge", get=STAFF, args=a_record),
    Route("record_merge_with", get=STAFF, post=STAFF, args=two_records),
    Route("quality", get=SUPERVISORS),
    Route("quality_refresh", post=SUPERVISORS),
    Route("quality_conflicts", get=SUPERVISORS),
    Route("quality_terms", get=SUPERVISORS),
    Route("quality_fix", get=SUPERVISORS, post=SUPERVISORS, args=a_safe_rule),
    Route("quality_replace", get=SUPERVISORS, post=SUPERVISORS),
    Route("bulk_changes", get=SUPERVISORS),
    Route("bulk_change", get=SUPERVISORS, args=a_bulk_change),
    Route("bulk_change_stop", post=SUPERVISORS, args=a_bulk_change),
    Route("bulk_change_resume", post=SUPERVISORS, args=a_bulk_change),
    Route("bulk_change_undo", post=SUPERVISORS, args=a_bulk_change),
]
