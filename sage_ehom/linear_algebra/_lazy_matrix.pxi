cdef class LazyMatrix:
    """A matrix whose columns are computed when first needed, and kept: as dicts if asked for, packed if applied."""

    cdef object compute_column, modulus
    cdef number small_modulus
    cdef dict columns, positions
    cdef Labels rows
    cdef vector[Entries] packed
    cdef vector[wide] sums

    def __init__(self, compute_column, modulus=0):
        self.compute_column, self.modulus = compute_column, modulus
        if not is_small(modulus, &self.small_modulus):
            self.small_modulus = 0
        self.columns, self.positions, self.rows = {}, {}, Labels()

    cpdef dict column(self, label):
        """Return one column, which the caller must not change."""
        cdef PyObject* known = PyDict_GetItemWithError(self.columns, label)
        if known != NULL:
            return <dict>known
        position = self.positions.get(label)
        if position is None:
            column = reduced(self.compute_column(label), self.modulus)
        else:
            column = self.rows.unpack(&self.packed[<int>position])
        self.columns[label] = column
        return column

    cdef int position(self, label) except -2:
        """Return the place of the packed column, or -1 if it has a large entry."""
        cdef PyObject* known = PyDict_GetItemWithError(self.positions, label)
        if known != NULL:
            return <object>known
        cdef Entries entries
        cdef int position = -1
        column = self.columns.get(label)
        if column is None:
            column = reduced(self.compute_column(label), self.modulus)
        if self.rows.pack(column, &entries):
            position = self.packed.size()
            self.packed.push_back(entries)
        else:
            self.columns[label] = column
        self.positions[label] = position
        return position

    def apply(self, dict sparse):
        """Return the product of this matrix and a vector."""
        # Computing a column may apply this matrix again, so all are fetched before the sums are taken.
        cdef Entries terms, touched
        cdef Entry term
        cdef list large = []
        for label, factor in sparse.items():
            term.index = self.position(label)
            if term.index >= 0 and is_small(factor, &term.value):
                terms.push_back(term)
            else:
                large.append((self.column(label), factor))

        cdef vector[wide] sums = move(self.sums)
        cdef dict result = {}
        cdef wide value
        for term in terms:
            accumulate(&self.packed[term.index], term.value, &touched, &sums)
        for term in touched:
            value, sums[term.index] = least_residue(sums[term.index], self.small_modulus), 0
            if value:
                result[self.rows.labels[term.index]] = to_python(value)
        self.sums.swap(sums)
        for column, factor in large:
            add_multiple(result, column, factor)
        return result if self.small_modulus and not large else reduced(result, self.modulus)
