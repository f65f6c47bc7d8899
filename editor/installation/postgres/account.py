"""The user that PostgreSQL runs as. It refuses to run as root."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from .. import InstallationError
from ..home import IS_ROOT

CANDIDATES = ("authority-editor", "nobody")


class Account(NamedTuple):
    """An unprivileged user, or with no ids the user who runs this process."""

    uid: int | None = None
    gid: int | None = None

    @property
    def process_options(self) -> dict[str, Any]:
        return {} if self.uid is None else {"user": self.uid, "group": self.gid, "extra_groups": []}

    def can_reach(self, path: Path) -> bool:
        """Whether it can enter this directory, or run this program."""
        if self.uid is None:
            return True
        return subprocess.call(["/bin/sh", "-c", 'test -x "$0"', path], cwd="/", **self.process_options) == 0

    def own(self, path: Path) -> None:
        if self.uid is not None and self.gid is not None:
            os.chown(path, self.uid, self.gid)


def account_for(data: Path) -> Account:
    if sys.platform == "win32" or not IS_ROOT:
        return Account()
    for path in (data, data.parent):
        if path.exists() and (found := path.stat()).st_uid != 0:
            return Account(found.st_uid, found.st_gid)

    import pwd

    for name in CANDIDATES:
        try:
            user = pwd.getpwnam(name)
        except KeyError:
            continue
        return Account(user.pw_uid, user.pw_gid)
    raise InstallationError("PostgreSQL cannot run as root. Add a user named authority-editor for it to run as.")
