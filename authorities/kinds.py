from django.utils.translation import pgettext_lazy

from .marc.headings import Kind

KIND_LABELS = {
    Kind.PERSON: pgettext_lazy("kind of heading", "Person"),
    Kind.FAMILY: pgettext_lazy("kind of heading", "Family"),
    Kind.BODY: pgettext_lazy("kind of heading", "Corporate body"),
    Kind.MEETING: pgettext_lazy("kind of heading", "Meeting"),
    Kind.PLACE: pgettext_lazy("kind of heading", "Place"),
    Kind.WORK: pgettext_lazy("kind of heading", "Work"),
    Kind.TOPIC: pgettext_lazy("kind of heading", "Topic"),
    Kind.GENRE: pgettext_lazy("kind of heading", "Genre or form"),
    Kind.OTHER: pgettext_lazy("kind of heading", "Other"),
}
