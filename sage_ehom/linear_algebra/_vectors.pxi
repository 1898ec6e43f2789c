ctypedef long long number

cdef extern from *:
    ctypedef long long wide "__int128"

cdef number SMALL = 1LL << 47

cdef struct Entry:
    int index
    number value

ctypedef vector[Entry] Entries


def supports(modulus):
    """Return whether the classes that work modulo an integer can take this one."""
    return 1 < modulus < SMALL


cdef inline bint is_small(object value, number* result) except -1:
    cdef int overflow = 0
    result[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
    return not overflow and -SMALL < result[0] < SMALL


cdef inline wide least_residue(wide value, number modulus) noexcept:
    cdef number rest
    if not modulus or -modulus < 2 * value <= modulus:
        return value
    if modulus & (modulus - 1) == 0:
        rest = <number>(value & (modulus - 1))
    else:
        rest = <number>value % modulus if value == <number>value else <number>(value % modulus)
    if 2 * rest > modulus:
        return rest - modulus
    return rest + modulus if 2 * rest <= -modulus else rest


cdef object to_python(wide value):
    if value == <number>value:
        return <number>value
    return (<object><number>(value >> 62) << 62) + <number>(value & ((1LL << 62) - 1))


cdef class Labels:
    """A numbering of labels in the order of their appearance. An error can leave a number that is never used."""

    cdef dict numbers
    cdef list labels

    def __cinit__(self):
        self.numbers, self.labels = {}, []

    cdef int number(self, object label) except -1:
        cdef PyObject* known = PyDict_GetItemWithError(self.numbers, label)
        if known != NULL:
            return <object>known
        self.labels.append(label)
        self.numbers[label] = len(self.labels) - 1
        return len(self.labels) - 1

    cdef bint pack(self, dict sparse, Entries* packed) except -1:
        """Append the entries of a vector, and return whether all of them are small."""
        cdef Entry entry
        packed.reserve(packed.size() + len(sparse))
        for label, value in sparse.items():
            if not is_small(value, &entry.value):
                return False
            entry.index = self.number(label)
            packed.push_back(entry)
        return True

    cdef dict unpack(self, Entries* packed):
        cdef Entry entry
        return {self.labels[entry.index]: entry.value for entry in packed[0]}


cdef inline int accumulate(Entries* terms, number factor, Entries* touched, vector[wide]* sums) except -1:
    """Add a multiple of a vector to ``sums``, and note the places that it touches."""
    cdef Entry term
    for term in terms[0]:
        if <size_t>term.index >= sums.size():
            sums.resize(term.index + 1)
        if sums[0][term.index] == 0:
            touched.push_back(term)
        sums[0][term.index] += <wide>factor * term.value
    return 0


cdef int settle(Entries* touched, vector[wide]* sums, number modulus) except -1:
    """Move the residues of the sums into ``touched``, and leave ``sums`` zero."""
    cdef Entry term
    cdef size_t k, count = 0
    for k in range(touched.size()):
        term = touched[0][k]
        term.value = <number>least_residue(sums[0][term.index], modulus)
        sums[0][term.index] = 0
        if term.value:
            touched[0][count] = term
            count += 1
    touched.resize(count)
    return 0
