from django.core.files.base import ContentFile

from authorities.control import decisions, runs
from authorities.control.options import Options
from authorities.models.control import HeadingDecision
from tests.access.operating import Operation
from tests.access.walker import SUPERVISORS
from tests.control.support import a_run


def _deciding(user, people):
    decisions.decide(user, next(runs.lines(a_run(people.supervisor), "ambiguous")), None)


def _forgetting(user, people):
    decisions.forget(user, HeadingDecision.objects.create(key="a", offered=[], author=people.supervisor))


OPERATIONS = [
    Operation("control.runs.upload", SUPERVISORS, lambda user, people: runs.upload(user, ContentFile(b"x"), Options())),
    Operation(
        "control.runs.check_again",
        SUPERVISORS,
        lambda user, people: runs.check_again(user, a_run(people.supervisor), Options()),
    ),
    Operation("control.runs.remove", SUPERVISORS, lambda user, people: runs.remove(user, a_run(people.supervisor))),
    Operation("control.decisions.decide", SUPERVISORS, _deciding),
    Operation("control.decisions.forget", SUPERVISORS, _forgetting),
]
