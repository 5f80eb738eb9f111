"""Random integers that are the same on every machine and in every version of NumPy."""

import hashlib
import math

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]


class RandomStream:
    """SplitMix64 (Steele, Lea and Flood, 2014), whose k-th word depends only on the start and on k."""

    def __init__(self, *key: str | int) -> None:
        digest = hashlib.sha256("/".join(map(str, key)).encode()).digest()
        self.start = int.from_bytes(digest[:8], "little")
        self.drawn = 0

    def words(self, count: int) -> NDArray[np.uint64]:
        """The next `count` words of 64 bits."""
        words = np.arange(self.drawn + 1, self.drawn + count + 1, dtype=np.uint64)
        self.drawn += count
        words *= np.uint64(0x9E3779B97F4A7C15)
        words += np.uint64(self.start)
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
            words ^= words >> np.uint64(shift)
            words *= np.uint64(factor)
        words ^= words >> np.uint64(31)
        return words

    def integers(self, low: int, high: int, *shape: int) -> Integers:
        """An array of integers from `low` to `high`, both included, which lie less than 2**32 apart."""
        words = self.words(math.prod(shape))
        words >>= np.uint64(32)
        words *= np.uint64(high - low + 1)
        words >>= np.uint64(32)
        return words.view(np.int64).reshape(shape) + low

    def permutation(self, count: int) -> Integers:
        """The numbers below `count` in random order."""
        return np.argsort(self.words(count), kind="stable").astype(np.int64)
