"""The arguments of `solve` that steer the search, checked, with the clock that their time limit runs on."""

import math
import numbers
import os
import time
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from memetsp.algorithms import KINDS, Algorithm, Auto
from memetsp.errors import InputError, Option
from memetsp.inputs.arguments import checked_flag
from memetsp.inputs.times import is_length, is_time_object, seconds_in
from memetsp.result import Progress

MAX_THREADS = 1024  # beyond any machine's cores, so a larger number is a mistake
MAX_ITERATIONS, MAX_SEED = 2**63 - 1, 2**64 - 1  # what the kernels' integers hold
ENDLESS_SECONDS = 1e300  # a longer time limit, such as inf, means none


class OutOfTimeError(Exception):
    """The time limit passed before the search was ready."""


class Settings:
    """The clock starts when the settings are made.

    They are one solve's own, and change during it: `auto` may take over, and a brief proof may follow.

    Beside the arguments of `solve`, `cpu_clock` counts all seconds on the calling thread's CPU clock, and
    `proof_seconds` is how long to try for a proof once the search has ended by itself.
    """

    def __init__(
        self,
        algorithm: str | Algorithm = "auto",
        time_limit: Any = None,
        max_iterations: int | None = None,
        target: Any = None,
        seed: int = 0,
        threads: int = 1,
        prove: bool = False,
        on_progress: Callable[[Progress], object] | None = None,
        *,
        cpu_clock: bool = False,
        proof_seconds: float | None = None,
    ) -> None:
        self._cpu_clock = cpu_clock
        self._clock = time.thread_time if self._cpu_clock else time.perf_counter
        self._began = self._clock()

        named = isinstance(algorithm, str) and algorithm in KINDS
        if not (named or isinstance(algorithm, Algorithm)):
            raise InputError(
                f"algorithm must be 'auto', 'ma', 'eax' or an object such as Memetic(), not {algorithm!r}"
            )
        if on_progress is not None and not callable(on_progress):
            raise InputError(f"on_progress must be a function, not {on_progress!r}")
        self.algorithm = algorithm
        self.time_limit = None if time_limit is None else _checked_time_limit(time_limit)
        self.max_iterations = (
            None
            if max_iterations is None
            else _checked_whole("max_iterations", max_iterations, MAX_ITERATIONS)
        )
        # A time of finishing becomes a number once the problem is posed.
        self.target = (
            target if target is None or is_time_object(target) else _checked_number("target", target)
        )
        self.seed = _checked_whole("seed", seed, MAX_SEED)
        self.threads = _checked_whole("threads", threads, MAX_THREADS) or min(core_count(), MAX_THREADS)
        self.prove, self.proof_seconds = checked_flag("prove", prove), proof_seconds
        self.on_progress = on_progress

    def seconds(self) -> float:
        return self._clock() - self._began

    @property
    def is_auto(self) -> bool:
        return self.algorithm == "auto" or isinstance(self.algorithm, Auto)

    def check_time(self) -> None:
        if self.time_limit is not None and self.seconds() >= self.time_limit:
            raise OutOfTimeError

    def end_sooner(self, seconds: float) -> None:
        """Keep so many of the time limit for what follows the search."""
        if self.time_limit is not None:
            self.time_limit = max(self.time_limit - seconds, 0)

    def begin_proof(self, seconds: float) -> None:
        """From now on only prove, for so many more seconds at most."""
        self.algorithm, self.prove = "auto", True
        self.time_limit = min(self.seconds() + seconds, self.time_limit or math.inf)

    def limits(self, iterations_used: int) -> dict[str, Any]:
        """The arguments of a search that begins now, within what is left of the limits."""
        return {
            "seed": self.seed,
            "threads": self.threads,
            "time_limit": self.time_limit,
            "cpu_clock": self._cpu_clock,
            "spent": self.seconds(),
            "max_iterations": self.max_iterations and self.max_iterations - iterations_used,
        }


def _checked_whole(name: str, value: Any, most: int) -> int:
    whole = type(value) is int or isinstance(value, np.integer)
    if (whole or (isinstance(value, float) and value.is_integer())) and 0 <= int(value) <= most:
        return int(value)
    raise InputError(Option(name) + f" must be a whole number from 0 to {most}, not {value!r}")


def _checked_number(name: str, value: Any) -> float:
    if type(value) is int or isinstance(value, np.integer):
        return int(value)
    real = isinstance(value, (float, numbers.Real, Decimal)) and not isinstance(value, bool)
    if not real or math.isnan(value):
        raise InputError(Option(name) + f" must be a number, not {value!r}")
    return float(value)


def _checked_time_limit(value: Any) -> float | None:
    seconds = _checked_number("time_limit", seconds_in(value) if is_length(value) else value)
    if seconds < 0:
        raise InputError(Option("time_limit") + f" must be 0 or more seconds, not {value!r}")
    return None if seconds > ENDLESS_SECONDS else float(seconds)


def core_count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
