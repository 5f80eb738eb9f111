"""A solver for the asymmetric travelling salesman problem. The names in `__all__` are the public ones."""

from importlib import import_module
from typing import Any

from memetsp.errors import InputError, InputWarning, NoTourError
from memetsp.instance import Instance
from memetsp.result import Progress, Result

__version__ = "0.1.0"
__all__ = ["InputError", "InputWarning", "Instance", "NoTourError", "Progress", "Result"]
_HOMES = dict(
    read="formats", solve="solver", Auto="algorithms", Memetic="algorithms", EdgeAssembly="algorithms"
)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'memetsp' has no attribute {name!r}")
    return getattr(import_module(f"memetsp.{_HOMES[name]}"), name)
