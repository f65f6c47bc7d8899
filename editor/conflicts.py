from django.http import QueryDict

PREFIX = "choice-"


def choices_from(posted: QueryDict) -> dict[str, str]:
    """What was picked in marc/conflicts.html, as `merge_records` takes it."""
    return {name.removeprefix(PREFIX): str(posted[name]) for name in posted if name.startswith(PREFIX)}
