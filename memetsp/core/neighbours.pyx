"""Each vertex's most promising successors, and the reduced costs by which moves are judged."""

cimport cython

import numpy as np

from memetsp.core.matrix cimport priced_row
from memetsp.core.search cimport order_of as order_in_own_numbers
from memetsp.core.shortlist cimport shortlist


@cython.final
cdef class Neighbours:
    def __init__(self, Search search, node_t width):
        self.search, self.matrix, self.n = search, search.matrix, search.n
        self.width = max(1, min(width, self.n - 1))
        self.row_price, self.column_price = search.arena.costs(self.n), search.arena.costs_of(self.n, 0)
        self.heads = search.arena.nodes(self.n * self.width)
        self.reduced = search.arena.costs(self.n * self.width)

    def lower_bound(self):
        """What a tour would cost if each of its arcs had the reduced cost 0."""
        return self.offset

    def of(self, node_t vertex):
        return list(self.heads[vertex * self.width:(vertex + 1) * self.width])

    def renumber(self, Numbering numbering):
        """Go by other numbers from now on. No tour may be on these lists yet."""
        original, number = np.asarray(numbering.original), np.asarray(numbering.number)
        self.numbering, self.matrix = numbering, numbering.matrix
        self.row_price, self.column_price = rows(self.row_price, original), rows(self.column_price, original)
        self.heads, self.reduced = number[rows(self.heads, original)], rows(self.reduced, original)
        if self.has_odds:
            self.odds = rows(self.odds, original)

    cdef list order_of(self, const node_t* succ):
        cdef list order = order_in_own_numbers(succ, self.n)
        cdef node_t v
        return order if self.numbering is None else [self.numbering.original[v] for v in order]

    cdef bint fill(self):
        cdef cost_t[::1] row = self.search.arena.costs(self.n)
        cdef node_t tail, slot, first
        with nogil:
            for tail in range(self.n):
                if tail & 15 == 15 and self.search.must_stop():
                    return False
                first = tail * self.width
                priced_row(self.matrix, tail, 0, &self.column_price[0], &row[0])
                shortlist(&row[0], self.n, tail, self.width, &self.heads[first], &self.reduced[first])
                self.row_price[tail] = self.reduced[first]
                self.offset += self.row_price[tail] + self.column_price[tail]
                for slot in range(first, first + self.width):
                    self.reduced[slot] -= self.row_price[tail]
        return True

    cdef void admit(self, node_t tail, const node_t* wanted, node_t count) noexcept nogil:
        """Make room in a list for the wanted successors by dropping the last of the others."""
        cdef node_t first = tail * self.width, last = first + self.width - 1, k, slot
        cdef cost_t value
        for k in range(count):
            if holds(&self.heads[first], self.width, wanted[k]):
                continue
            slot, value = last, reduced_cost(self, tail, wanted[k])
            while holds(wanted, count, self.heads[slot]):
                slot -= 1
            while slot < last and self.reduced[slot + 1] < value:
                self.heads[slot], self.reduced[slot] = self.heads[slot + 1], self.reduced[slot + 1]
                slot += 1
            self.heads[slot], self.reduced[slot] = wanted[k], value


cdef object rows(object values, object order):
    """An array of as many values for each vertex, with the vertices in this order."""
    return np.asarray(values).reshape(len(order), -1)[order].ravel()


cdef inline bint holds(const node_t* heads, node_t count, node_t head) noexcept nogil:
    cdef node_t k
    for k in range(count):
        if heads[k] == head:
            return True
    return False
