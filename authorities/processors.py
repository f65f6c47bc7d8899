import os
import sys

import psutil

BACKGROUND_NICENESS = 10


def give_way() -> None:
    """Let catalogers' requests come before the work of this process."""
    if sys.platform == "win32":
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(max(BACKGROUND_NICENESS - os.nice(0), 0))


def core_count() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
