cdef struct Step:
    int row, column
    number inverse


cdef class Elimination:
    """
    An LU decomposition that takes only units as pivots, modulo a small positive modulus.

    Its pivots need not be those of the Python version, because a column meets the earlier ones only in its turn.
    A pivot vector is a column as its turn left it.
    """

    cdef readonly dict pivot_rows, remainder
    cdef readonly number modulus
    cdef bint solving
    cdef Labels rows, columns
    # By column: its entries, and the multiples of the pivot vectors that it has lost.
    cdef vector[Entries] entries, multipliers
    # By row: the number of columns of the remainder with an entry there, and its step or -1.
    cdef vector[int] counts, step_of_row
    cdef vector[Step] steps
    cdef vector[wide] sums

    def __init__(self, modulus, solving=True):
        self.modulus, self.solving = modulus, solving
        self.rows, self.columns = Labels(), Labels()
        self.pivot_rows, self.remainder = {}, {}

    def add_columns(self, columns):
        """Adjoin the ``columns`` whose labels are new, and eliminate until no entry of the remainder is a unit."""
        cdef size_t column
        for label, original in columns.items():
            column = self.columns.number(label)
            if column >= self.entries.size():
                self.remainder[label] = None
                self.multipliers.resize(column + 1)
                self.entries.resize(column)
                self.entries.push_back(self.packed(original))
                self.count(column, 1)
        while self.find_pivots():
            pass
        for label in self.remainder:
            self.remainder[label] = self.rows.unpack(&self.entries[self.columns.number(label)])

    def divide(self, dict sparse):
        """Return a vector as multiples of the pivot vectors, by index, and a rest off the pivot rows."""
        cdef Entries multiples, rest, terms = self.packed(sparse)
        self.substitute(&terms, &multiples, &rest)
        return {entry.index: entry.value for entry in multiples}, self.rows.unpack(&rest)

    def preimage(self, dict multiples):
        """Return the combination of pivot columns that equals these multiples of the pivot vectors."""
        cdef Entries terms, found
        for index, value in reduced(multiples, self.modulus).items():
            terms.push_back(Entry(index, value))
        self.substitute(&terms, &found, NULL)
        return {self.columns.labels[self.steps[entry.index].column]: entry.value for entry in found}

    def kernel_vector(self, label):
        """Return a column of the remainder less the combination of pivot columns that it equals on the pivot rows."""
        cdef Entries* lost = &self.multipliers[<int>self.columns.numbers[label]]
        return {label: 1} | self.preimage({entry.index: -entry.value for entry in lost[0]})

    cdef Entries packed(self, dict sparse) except *:
        cdef Entries entries
        self.rows.pack(reduced(sparse, self.modulus), &entries)
        self.counts.resize(len(self.rows.labels))
        self.step_of_row.resize(len(self.rows.labels), -1)
        return move(entries)

    cdef void count(self, int column, int change) noexcept:
        for entry in self.entries[column]:
            self.counts[entry.index] += change

    cdef bint find_pivots(self) except -1:
        """Give the columns of the remainder their turns, the shortest first. Return whether one became a pivot."""
        cdef priority_queue[pair[int, pair[number, int]]] queue
        cdef Entries multiples, rest
        cdef number ticket = 0
        cdef int column, size = len(self.remainder)
        for column in map(self.columns.numbers.get, self.remainder):
            queue.push((-<int>self.entries[column].size(), (ticket := ticket - 1, column)))
        while not queue.empty():
            pulse()
            column = queue.top().second.second
            queue.pop()
            self.substitute(&self.entries[column], &multiples, &rest)
            if self.solving:
                self.multipliers[column].insert(self.multipliers[column].end(), multiples.begin(), multiples.end())
            self.count(column, -1)
            self.entries[column].swap(rest)
            self.count(column, 1)
            # Now ``rest`` is the former column. One that has grown waits for another turn.
            if self.entries[column].size() > rest.size():
                queue.push((-<int>self.entries[column].size(), (ticket := ticket - 1, column)))
            else:
                self.try_pivot(column)
        return len(self.remainder) < size

    cdef int try_pivot(self, int column) except -1:
        """Pivot on the rarest row with an entry 1 or -1, or failing that with another unit, if there is one."""
        cdef Entry best = Entry(0, 0)
        cdef number cost, least = 2 * SMALL
        for entry in self.entries[column]:
            cost = self.counts[entry.index] + (0 if entry.value == 1 or entry.value == -1 else SMALL)
            is_better = cost < least or (cost == least and entry.index < best.index)
            if is_better and (cost < SMALL or gcd(entry.value, self.modulus) == 1):
                best, least = entry, cost
        if best.value:
            step = Step(best.index, column, pow(<object>best.value, -1, self.modulus))
            self.steps.resize(len(self.pivot_rows) + 1)
            self.pivot_rows[self.rows.labels[step.row]] = self.steps.size() - 1
            self.steps[self.steps.size() - 1], self.step_of_row[step.row] = step, self.steps.size() - 1
            self.count(column, -1)
            del self.remainder[self.columns.labels[column]]
        return 0

    cdef int substitute(self, Entries* terms, Entries* multiples, Entries* rest) except -1:
        """Divide by the pivot vectors, the first one first. With no ``rest``, go back from those to their columns."""
        cdef priority_queue[int] queue
        cdef Entries touched, others
        cdef vector[wide] sums = move(self.sums)
        cdef Step step
        cdef int index, place
        cdef number factor, unit
        multiples.clear()
        accumulate(terms, 1, &touched, &sums)
        while True:
            for entry in touched:
                if not rest:
                    queue.push(entry.index)
                elif self.step_of_row[entry.index] >= 0:
                    queue.push(-self.step_of_row[entry.index])
                else:
                    others.push_back(entry)
            touched.clear()
            if queue.empty():
                break
            index = abs(queue.top())
            queue.pop()
            step = self.steps[index]
            if rest:
                place, unit, terms = step.row, step.inverse, &self.entries[step.column]
            else:
                place, unit, terms = index, 1, &self.multipliers[step.column]
            if factor := <number>least_residue(least_residue(sums[place], self.modulus) * unit, self.modulus):
                multiples.push_back(Entry(index, factor))
                accumulate(terms, -factor, &touched, &sums)
            sums[place] = 0
        settle(&others, &sums, self.modulus)
        self.sums.swap(sums)
        if rest:
            rest.swap(others)
        return 0
