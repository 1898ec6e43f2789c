cdef struct SkewTerm:
    int h, b, y
    number value


cdef class SkewMatrix:
    """
    ``Algebra.linear_map`` for a crossed product, modulo a small positive modulus.

    ``pull(h + stride * g, a)`` is the cell ``a`` once it has passed ``h``, and ``product`` multiplies two cells.
    """

    cdef object compute_column, degree
    cdef number modulus
    cdef int order, stride
    cdef bint is_odd
    cdef list group_rows
    cdef Labels cells, generators
    cdef Table action, product
    cdef dict positions
    cdef vector[vector[SkewTerm]] columns
    # A cell's place among the cells of its degree, and the cells of each degree.
    cdef vector[int] degrees, places
    cdef vector[vector[int]] by_degree
    # Never cleared: an entry counts only if the block that it names has its key.
    cdef vector[unsigned int] block_of_key

    def __init__(self, compute_column, group_rows, pull, product, degree, modulus, is_odd=True, stride=0):
        if stride * len(group_rows) >= 2**31:
            raise OverflowError("the group is too large for a table of its cocycle")
        self.is_odd, self.stride = is_odd, stride
        self.compute_column, self.degree, self.modulus = compute_column, degree, modulus
        self.group_rows, self.order = list(group_rows), len(group_rows)
        self.cells, self.generators, self.positions = Labels(), Labels(), {}
        cells = self.cells.labels
        self.action = Table(lambda h, a: pull(h, cells[a]), self.cells, modulus)
        self.product = Table(lambda b, a: product(cells[a], cells[b]), self.cells, modulus)

    cdef int position(self, generator) except -1:
        known = self.positions.get(generator)
        if known is not None:
            return known
        cdef list terms = [
            (h, self.cells.number(b), self.generators.number(y), value)
            for ((h, b), y), value in reduced(self.compute_column(generator), self.modulus).items()
        ]
        terms.sort()
        cdef vector[SkewTerm] column
        cdef SkewTerm term
        column.reserve(len(terms))
        for term.h, term.b, term.y, term.value in terms:
            column.push_back(term)
        self.columns.push_back(column)
        self.positions[generator] = self.columns.size() - 1
        return self.columns.size() - 1

    cdef int place_cells(self) except -1:
        cdef int cell, degree
        while self.places.size() < <size_t>len(self.cells.labels):
            cell = self.places.size()
            degree = self.degree(self.cells.labels[cell])
            if <size_t>degree >= self.by_degree.size():
                self.by_degree.resize(degree + 1)
            self.degrees.resize(cell + 1, degree)
            self.by_degree[degree].push_back(cell)
            self.places.push_back(self.by_degree[degree].size() - 1)
        return 0

    def apply(self, dict sparse):
        """Return the image of a homogeneous vector."""
        # Computing a column may apply this matrix again, so all are fetched before any block is made.
        cdef dict parts = {}
        for ((g, a), x), value in reduced(sparse, self.modulus).items():
            parts.setdefault((self.position(x), g), {})[a] = value

        # One block of sums for each generator and group element that occurs. Its cells have one degree.
        cdef vector[vector[wide]] blocks
        cdef vector[int] block_degrees
        cdef vector[size_t] keys
        cdef size_t own
        self.block_of_key.resize(len(self.generators.labels) * self.order)
        cdef vector[wide] scratch
        cdef vector[wide]* block
        cdef Entries part, pulled, product
        cdef SkewTerm term
        cdef size_t i, k, width = 0
        cdef int column, element, h, b, gh = 0, degree = 0, sign
        for (column, element), terms in parts.items():
            pulse()
            part.clear()
            self.cells.pack(terms, &part)
            self.place_cells()
            h = b = -1
            sign = -1 if self.is_odd and self.degrees[part[0].index] % 2 else 1
            for term in self.columns[column]:
                if term.h != h:
                    h, b = term.h, -1
                    gh = self.group_rows[element][h]
                    self.action.apply(h + self.stride * element, &part, &pulled, &scratch)
                if term.b != b:
                    b = term.b
                    self.product.apply(b, &pulled, &product, &scratch)
                    if product.size():
                        self.place_cells()
                        degree = self.degrees[product[0].index]
                        width = self.by_degree[degree].size()
                        for k in range(product.size()):
                            product[k].index = self.places[product[k].index]
                            product[k].value *= sign
                if product.size():
                    own = <size_t>term.y * self.order + gh
                    k = self.block_of_key[own]
                    if k >= keys.size() or keys[k] != own:
                        k = self.block_of_key[own] = keys.size()
                        keys.push_back(own)
                        blocks.resize(k + 1)
                        block_degrees.push_back(0)
                    block = &blocks[k]
                    if block.size() < width:
                        block.resize(width)
                        block_degrees[k] = degree
                    for entry in product:
                        block[0][entry.index] += <wide>term.value * entry.value

        cdef dict result = {}
        cdef number total
        for i in range(blocks.size()):
            for k in range(blocks[i].size()):
                if blocks[i][k]:
                    total = <number>least_residue(blocks[i][k], self.modulus)
                    if total:
                        cell = self.cells.labels[self.by_degree[block_degrees[i]][k]]
                        result[(keys[i] % self.order, cell), self.generators.labels[keys[i] // self.order]] = total
        return result
