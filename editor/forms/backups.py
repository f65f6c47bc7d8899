from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authorities.models.backups import BackupSchedule


class ScheduleForm(forms.ModelForm):
    keep = forms.IntegerField(
        label=_("Backups to keep"),
        min_value=1,
        max_value=999,
        help_text=_("The oldest goes only when a new one has passed its check. Those on request are counted apart."),
    )

    class Meta:
        model = BackupSchedule
        fields = ["frequency", "weekday", "time", "keep"]
        widgets = {"frequency": forms.RadioSelect, "time": forms.TimeInput({"type": "time"}, "%H:%M")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        text = gettext("In the time zone %(zone)s. One that is missed is made when the site next runs.")
        self.fields["time"].help_text = text % {"zone": timezone.get_current_timezone_name()}
