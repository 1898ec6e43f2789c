cdef class Table:
    """The packed values of a function of two numbers, computed when first needed."""

    cdef object compute
    cdef Labels cells
    cdef number modulus
    cdef vector[vector[int]] positions
    cdef vector[Entries] values

    def __cinit__(self, compute, Labels cells, number modulus):
        self.compute, self.cells, self.modulus = compute, cells, modulus
        self.values.resize(1)

    cdef inline int position(self, int i, int j) except -1:
        if <size_t>i < self.positions.size() and <size_t>j < self.positions[i].size() and self.positions[i][j] >= 0:
            return self.positions[i][j]
        return self.fill(i, j)

    cdef int fill(self, int i, int j) except -1:
        cdef Entries entries
        self.cells.pack(reduced(self.compute(i, j), self.modulus), &entries)
        if <size_t>i >= self.positions.size():
            self.positions.resize(i + 1)
        if <size_t>j >= self.positions[i].size():
            self.positions[i].resize(j + 1, -1)
        if entries.size():
            self.values.push_back(entries)
        self.positions[i][j] = self.values.size() - 1 if entries.size() else 0
        return self.positions[i][j]

    cdef int apply(self, int i, Entries* source, Entries* image, vector[wide]* sums) except -1:
        """Set ``image`` to the linear extension, in the second argument, on ``source``."""
        cdef Entry entry
        cdef int position
        image.clear()
        for entry in source[0]:
            position = self.position(i, entry.index)
            accumulate(&self.values[position], entry.value, image, sums)
        return settle(image, sums, self.modulus)
