"""The editor as a script without JavaScript sees it."""

from django.http import QueryDict
from django.utils.http import urlencode

from benchmarks.forms import form_values
from editor.widgets import SheetWidget


def drawn(sheet):
    """What a browser would post for a sheet."""
    return form_values(f'<form id="record-form">{SheetWidget().render("sheet", sheet)}</form>')


def read(values):
    return SheetWidget().value_from_datadict(QueryDict(urlencode(values)), {}, "sheet")


def name_of(values, text):
    """The name of the one input that holds `text`."""
    (name,) = (name for name, value in values.items() if value == text)
    return name


def key_of(values, tag):
    return next(name.removesuffix("-tag") for name, value in values.items() if name.endswith("-tag") and value == tag)


class Page:
    """An editor page in a tab of its own."""

    def __init__(self, client, address):
        self.client, self.address = client, address
        self.response = client.get(address, follow=True)
        self.values = form_values(self.response.text)

    def retype(self, old, new):
        self.values[name_of(self.values, old)] = new
        return self

    def post(self, address, headers=None, **extra):
        body = urlencode(self.values | extra)
        return self.client.post(address, body, content_type="application/x-www-form-urlencoded", headers=headers)

    def save(self, **extra):
        return self.post(self.address, **extra)

    def check(self):
        return self.post("/editor/check/").text

    def autosave(self):
        answer = self.post("/editor/draft/").json()
        self.values["change"] = answer["change"] or ""
        return answer

    def rework(self, action, **extra):
        answer = self.post("/editor/rework/", action=action, **extra).json()
        if "sheet" in answer:
            kept = {name: value for name, value in self.values.items() if "-" not in name and name != "text"}
            self.values = kept | form_values(f'<form id="record-form">{answer["sheet"]}</form>')
        return answer

    @property
    def marc(self):
        return read(self.values).marc
