"""Ties a solver's process to the one that started it, and says how one ended and what time it took."""

import ctypes
import os
import signal
import sys
import time
from typing import IO

WALL_PER_CPU = 10  # a busy machine may give a solver this small a share of a core
_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_LAST_BYTES = 4096  # of what a process printed
_MOST_CHARACTERS = 200  # of its last line, which goes into the store and the reports


def end_with_parent(*, gently: bool = False) -> None:
    """Has Linux kill this process when its parent ends. No thread could, since LKH never gives up the GIL."""
    if sys.platform == "linux":
        _prctl(_PR_SET_PDEATHSIG, signal.SIGTERM if gently else signal.SIGKILL)


def adopt_orphans() -> None:
    """Has Linux keep all that this process starts below it, even once their own parents have ended."""
    if sys.platform == "linux":
        _prctl(_PR_SET_CHILD_SUBREAPER, 1)


def cause_of_death(code: int, printed: IO[bytes]) -> str:
    """An exit code or a signal in words, with the last line that the process printed."""
    printed.seek(max(0, printed.seek(0, os.SEEK_END) - _LAST_BYTES))
    lines = printed.read().decode(errors="replace").strip().splitlines()
    how = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"
    return how + (f": {lines[-1][:_MOST_CHARACTERS]}" if lines else "")


def reaped_seconds() -> float:
    """The CPU time of the descendants that have ended and been waited for."""
    if sys.platform == "win32":
        return 0.0
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cpu_seconds() -> float:
    """That of all this process's threads, and of those descendants."""
    return time.process_time() + reaped_seconds()


def _prctl(option: int, value: int) -> None:
    ctypes.CDLL(None).prctl(option, ctypes.c_ulong(value))
