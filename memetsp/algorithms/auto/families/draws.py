"""Arrays of random numbers, without numpy.random, which takes longer to load than many solves."""

from random import Random

import numpy as np
from numpy.typing import NDArray


def draws(seed: int, count: int) -> NDArray[np.float64]:
    """So many numbers from 0 up to 1."""
    return np.frombuffer(Random(seed).randbytes(4 * count), "<u4") / 2**32


def permutation(seed: int, count: int) -> NDArray[np.intp]:
    return draws(seed, count).argsort(kind="stable")
