cimport cython

cdef enum:
    NO_LIMIT = 1000000000  # as `upper`, or negated as `lower`: the row is open on that side


@cython.final
cdef class Row:
    # lower <= sum of weights[k] * x[arcs[k]] <= upper
    cdef const int[::1] arcs  # positions in one list of arcs; the row means nothing beside another list
    cdef const signed char[::1] weights
    cdef readonly int lower
    cdef readonly int upper
    cdef readonly object members  # of a subtour row, its set as a mask of the vertices; else None
    cdef readonly bint is_branch  # it defines a subproblem; any other row holds for every tour

    # Of a zero-half cut, how often each degree equation was subtracted to make it sparse; else None.
    cdef const int[::1] shift
    cdef readonly bint is_symmetric  # before that, each arc had the weight of its reverse

    cpdef double violation(self, const double[::1] x)
