from contextlib import suppress

from authorities.models.sources import SourceSettings, SruTarget
from authorities.outside import Unavailable
from authorities.sources import configuring, copying
from authorities.sources.lc import LibraryOfCongress
from tests.access.operating import Operation
from tests.access.walker import ADMINS, STAFF


def copy(user, people):
    with suppress(Unavailable):
        copying.copy(user, LibraryOfCongress(), "n00000001")


def try_target(user, people):
    with suppress(Unavailable):
        configuring.try_target(user, SruTarget(), "Ashton")


OPERATIONS = [
    Operation("sources.copying.copy", STAFF, copy),
    Operation("sources.configuring.try_target", ADMINS, try_target),
    Operation(
        "sources.configuring.save_settings",
        ADMINS,
        lambda user, people: configuring.save_settings(user, SourceSettings(pk=1)),
    ),
    Operation(
        "sources.configuring.save_target", ADMINS, lambda user, people: configuring.save_target(user, SruTarget())
    ),
    Operation(
        "sources.configuring.remove_target",
        ADMINS,
        lambda user, people: configuring.remove_target(user, SruTarget.objects.create()),
    ),
]
