cdef int extend_words(dict words, list choices, list word, Py_ssize_t place, coefficient, number slack) except -1:
    if place == len(choices):
        words[tuple(word)] = coefficient
        return 0
    cdef number gain
    for letter, value, gain in <list>choices[place]:
        if gain <= slack:
            word[place] = letter
            extend_words(words, choices, word, place + 1, coefficient * value, slack - gain)
    return 0


def light_words(list choices, number slack):
    """Return the words with one of the ``choices`` in each place that gain at most ``slack`` in weight."""
    cdef dict words = {}
    extend_words(words, choices, [None] * len(choices), 0, 1, slack)
    return words
