cdef struct Face:
    int element, target
    number value


cdef struct Summand:
    int target, moved
    number value


cdef bint has_earlier_target(const Summand& left, const Summand& right) noexcept:
    return left.target < right.target


cdef class TransferSeries:
    """
    The series of the perturbation lemma in ``borel_reduction``, modulo a small positive modulus.

    ``boundary(r)`` has the terms ``(g, s)``, and ``action(g, x)`` is what ``g`` does to the cell ``x`` there.
    """

    cdef object boundary
    cdef number modulus
    cdef Labels cells, generators
    cdef Table action, projection, homotopy
    cdef dict positions
    cdef vector[vector[Face]] faces
    cdef vector[wide] sums

    def __init__(self, boundary, action, projection, homotopy, modulus):
        self.boundary, self.modulus, self.positions = boundary, modulus, {}
        self.cells, self.generators = Labels(), Labels()
        cells = self.cells.labels
        self.action = Table(lambda g, x: action(g, cells[x]), self.cells, modulus)
        self.projection = Table(lambda _, x: projection({cells[x]: 1}), self.cells, modulus)
        self.homotopy = Table(lambda _, x: homotopy({cells[x]: 1}), self.cells, modulus)

    cdef int position(self, int generator) except -1:
        known = self.positions.get(generator)
        if known is not None:
            return known
        cdef dict terms = reduced(self.boundary(self.generators.labels[generator]), self.modulus)
        cdef vector[Face] faces
        cdef Face face
        for face.element, face.target, face.value in sorted(
            [(g, self.generators.number(s), value) for (g, s), value in terms.items()]
        ):
            faces.push_back(face)
        self.faces.push_back(faces)
        self.positions[generator] = self.faces.size() - 1
        return self.faces.size() - 1

    def __call__(self, generator, int degree, dict chain):
        """Return the projection of the series, on a generator of this degree times a chain."""
        cdef vector[int] sources
        cdef vector[Entries] parts, moved
        cdef vector[Summand] summands
        cdef Entries total, image
        cdef Summand summand
        cdef Face face
        cdef Entry entry
        cdef size_t i
        cdef int element, position, sign = 1
        cdef dict result = {}
        cdef vector[wide] sums = move(self.sums)
        sources.push_back(self.generators.number(generator))
        parts.resize(1)
        self.cells.pack(reduced(chain, self.modulus), &parts[0])
        while sources.size():
            pulse()
            moved.clear()
            summands.clear()
            for i in range(sources.size()):
                position, element = self.position(sources[i]), -1
                for face in self.faces[position]:
                    if face.element != element:
                        element = face.element
                        moved.resize(moved.size() + 1)
                        self.action.apply(element, &parts[i], &moved.back(), &sums)
                    summands.push_back(Summand(face.target, moved.size() - 1, sign * face.value))
            sort(summands.begin(), summands.end(), has_earlier_target)

            sources.clear()
            parts.clear()
            for i in range(summands.size()):
                summand = summands[i]
                accumulate(&moved[summand.moved], summand.value, &total, &sums)
                if i + 1 < summands.size() and summands[i + 1].target == summand.target:
                    continue
                settle(&total, &sums, self.modulus)
                self.projection.apply(0, &total, &image, &sums)
                target = self.generators.labels[summand.target]
                for entry in image:
                    result[target, self.cells.labels[entry.index]] = entry.value
                # A generator of degree 0 has no boundary, so its homotopy is not needed.
                if degree > 1:
                    self.homotopy.apply(0, &total, &image, &sums)
                    if image.size():
                        parts.push_back(image)
                        sources.push_back(summand.target)
                total.clear()
            # The series alternates, and the homotopy passes a generator of the next lower degree.
            sign = -1 if degree % 2 else 1
            degree -= 1
        self.sums.swap(sums)
        return result
