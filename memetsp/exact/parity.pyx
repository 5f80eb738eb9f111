"""Find violated half cuts by Gaussian elimination modulo 2 (Caprara, Fischetti and Letchford).

Add up some degree equations and subtour constraints. If the right side is odd, halving and rounding down
cuts the solution off by (1 - loss) / 2, where the loss is the constraints' slack plus the value of the arcs
that occur an odd number of times. Blossoms, combs and odd closed alternating trails are all such cuts.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from memetsp.exact.bits cimport count_bits, scrambled


@cython.final
cdef class ParitySystem:
    """Sums of constraints modulo 2, one a row of bits."""

    # A row's words: the losses (one bit for each arc, then from word `first_set` one for each set), then
    # from `first_degree` the degree equations in the sum, and in the last word the right side.
    cdef uint64_t[:, ::1] bits
    cdef double[::1] loss  # by bit
    cdef int n, sets, first_set, first_degree, width, most_sets
    cdef double most_loss
    cdef dict found

    def __init__(
        self,
        const int[::1] tails,
        const int[::1] heads,
        const double[::1] values,
        const unsigned char[:, ::1] sets,
    ):
        cdef int n = sets.shape[1], a, s, v, size
        cdef double slack
        self.n, self.sets = n, sets.shape[0]
        self.first_set = values.shape[0] // 64 + 1
        self.first_degree = self.first_set + self.sets // 64 + 1
        self.width = self.first_degree + 2 * n // 64 + 2
        self.bits = np.zeros((2 * n + self.sets, self.width), np.uint64)
        self.loss = np.zeros(64 * self.first_degree)
        for a in range(values.shape[0]):
            self.loss[a] = values[a]
            self.flip(tails[a], a)
            self.flip(n + heads[a], a)
        for v in range(2 * n):
            self.flip(v, 64 * self.first_degree + v)
            self.bits[v, self.width - 1] = 1
        for s in range(self.sets):
            size = 0
            for v in range(n):
                size += sets[s, v]
            slack = size - 1
            for a in range(values.shape[0]):
                if sets[s, tails[a]] & sets[s, heads[a]]:
                    self.flip(2 * n + s, a)
                    slack -= values[a]
            self.flip(2 * n + s, 64 * self.first_set + s)
            self.loss[64 * self.first_set + s] = max(slack, 0)
            self.bits[2 * n + s, self.width - 1] = (size - 1) & 1

    def odd_sums(self, double most_loss, int most_sets, int most, rng, finished):
        """Up to `most` odd sums, best first, as masks of (the 2 n degree equations, the sets).

        The dearest losses are eliminated first. Each call goes on from the last, in another order.
        """
        self.found, self.most_loss, self.most_sets = {}, most_loss, most_sets
        losses = np.asarray(self.loss)
        order = np.flatnonzero(losses > 1e-6)
        order = order[np.argsort(-losses[order] * rng.uniform(0.7, 1, len(order)))]
        cdef unsigned char[::1] used = np.zeros(self.bits.shape[0], np.uint8)
        cdef int[::1] holders = np.empty(self.bits.shape[0], np.intc)
        cdef int step, bit
        for step, bit in enumerate(order.tolist()):
            if step % 32 == 0 and finished():
                return []
            self.eliminate(bit, used, holders)
        sums = []
        for _, words in sorted(self.found.values())[:most]:
            packed = np.frombuffer(words, np.uint64).astype("<u8").view(np.uint8)
            mask = np.unpackbits(packed, bitorder="little")
            sums.append((mask[64 * (self.first_degree - self.first_set):][:2 * self.n], mask[:self.sets]))
        return sums

    cdef inline void flip(self, int row, int bit) noexcept:
        self.bits[row, bit >> 6] ^= <uint64_t>1 << (bit & 63)

    cdef inline int count(self, int row, int first, int end) noexcept:
        cdef int w, total = 0
        for w in range(first, end):
            total += count_bits(self.bits[row, w])
        return total

    cdef int eliminate(self, int bit, unsigned char[::1] used, int[::1] holders) except -1:
        # The pivot is the sum with the fewest sets and then equations, which keeps the cuts simple.
        cdef int row, k, w, size, pivot = -1, least = 0, held = 0, width = self.width
        for row in range(self.bits.shape[0]):
            holders[held] = row
            held += self.bits[row, bit >> 6] >> (bit & 63) & 1
        for k in range(held):
            row = holders[k]
            if not used[row]:
                size = 16 * self.count(row, self.first_set, self.first_degree)
                size += self.count(row, self.first_degree, width - 1)
                if pivot < 0 or size < least:
                    pivot, least = row, size
        if pivot < 0:
            return 0
        used[pivot] = True
        cdef uint64_t* source = &self.bits[pivot, 0]
        cdef uint64_t* target
        for k in range(held):
            if holders[k] != pivot:
                target = &self.bits[holders[k], 0]
                for w in range(width):
                    target[w] ^= source[w]
                if target[width - 1]:
                    self.consider(holders[k])
        return 0

    cdef int consider(self, int row) except -1:
        cdef double loss = 0
        cdef uint64_t word, key = 0
        cdef int w
        for w in range(self.first_degree):
            word = self.bits[row, w]
            key = scrambled(key ^ word)
            while word:
                loss += self.loss[64 * w + count_bits(~word & (word - 1))]
                if loss > self.most_loss:
                    return 0
                word &= word - 1
        cdef int sets = self.count(row, self.first_set, self.first_degree)
        if sets <= self.most_sets and key not in self.found:
            words = (<char*>&self.bits[row, self.first_set])[:8 * (self.width - self.first_set)]
            self.found[key] = (loss - 1) / (sets + 8), words
        return 0
