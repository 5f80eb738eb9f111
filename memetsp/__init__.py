"""A solver for the asymmetric travelling salesman problem. The names in `__all__` are the public ones."""

import importlib
import os
from typing import TYPE_CHECKING

try:
    from memetsp.algorithms import Auto, EdgeAssembly, Memetic
    from memetsp.solver import evaluate, solve
except ModuleNotFoundError as error:
    if not (error.name or "").startswith("memetsp.core."):
        raise
    raise ImportError(
        f"memetsp's kernels are not built for this Python in {os.path.dirname(__file__)}. Build them with "
        "`python -m pip install -e .` in the checkout, or leave the checkout to use an installed copy."
    ) from error

from memetsp.errors import InputError, InputWarning, MemetspError, NoTourError
from memetsp.instance import Instance, Label
from memetsp.result import BrokenRule, Evaluation, Progress, Result, Visit

__version__ = "0.1.0"
__all__ = [
    "Auto",
    "BrokenRule",
    "EdgeAssembly",
    "Evaluation",
    "InputError",
    "InputWarning",
    "Instance",
    "Label",
    "Memetic",
    "MemetspError",
    "NoTourError",
    "Progress",
    "Result",
    "Visit",
    "evaluate",
    "from_places",
    "read",
    "recombine",
    "shortest_paths",
    "solve",
    "table",
    "write",
]

if TYPE_CHECKING:
    from memetsp.formats import read
    from memetsp.formats.places.objects import from_places
    from memetsp.inputs.shortest_paths import shortest_paths
    from memetsp.output import table, write
    from memetsp.recombination import recombine
else:
    # Loaded on first use, so that a program that only solves does not wait for them.
    _MODULES = {
        "from_places": "memetsp.formats.places.objects",
        "read": "memetsp.formats",
        "recombine": "memetsp.recombination",
        "shortest_paths": "memetsp.inputs.shortest_paths",
        "table": "memetsp.output",
        "write": "memetsp.output",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'memetsp' has no attribute {name!r}")
        return getattr(importlib.import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
