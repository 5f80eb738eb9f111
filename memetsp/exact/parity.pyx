"""Find violated zero-half cuts by Gaussian elimination modulo 2 (Caprara, Fischetti and Letchford).

Add up some constraints. If the right side is odd, halving and rounding down cuts the solution off by
(1 - loss) / 2, where the loss is the constraints' slack plus the value of the variables that occur an odd
number of times. Blossoms, combs and odd closed alternating trails are all such cuts.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from memetsp.core.bitset cimport count_bits, flip, has, lowest_bit
from memetsp.core.rng cimport scramble

cdef double MOST_LOSS = 0.9  # a cut that is violated by less hardly moves the bound
cdef double LEAST_LOSS = 1e-6  # anything less is the LP's rounding error
cdef double JITTER = 0.3  # losses count up to this share less in the order of elimination, so calls differ

cdef enum:
    MOST_INEQUALITIES = 62  # in one sum: more would give a dense cut, and `halving` takes 64 at most
    EQUATIONS_PER_INEQUALITY = 16  # in a sum, they make its cut about equally dense
    BASE_SIZE = 8  # sums rank by violation over this many plus their inequalities


def odd_sums(values, slacks, odd_sides, starts, variables, int equations, int most, rng, finished):
    """Up to `most` odd sums of constraints, best first, each as a mask of the constraints.

    Constraint c has odd coefficients for variables[starts[c]:starts[c + 1]]. The equations come first.
    """
    losses = np.concatenate([values, slacks])
    order = np.flatnonzero(losses > LEAST_LOSS)
    order = order[np.argsort(-losses[order] * rng.uniform(1 - JITTER, 1, len(order)))]
    column_of = np.full(len(losses), -1, np.intc)
    column_of[order] = np.arange(len(order))

    cdef ParitySystem system = ParitySystem(losses[order], len(slacks), equations)
    system.fill(starts, column_of[variables], column_of[len(values):], odd_sides)
    cdef int word
    for word in range(system.first_equation):
        if finished():
            return []
        system.eliminate_word(word)
    return [system.constraints_in(words) for _, words in sorted(system.found.values())[:most]]


@cython.final
cdef class ParitySystem:
    """Sums of constraints modulo 2, one a row of bits. Each begins as a single constraint."""

    # A row's words: one bit for each loss, in the order of elimination. Then, from word `first_equation`
    # and from word `first_inequality`, the constraints in the sum. The last word is the right side.
    cdef uint64_t[:, ::1] bits
    cdef const double[::1] losses
    cdef int equations, first_equation, first_inequality, width
    cdef int[::1] sizes  # of each sum, as last counted, or -1 if it has changed since
    cdef unsigned char[::1] was_pivot
    cdef int[::1] holders  # the rows that have the bit being eliminated
    cdef int[::1] active  # the rows that have any bit in its word,
    cdef uint64_t[::1] active_words  # and that word of each, side by side for a quick scan
    cdef dict found  # by a hash of the losses: (rank, the words from first_equation on)

    def __init__(self, losses, int constraints, int equations):
        self.losses, self.equations = losses, equations
        self.first_equation = len(losses) // 64 + 1
        self.first_inequality = self.first_equation + equations // 64 + 1
        self.width = self.first_inequality + (constraints - equations) // 64 + 2
        self.bits = np.zeros((constraints, self.width), np.uint64)
        self.sizes, self.holders, self.active = np.full((3, constraints), -1, np.intc)
        self.was_pivot = np.zeros(constraints, np.uint8)
        self.active_words = np.empty(constraints, np.uint64)
        self.found = {}

    cdef void fill(
        self, const int[::1] starts, const int[::1] columns, const int[::1] slack_columns,
        const int[::1] odd_sides,
    ) noexcept:
        cdef int row, k
        cdef uint64_t* words
        for row in range(self.bits.shape[0]):
            words = &self.bits[row, 0]
            for k in range(starts[row], starts[row + 1]):
                if columns[k] >= 0:
                    flip(words, columns[k])
            if slack_columns[row] >= 0:
                flip(words, slack_columns[row])
            if row < self.equations:
                flip(words + self.first_equation, row)
            else:
                flip(words + self.first_inequality, row - self.equations)
            words[self.width - 1] = odd_sides[row]

    cdef int eliminate_word(self, int word) except -1:
        """Leave each of the word's losses in one sum alone, as far as there are pivots."""
        cdef int row, bit, k, pivot, held, count = 0
        for row in range(self.bits.shape[0]):
            self.active[count], self.active_words[count] = row, self.bits[row, word]
            count += self.bits[row, word] != 0
        for bit in range(64):
            held = 0
            for k in range(count):
                self.holders[held] = k
                held += has(&self.active_words[k], bit)
            pivot = self.simplest_holder(held)
            if pivot < 0:
                continue
            self.was_pivot[self.active[pivot]] = True
            for k in range(held):
                if self.holders[k] != pivot:
                    self.active_words[self.holders[k]] ^= self.active_words[pivot]
                    self.add(self.active[pivot], self.active[self.holders[k]], word)
        return 0

    cdef int simplest_holder(self, int held) noexcept:
        """Of those that have not been a pivot, or -1. A simple pivot keeps the cuts sparse."""
        cdef int k, row, simplest = -1
        for k in range(held):
            row = self.active[self.holders[k]]
            if self.was_pivot[row]:
                continue
            if self.sizes[row] < 0:
                self.sizes[row] = self.count(row, self.first_equation, self.first_inequality)
                self.sizes[row] += EQUATIONS_PER_INEQUALITY * self.inequalities(row)
            if simplest < 0 or self.sizes[row] < self.sizes[self.active[simplest]]:
                simplest = self.holders[k]
        return simplest

    cdef int add(self, int pivot, int row, int first_word) except -1:
        """The pivot has no bits before that word, since they have been eliminated."""
        cdef const uint64_t* source = &self.bits[pivot, 0]
        cdef uint64_t* target = &self.bits[row, 0]
        cdef int word, width = self.width
        for word in range(first_word, width):
            target[word] ^= source[word]
        self.sizes[row] = -1
        if target[width - 1]:
            self.record_if_violated(row)
        return 0

    cdef int record_if_violated(self, int row) except -1:
        cdef const uint64_t* words = &self.bits[row, 0]
        cdef double loss = 0
        cdef uint64_t bits, key = 0
        cdef int word
        for word in range(self.first_equation):
            bits = words[word]
            if bits:
                key = scramble(key + word) ^ bits
            while bits:
                loss += self.losses[64 * word + lowest_bit(bits)]
                if loss > MOST_LOSS:
                    return 0
                bits &= bits - 1
        cdef int inequalities = self.inequalities(row)
        if inequalities <= MOST_INEQUALITIES and key not in self.found:
            constraints = (<char*>(words + self.first_equation))[:8 * (self.width - self.first_equation)]
            self.found[key] = (loss - 1) / (BASE_SIZE + inequalities), constraints
        return 0

    cdef inline int inequalities(self, int row) noexcept:
        return self.count(row, self.first_inequality, self.width - 1)

    cdef inline int count(self, int row, int first_word, int end) noexcept:
        cdef const uint64_t* words = &self.bits[row, 0]
        cdef int word, total = 0
        for word in range(first_word, end):
            total += count_bits(words[word])
        return total

    cdef object constraints_in(self, bytes words):
        mask = np.unpackbits(np.frombuffer(words, np.uint64).astype("<u8").view(np.uint8), bitorder="little")
        inequalities = mask[64 * (self.first_inequality - self.first_equation):]
        return np.concatenate([mask[:self.equations], inequalities])[:self.bits.shape[0]].view(bool)
