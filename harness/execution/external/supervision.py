"""A solver's process and all that it starts: their CPU time, their limits and their end."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NoReturn

import psutil

from harness.evaluation import price
from harness.execution.lifetime import WALL_PER_CPU, cause_of_death, end_with_parent, reaped_seconds
from harness.planning.external import External
from memetsp import Instance

LEAVING_SECONDS = 5  # that a worker gets to end its solver, once it is told to leave
_OVERRUN = 1.2  # times the limit, which a run may use on top of its kind's spare seconds
_LOOK_EVERY = 0.05  # seconds


class SolverError(Exception):
    """A run of the user's solver failed. The message is the reason that the store keeps."""


@dataclass(frozen=True)
class Task:
    """One run of an external solver."""

    solver: External
    instance: Instance
    minimize: str
    seed: int
    time_limit: float
    target: float | None
    grace: float  # seconds on the wall clock that a stalled run gets beyond what a busy machine explains

    def checked(self, tour: list[int]) -> tuple[list[int], float]:
        """The tour, from stop 0 if it is a round trip, and its cost. Raises ValueError if it is none."""
        if 0 in tour and not self.instance.is_path:
            tour = tour[tour.index(0) :] + tour[: tour.index(0)]
        return tour, price(self.instance, tour, self.minimize)

    def check_time(self, seconds: float, wall_seconds: float, spare: float) -> None:
        """Raises SolverError if a run that has used so much time has overrun, or hangs."""
        allowed = _OVERRUN * self.time_limit + spare
        if seconds > allowed:
            raise SolverError(f"it overran its limit of {self.time_limit:.3g} s of CPU time")
        if wall_seconds > WALL_PER_CPU * allowed + self.grace:
            raise SolverError("it hung: it neither ended nor used its CPU time")


class Child:
    """A context manager for the one solver that this process runs at a time."""

    def __init__(self, command: Sequence[str], folder: str, environment: Mapping[str, str] | None = None):
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._before = reaped_seconds()
        self._seen = 0.0
        try:
            self._process = subprocess.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=self._errors,
                start_new_session=True,  # so that a script's `kill 0` ends only its own processes
                preexec_fn=end_with_parent if sys.platform == "linux" else None,
            )
        except OSError as error:
            self._errors.close()
            raise SolverError(f"cannot start {command[0]}: {error.strerror}") from None

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        self.end()
        self._errors.close()

    def wait_briefly(self) -> int | None:
        """The exit code, or None if it is still running a moment later."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_LOOK_EVERY)
        return self._process.returncode

    def seconds(self) -> float:
        """The CPU time of all its processes so far. It is exact once they have ended, on Linux."""
        seconds = reaped_seconds() - self._before
        for process in psutil.Process().children(recursive=True):  # parents first, so none counts twice
            with suppress(psutil.Error):
                seconds += sum(process.cpu_times()[:4])  # its own, and that of children it has waited for
        self._seen = max(self._seen, seconds)
        return self._seen

    def end(self) -> float:
        """Ends all its processes. Returns the CPU time of those that it had not waited for."""
        self._process.kill()
        self._process.wait()
        waited_for = reaped_seconds()
        end_descendants()
        if sys.platform not in ("linux", "win32"):  # there, orphans are not handed to us
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        return reaped_seconds() - waited_for

    def cause_of_death(self) -> str:
        """Its exit code or signal, with its last words."""
        return cause_of_death(self._process.returncode, self._errors)


def end_descendants() -> None:
    """Kills every process below this one. Those that are orphaned meanwhile come up in the next round."""
    while descendants := psutil.Process().children(recursive=True):
        killed = []
        for process in descendants:
            with suppress(psutil.Error):
                process.kill()
                killed.append(process)
        if not killed:
            return
        psutil.wait_procs(killed, _LOOK_EVERY)


def leave(*_: object) -> NoReturn:
    """A signal handler that ends the solver first, and then unwinds, which removes the run's files."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    end_descendants()
    raise SystemExit
