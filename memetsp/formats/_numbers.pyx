"""Scan decimal numbers from text straight into one array."""

cimport cython
from libc.math cimport INFINITY, NAN, fabs, floor, isnan
from libc.stdint cimport INT64_MAX, INT64_MIN, int64_t, uint64_t

import numpy as np


cdef extern from "Python.h":
    double PyOS_string_to_double(const char *text, char **end, void *overflow) except? -1.0

# What stands for inf and nan while the array holds integers.
MISSING = INT64_MIN
UNKNOWN = INT64_MIN + 1

cdef enum:
    LONGEST = 400  # characters in a number; 1e308 written out has 309
    UINT64_DIGITS = 19  # so many always fit
    EXACT_DIGITS = 15  # so many are exact in a double
    EXACT_POWER = 22  # the highest power of ten that is exact in a double
    EXPONENT_DIGITS = 4

cdef double MAX_WHOLE_REAL = 9.2e18  # just below 2**63
cdef double[EXACT_POWER + 1] POWERS_OF_TEN
POWERS_OF_TEN[:] = [float(10 ** power) for power in map(int, range(EXACT_POWER + 1))]


cdef inline bint is_digit(unsigned char c) noexcept:
    return c"0" <= c <= c"9"


cdef inline unsigned char lower(unsigned char letter) noexcept:
    return letter | 32


cdef inline void set_real(Number *number, double value) noexcept:
    number.real = value
    number.is_whole = fabs(value) < MAX_WHOLE_REAL and floor(value) == value
    if number.is_whole:
        number.whole = <int64_t>value


cdef inline Py_ssize_t parse(Text text, Py_ssize_t start, unsigned char decimal, Number *number) except -1:
    """Read the number at `start` and return where it ends: `start` if there is none."""
    cdef Py_ssize_t i = start, size = text.shape[0], digits = 0, first
    cdef uint64_t mantissa = 0  # wraps beyond UINT64_DIGITS, where it is not used
    cdef int exponent = 0, written = 0, direction = 1
    cdef bint negative = i < size and text[i] == c"-"
    cdef char[LONGEST + 1] copy
    cdef double value

    if i < size and (negative or text[i] == c"+"):
        i += 1
    while i < size and is_digit(text[i]):
        mantissa = 10 * mantissa + (text[i] - c"0")
        digits += 1
        i += 1
    if decimal and i < size and text[i] == decimal:
        i += 1
        while i < size and is_digit(text[i]):
            mantissa = 10 * mantissa + (text[i] - c"0")
            digits += 1
            exponent -= 1
            i += 1
    if digits == 0:
        if i == start and i + 3 <= size:
            if lower(text[i]) == c"i" and lower(text[i + 1]) == c"n" and lower(text[i + 2]) == c"f":
                set_real(number, INFINITY)
                return i + 3
        return start
    if i + 1 < size and lower(text[i]) == c"e":
        i += 1
        if text[i] == c"-" or text[i] == c"+":
            direction = -1 if text[i] == c"-" else 1
            i += 1
        first = i
        while i < size and is_digit(text[i]) and i < first + EXPONENT_DIGITS:
            written = 10 * written + (text[i] - c"0")
            i += 1
        if i == first:
            return start
        exponent += direction * written
    if i - start > LONGEST:
        return start

    if exponent == 0 and digits <= UINT64_DIGITS and mantissa <= <uint64_t>INT64_MAX - negative:
        number.is_whole = True
        number.whole = -<int64_t>mantissa if negative else <int64_t>mantissa
    elif digits <= EXACT_DIGITS and -EXACT_POWER <= exponent <= EXACT_POWER:
        # Both operands are exact, so one operation rounds correctly (Clinger, 1990).
        value = <double>mantissa
        value = value / POWERS_OF_TEN[-exponent] if exponent < 0 else value * POWERS_OF_TEN[exponent]
        set_real(number, -value if negative else value)
    else:
        for first in range(start, i):
            copy[first - start] = c"." if text[first] == decimal else text[first]
        copy[i - start] = 0
        value = PyOS_string_to_double(copy, NULL, NULL)
        if fabs(value) == INFINITY:
            return start
        set_real(number, value)
    return i


cdef Py_ssize_t end_of_cell(Text text, Py_ssize_t i, unsigned char delimiter) noexcept:
    cdef Py_ssize_t size = text.shape[0]
    while i < size and text[i] == c'"':  # a doubled quote closes and opens again
        i += 1
        while i < size and text[i] != c'"':
            i += 1
        i = min(i + 1, size)
    while i < size and text[i] != delimiter and not (delimiter == c" " and is_space(text[i])):
        i += 1
    return i


cdef inline Py_ssize_t scan_cell(Text line, Py_ssize_t start, unsigned char delimiter, unsigned char decimal,
                                 Number *number) except -1:
    """Read the cell at `start` and return where it ends: `start` if it is not a number, quoted or bare."""
    cdef Py_ssize_t size = line.shape[0]
    cdef bint is_quoted = start < size and line[start] == c'"'
    cdef Py_ssize_t first = start + is_quoted
    cdef Py_ssize_t end = parse(line, first, decimal if is_quoted or decimal != delimiter else 0, number)
    if end == first or (is_quoted and (end == size or line[end] != c'"')):
        return start
    end += is_quoted
    if delimiter != c" ":
        end = skip_padding(line, end, delimiter)
    if end == size or line[end] == delimiter or (delimiter == c" " and is_space(line[end])):
        return end
    return start


