cdef number unit_inverse(number value, number modulus) noexcept:
    """Return the inverse of a residue, or 0 if it has none."""
    cdef number a = modulus, b = value % modulus, u = 0, v = 1, quotient
    while b:
        quotient = a // b
        a, b, u, v = b, a - quotient * b, v, u - quotient * v
    return <number>least_residue(u * a, modulus) if a == 1 or a == -1 else 0


cdef bint comes_before(const Entry& left, const Entry& right) noexcept:
    return left.index < right.index


cdef struct Step:
    int row, column
    number inverse


cdef class Elimination:
    """An LU decomposition that takes only units as pivots, modulo a small positive modulus."""

    cdef readonly dict pivot_rows, remainder
    cdef readonly number modulus
    cdef bint solving
    cdef Labels rows, columns
    # By column: its entries off the pivot rows, sorted, and its multiples of the pivot vectors.
    cdef vector[Entries] entries, multipliers
    cdef vector[char] is_pivot, is_stale
    # By row: the columns that have had an entry there, the number that still do, and its step or -1.
    cdef vector[vector[int]] occurrences
    cdef vector[int] counts, step_of_row
    cdef vector[Step] steps
    # These are zero between two divisions, unless an error left them in use.
    cdef vector[wide] sums
    cdef vector[char] is_queued
    cdef bint sums_in_use

    def __init__(self, modulus, solving=True):
        self.modulus, self.solving = modulus, solving
        self.rows, self.columns = Labels(), Labels()
        self.pivot_rows, self.remainder = {}, {}

    def add_columns(self, columns):
        """Adjoin ``columns`` and eliminate until no entry of the remainder is a unit. An error leaves no column."""
        cdef bint is_done = False
        try:
            self.adjoin(columns)
            is_done = True
        finally:
            # Unlike an except clause, this runs even if there is no memory for the exception.
            if not is_done:
                self.clear()

    cdef int clear(self) except -1:
        self.entries.clear()
        self.multipliers.clear()
        self.is_pivot.clear()
        self.is_stale.clear()
        self.occurrences.clear()
        self.counts.clear()
        self.step_of_row.clear()
        self.steps.clear()
        self.pivot_rows.clear()
        self.remainder.clear()
        self.columns.numbers.clear()
        self.rows.numbers.clear()
        # Deleting a slice would allocate.
        self.columns.labels.clear()
        self.rows.labels.clear()
        return 0

    cdef int adjoin(self, columns) except -1:
        cdef priority_queue[pair[int, pair[number, int]]] queue
        cdef number ticket = 0
        cdef vector[int] changed, stale
        cdef Entry entry
        cdef int column, row, length
        for label, original in columns.items():
            column = self.columns.number(label)
            self.entries.resize(column + 1)
            self.multipliers.resize(column + 1)
            self.is_pivot.push_back(False)
            self.is_stale.push_back(True)
            stale.push_back(column)
            self.divide_into(original, &self.multipliers[column], &self.entries[column])
            sort(self.entries[column].begin(), self.entries[column].end(), comes_before)
            for entry in self.entries[column]:
                self.occurrences[entry.index].push_back(column)
                self.counts[entry.index] += 1
            queue.push((-<int>self.entries[column].size(), (ticket := ticket - 1, column)))

        while not queue.empty():
            length, column = -queue.top().first, queue.top().second.second
            queue.pop()
            if self.is_pivot[column] or <int>self.entries[column].size() != length:
                continue
            row = self.best_row(column)
            if row >= 0:
                pulse()
                self.eliminate(row, column, &changed)
                for column in changed:
                    queue.push((-<int>self.entries[column].size(), (ticket := ticket - 1, column)))
                    if not self.is_stale[column]:
                        self.is_stale[column] = True
                        stale.push_back(column)

        for column in stale:
            self.is_stale[column] = False
            if not self.is_pivot[column]:
                self.remainder[self.columns.labels[column]] = self.rows.unpack(&self.entries[column])
        return 0

    def divide(self, dict sparse):
        """Return a vector as multiples of the pivot vectors, by index, and a rest off the pivot rows."""
        cdef Entries multiples, rest
        cdef Entry entry
        self.divide_into(sparse, &multiples, &rest)
        return {entry.index: entry.value for entry in multiples}, self.rows.unpack(&rest)

    def preimage(self, dict multiples):
        """Return the combination of pivot columns that equals these multiples of the pivot vectors."""
        cdef Entries packed
        cdef Entry entry
        for entry.index, entry.value in reduced(multiples, self.modulus).items():
            packed.push_back(entry)
        return self.solve(&packed, 1)

    def kernel_vector(self, label):
        """Return a column of the remainder less the combination of pivot columns that it equals on the pivot rows."""
        return {label: 1} | self.solve(&self.multipliers[<int>self.columns.numbers[label]], -1)

    cdef int divide_into(self, dict sparse, Entries* multiples, Entries* rest) except -1:
        cdef Entries packed
        self.rows.pack(reduced(sparse, self.modulus), &packed)
        cdef size_t size = len(self.rows.labels)
        self.occurrences.resize(size)
        self.counts.resize(size)
        self.step_of_row.resize(size, -1)
        self.claim_sums()

        cdef priority_queue[int] queue
        cdef vector[int] touched
        cdef Entries* terms = &packed
        cdef Entry entry, multiple
        cdef number factor = 1
        cdef int row
        while True:
            if factor:
                for entry in terms[0]:
                    self.sums[entry.index] += <wide>factor * entry.value
                    if not self.is_queued[entry.index]:
                        self.is_queued[entry.index] = True
                        if self.step_of_row[entry.index] >= 0:
                            queue.push(-self.step_of_row[entry.index])
                        else:
                            touched.push_back(entry.index)
            if queue.empty():
                break
            multiple.index = -queue.top()
            queue.pop()
            multiple.value = self.take(self.steps[multiple.index].row)
            if multiple.value:
                multiples.push_back(multiple)
            terms, factor = &self.entries[self.steps[multiple.index].column], -multiple.value
        for row in touched:
            entry.index, entry.value = row, self.take(row)
            if entry.value:
                rest.push_back(entry)
        self.sums_in_use = False
        return 0

    cdef int claim_sums(self) except -1:
        if self.sums_in_use:
            self.sums.clear()
            self.is_queued.clear()
        self.sums.resize(self.step_of_row.size())
        self.is_queued.resize(self.step_of_row.size())
        self.sums_in_use = True
        return 0

    cdef inline number take(self, int index) noexcept:
        cdef number value = <number>least_residue(self.sums[index], self.modulus)
        self.sums[index], self.is_queued[index] = 0, False
        return value

    cdef dict solve(self, Entries* terms, number factor):
        # There are no more steps than rows, so the sums of the rows serve.
        cdef priority_queue[int] queue
        cdef Entries combination
        cdef Entry entry, found
        cdef Step step
        self.claim_sums()
        while True:
            if factor:
                for entry in terms[0]:
                    self.sums[entry.index] += <wide>factor * entry.value
                    if not self.is_queued[entry.index]:
                        self.is_queued[entry.index] = True
                        queue.push(entry.index)
            if queue.empty():
                self.sums_in_use = False
                return self.columns.unpack(&combination)
            step = self.steps[queue.top()]
            found.index = step.column
            found.value = <number>least_residue(<wide>self.take(queue.top()) * step.inverse, self.modulus)
            queue.pop()
            if found.value:
                combination.push_back(found)
            terms, factor = &self.multipliers[step.column], -found.value

    cdef int best_row(self, int column) noexcept:
        """Return the rarest row with an entry 1 or -1, or failing that with another unit, or -1."""
        cdef Entry entry
        cdef int best = -1
        for entry in self.entries[column]:
            if (entry.value == 1 or entry.value == -1) and (best < 0 or self.counts[entry.index] < self.counts[best]):
                best = entry.index
        if best >= 0:
            return best
        for entry in self.entries[column]:
            if (best < 0 or self.counts[entry.index] < self.counts[best]) and unit_inverse(entry.value, self.modulus):
                best = entry.index
        return best

    cdef int eliminate(self, int row, int column, vector[int]* changed) except -1:
        cdef Entries rest
        cdef Entry entry, multiple
        cdef Step step = Step(row, column, 0)
        for entry in self.entries[column]:
            self.counts[entry.index] -= 1
            if entry.index == row:
                step.inverse = unit_inverse(entry.value, self.modulus)
        for entry in self.entries[column]:
            if entry.index != row:
                entry.value = <number>least_residue(<wide>entry.value * step.inverse, self.modulus)
                rest.push_back(entry)
        self.is_pivot[column] = True
        multiple.index = self.step_of_row[row] = self.steps.size()
        self.steps.push_back(step)
        self.pivot_rows[self.rows.labels[row]] = multiple.index
        self.remainder.pop(self.columns.labels[column], None)

        cdef vector[int] others
        cdef Entries merged
        cdef Entries.iterator place
        cdef int other
        others.swap(self.occurrences[row])
        changed.clear()
        entry.index = row
        for other in others:
            place = lower_bound(self.entries[other].begin(), self.entries[other].end(), entry, comes_before)
            if self.is_pivot[other] or place == self.entries[other].end() or dereference(place).index != row:
                continue
            multiple.value = dereference(place).value
            self.entries[other].erase(place)
            if self.solving:
                self.multipliers[other].push_back(multiple)
            self.subtract(other, &rest, multiple.value, &merged)
            changed.push_back(other)
        if not self.solving:
            rest = Entries()
        self.entries[column].swap(rest)
        return 0

    cdef int subtract(self, int column, Entries* rest, number factor, Entries* merged) except -1:
        cdef Entries* own = &self.entries[column]
        cdef Entry entry
        cdef size_t i = 0
        cdef number old
        merged.clear()
        for entry in rest[0]:
            while i < own.size() and own[0][i].index < entry.index:
                merged.push_back(own[0][i])
                i += 1
            old = 0
            if i < own.size() and own[0][i].index == entry.index:
                old = own[0][i].value
                i += 1
            entry.value = <number>least_residue(old - <wide>factor * entry.value, self.modulus)
            if entry.value:
                merged.push_back(entry)
                if not old:
                    self.occurrences[entry.index].push_back(column)
                    self.counts[entry.index] += 1
            elif old:
                self.counts[entry.index] -= 1
        merged.insert(merged.end(), own.begin() + i, own.end())
        own.assign(merged.begin(), merged.end())
        return 0
