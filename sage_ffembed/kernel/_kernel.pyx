# cython: language_level=3, cdivision=True, auto_pickle=False, binding=False
# cython: emit_code_comments=False, optimize.unpack_method_calls=False
"""The compiled kernel: checked entry points to the C code, which has a folder for each method.

It reaches NumPy through the buffer protocol alone, so one build serves every Sage.
Loops run without the GIL, and come back every few milliseconds to look for signals.
"""

cimport cython
from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_IsContiguous, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_XDECREF, Py_XINCREF, PyObject
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcmp, memcpy, memmove, memset

from math import log, prod

import numpy

include "declarations.pxi"


cdef const ff_loops *loops_of(name):
    if name == "avx512":
        return ff_avx512_loops()
    if name == "avx2":
        return ff_avx2_loops()
    return ff_neon_loops() if name == "neon" else ff_portable_loops()


SMALL_LIMIT = FF_SMALL_LIMIT
#: The instruction sets that this processor has, from the slowest to the fastest.
INSTRUCTION_SETS = tuple([
    name for name in ("portable", "neon", "avx2", "avx512") if loops_of(name) != NULL
])
#: The largest p for each of them.
MOST_BITS = {name: 64 * (FF_MAX_LIMBS if name == "avx512" else FF_PLAIN_LIMBS) for name in INSTRUCTION_SETS}

cdef object empty = numpy.empty, zeros = numpy.zeros
cdef object ndarray = numpy.ndarray, SINGLE = numpy.dtype("f4"), FLOAT = numpy.dtype("f8"), WORD = numpy.dtype("u8")

include "signals.pxi"


@cython.final
@cython.freelist(16)
cdef class Rows:
    """A contiguous NumPy array, seen as `count` rows along its last axis."""

    cdef object array
    cdef Py_buffer buffer
    cdef char *data
    cdef size_t count, length, size, stride

    def __dealloc__(self):
        PyBuffer_Release(&self.buffer)

    cdef inline char *row(self, size_t index) noexcept nogil:
        return self.data + index * self.stride

    cdef tuple shape(self, size_t length):
        """The same shape, with rows of another length."""
        if self.buffer.ndim == 1:
            return (length,)
        return self.array.shape[:-1] + (length,)


cdef contiguous_copy(array):
    """A large transpose takes seconds, so it goes in strips with checkpoints between."""
    if array.size <= 1 << 20:
        return array.copy()
    out, strip = empty(array.shape, array.dtype), 1 + (len(array) << 20) // array.size
    for first in range(0, len(array), strip):
        checkpoint()
        out[first:first + strip] = array[first:first + strip]
    return out


cdef Rows view(array, dtype):
    if type(array) is not ndarray or ((found := array.dtype) is not dtype and found != dtype):
        raise TypeError(f"expected a NumPy array of {dtype}")
    cdef Rows rows = Rows.__new__(Rows)
    PyObject_GetBuffer(array, &rows.buffer, PyBUF_STRIDES)
    if not PyBuffer_IsContiguous(&rows.buffer, c"C"):
        return view(contiguous_copy(array), dtype)
    if rows.buffer.ndim == 0:
        raise ValueError("expected an array with at least one axis")
    if rows.buffer.len and rows.buffer.itemsize > 1 and <size_t>rows.buffer.buf % 8:
        return view(array.copy(), dtype)
    rows.array, rows.data = array, <char *>rows.buffer.buf
    rows.length, rows.count = rows.buffer.shape[rows.buffer.ndim - 1], 1
    cdef int axis
    for axis in range(rows.buffer.ndim - 1):
        rows.count *= rows.buffer.shape[axis]
    rows.size, rows.stride = rows.count * rows.length, rows.length * rows.buffer.itemsize
    return rows


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Memory:
    """Scratch space, aligned to a cache line."""

    cdef void *block
    cdef Rows owner  # in place of the block, if it is large
    cdef char *data

    def __dealloc__(self):
        free(self.block)


# From this size on, NumPy asks Linux for huge pages. That gains 1.2x at 842 bits in degree 195.
cdef size_t LARGE_BYTES = 1 << 22


cdef Memory allocate(size_t size):
    cdef Memory memory = Memory.__new__(Memory)
    cdef char *start
    if LARGE_BYTES <= size < <size_t>1 << 62:  # Beyond, NumPy would raise a ValueError.
        memory.owner = view(empty(size // 8 + 9, WORD), WORD)
        start = memory.owner.data
    else:
        memory.block = start = <char *>malloc(size + 64)
    if start == NULL:
        raise MemoryError(f"could not allocate {size} bytes")
    memory.data = start + (64 - <size_t>start % 64)
    return memory


include "residues/ring.pxi"
include "residues/euclid.pxi"
include "residues/coprime.pxi"
include "residues/few_roots.pxi"
include "binary/euclid.pxi"
include "ntt/ntt.pxi"
include "matrices/row_map.pxi"
include "rns/tables.pxi"
include "rns/rns.pxi"
include "modulus/modulus.pxi"
include "modulus/power.pxi"
include "modulus/fixed_powers.pxi"
include "modulus/fixed_sums.pxi"
include "modulus/steps.pxi"
include "modulus/bilinear.pxi"
include "fft/modulus.pxi"
include "rns/modulus.pxi"
include "rns/graeffe.pxi"
include "rns/euclid.pxi"
include "matrices/integer_matrix.pxi"
include "matrices/float_rows.pxi"
include "matrices/bit_rows.pxi"
include "over_k/kronecker.pxi"
include "over_k/modulus.pxi"
include "over_k/coordinates.pxi"
include "over_k/euclid.pxi"
