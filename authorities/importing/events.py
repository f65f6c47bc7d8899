"""What the audit log says of imports."""

from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from .. import audit
from ..models import Import
from .report import COUNT_LABELS

_OPTIONS = {
    "on_match": (_("When a record matches one of ours"), Import.OnMatch.choices),
    "hold_findings": (_("Records with findings"), Import.HoldFindings.choices),
    "protected_tags": _("Protected tags"),
    "encoding": _("Encoding of the text"),
}
_LABELS = {"number": _("Import"), "state": (_("State"), Import.State.choices), **COUNT_LABELS}

BEGUN = audit.Event("import.begun", audit.Topic.IMPORTS, _("Began an import"), **_LABELS)
ENDED = audit.Event("import.ended", audit.Topic.IMPORTS, _("An import ended"), **_LABELS)
CANCELED = audit.Event("import.canceled", audit.Topic.IMPORTS, _("Canceled an import"), **_LABELS)
RESUMED = audit.Event("import.resumed", audit.Topic.IMPORTS, _("Resumed an import"), **_LABELS)
UNDONE = audit.Event("import.undone", audit.Topic.IMPORTS, _("Undid an import"), **_LABELS)
FOLDER_CHANGED = audit.Event(
    "watched_folder.changed",
    audit.Topic.SETTINGS,
    _("Changed the settings of the watched folder"),
    is_on=_("Import the files that arrive, without a preview"),
    report_to=_("Mail each report to"),
    **_OPTIONS,
)


def record(event: audit.Event, by: User | audit.Agent | None, run: Import) -> None:
    """A preview stores nothing, so it is not recorded."""
    if run.batch_id:
        state = {"state": run.state} if event is ENDED else {}
        counts = {part: count for part in Import.PARTS if (count := getattr(run, part))}
        audit.record(event, by, run.name, {"number": run.pk, **state, **counts})
