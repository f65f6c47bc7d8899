from authorities.control import decisions, runs
from authorities.models.control import HeadingDecision
from tests.access.walker import SUPERVISORS, Route
from tests.control.support import a_run


def _run(people):
    return [a_run(people.supervisor).pk]


def _line(outcome):
    def make(people):
        run = a_run(people.supervisor)
        return [run.pk, run.lines.get(outcome=outcome).number]

    return make


def _decision(people):
    decisions.decide(people.supervisor, next(runs.lines(a_run(people.supervisor), "ambiguous")), None)
    return [HeadingDecision.objects.get().pk]


ROUTES = [
    Route("control_runs", get=SUPERVISORS, post=SUPERVISORS),
    Route("control_run", get=SUPERVISORS, args=_run, query="report=ambiguous"),
    Route("control_progress", get=SUPERVISORS, args=lambda people: [1]),
    Route("control_again", post=SUPERVISORS, args=_run),
    Route("control_remove", post=SUPERVISORS, args=_run),
    Route("control_records", get=SUPERVISORS, args=_run),
    Route("control_authorities", get=SUPERVISORS, args=_run),
    Route("control_report", get=SUPERVISORS, args=_run),
    Route("control_decide", post=SUPERVISORS, args=_line("ambiguous")),
    Route("control_establish", get=SUPERVISORS, post=SUPERVISORS, args=_line("unmatched")),
    Route("control_decisions", get=SUPERVISORS, args=lambda people: _decision(people)[:0]),
    Route("control_forget", post=SUPERVISORS, args=_decision),
]
