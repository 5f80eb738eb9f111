"""A solver for the asymmetric travelling salesman problem. The names in `__all__` are the public ones."""

from memetsp.errors import InputError, InputWarning, NoTourError
from memetsp.instance import Instance

__version__ = "0.1.0"
__all__ = ["InputError", "InputWarning", "Instance", "NoTourError"]