cdef Py_ssize_t parse_cell(Text line, Py_ssize_t start, unsigned char delimiter, unsigned char decimal,
                           Number *number) except -1:
    """`scan_cell` for other modules, which cannot inline it."""
    return scan_cell(line, start, delimiter, decimal, number)


cdef int from_object(object value, Number *number) except -1:
    if isinstance(value, int) and UNKNOWN < value <= INT64_MAX:
        number.is_whole = True
        number.whole = value
    else:
        set_real(number, value)
    return 0


@cython.final
cdef class Numbers:
    """An array that holds int64 until the first fraction turns it, in place, to float64."""

    def __init__(self, Py_ssize_t capacity):
        self.allocate(capacity)
        self.is_whole = True

    def array(self):
        """The numbers so far, not copied."""
        return self.slots[:self.count].view(np.int64 if self.is_whole else np.float64)

    def put(self, Py_ssize_t index, value):
        """Replace one number."""
        cdef Number number
        if not 0 <= index < self.count:
            raise IndexError(index)
        from_object(value, &number)
        self.store(index, &number)

    def extend(self, Py_ssize_t count):
        """Append `count` unknown numbers."""
        if not 0 <= count <= self.wholes.shape[0] - self.count:
            raise IndexError(count)
        self.count += count
        self.array()[self.count - count:] = UNKNOWN if self.is_whole else NAN

    def scan_words(self, Text text, Py_ssize_t position):
        """Append numbers parted by white space while they fit. Return where the first word left begins."""
        cdef Py_ssize_t end, size = text.shape[0]
        cdef Number number
        while True:
            position = skip_padding(text, position, c" ")
            if position >= size or self.count == self.wholes.shape[0]:
                return position
            end = parse(text, position, c".", &number)
            if end == position or (end < size and not is_space(text[end])):
                return position
            self.store(self.count, &number)
            self.count += 1
            position = end

    def scan_cells(self, Text line, unsigned char delimiter, unsigned char decimal, Py_ssize_t skip,
                   Py_ssize_t width):
        """Append `width` numbers from a table's line, beginning at cell `skip`. Blank cells stay unknown.

        Return the count of cells, and as (column, text) column 0 and each other cell that was left unread.
        A `delimiter` of space means any run of white space. With a `decimal` of 0 fractions are left unread.
        """
        cdef Py_ssize_t size = line.shape[0], base = self.count, column = -skip, start = 0, end
        cdef Number number
        cdef list unread = []
        self.extend(width)
        while True:
            start = skip_padding(line, start, delimiter)
            if start == size and delimiter == c" ":
                return column, unread
            end = scan_cell(line, start, delimiter, decimal, &number)
            if end > start and 0 < column < width:
                self.store(base + column, &number)
            else:
                end = end_of_cell(line, start, delimiter)
                if end > start:
                    unread.append((column, (<const char *>&line[start])[:end - start]))
            column += 1
            if end == size:
                return column, unread
            start = end + 1

    def take_cells(self, list cells, Py_ssize_t skip, Py_ssize_t width):
        """`scan_cells` for cells that are already numbers or text. Return those left unread."""
        cdef Py_ssize_t base = self.count, column = -skip
        cdef Number number
        cdef list unread = []
        self.extend(width)
        for cell in cells:
            if 0 < column < width and not isinstance(cell, str):
                from_object(cell, &number)
                self.store(base + column, &number)
            elif cell != "":
                unread.append((column, cell))
            column += 1
        return unread

    cdef int allocate(self, Py_ssize_t capacity) except -1:
        slots = np.empty(capacity, np.int64)
        if self.count:
            slots[:self.count] = self.slots[:self.count]
        self.slots = slots
        self.wholes = slots
        self.reals = slots.view(np.float64)
        return 0

    cdef int append(self, const Number *number) except -1:
        """Unlike the scanners, this makes room where there is none."""
        if self.count == self.wholes.shape[0]:
            self.allocate(2 * self.count + 1)
        self.store(self.count, number)
        self.count += 1
        return 0

    cdef inline void store(self, Py_ssize_t index, const Number *number) noexcept:
        if self.is_whole:
            if number.is_whole:
                self.wholes[index] = number.whole
                return
            if number.real == INFINITY or isnan(number.real):
                self.wholes[index] = INT64_MIN + (number.real != INFINITY)
                return
            self.turn_real()
        self.reals[index] = <double>number.whole if number.is_whole else number.real

    cdef void turn_real(self) noexcept:
        cdef Py_ssize_t i
        cdef int64_t value
        for i in range(self.count):
            value = self.wholes[i]
            if value > INT64_MIN + 1:
                self.reals[i] = <double>value
            else:
                self.reals[i] = INFINITY if value == INT64_MIN else NAN
        self.is_whole = False
