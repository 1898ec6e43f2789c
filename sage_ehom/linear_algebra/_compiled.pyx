# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# distutils: language=c++
"""
Compiled twins of the inner loops, with the interfaces and the results of their Python versions.

Numbers below 2^47 are machine integers, whose products are summed in 128 bits, so that no sum of
fewer than 2^32 terms overflows. A larger number sends its part of the work to Python's integers.
"""

from cpython.dict cimport PyDict_GetItemWithError
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from cython.operator cimport dereference
from libcpp.algorithm cimport lower_bound, sort
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from sage_ehom._progress import pulse

include "_vectors.pxi"
include "_tensors.pxi"
include "_lazy_matrix.pxi"
include "_elimination.pxi"
include "_skew_matrix.pxi"
