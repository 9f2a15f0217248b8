"""n-th roots of the elements of any finite field."""

from __future__ import annotations

from random import Random
from typing import Any

from sage.structure.element import parent

from .. import _arguments
from .._arguments import abbreviate
from ..basics.second_thread import with_one_blas_thread
from ..evaluation.conjugates import integer_order
from ..galois.field import Field
from ..galois.radicals import nth_roots
from ..presentations import present


def nth_root(x: Any, n: int) -> Any:
    r"""
    Return a ``y`` in the field of ``x`` with ``y^n == x``, or raise ``ValueError``.

    The root depends on ``x`` and ``n`` alone. If there are at most 256, it is the first in the
    order of :func:`roots`. The order of the group is not factored.

    INPUT:

    - ``x`` -- an element of a finite field with `q` elements

    - ``n`` -- any integer. For a prime `r > 2^{36}` that divides ``n``, and `q - 1` more often than
      ``n``, the root may need a discrete logarithm of order `r`: that is refused with
      ``NotImplementedError``.

    EXAMPLES::

        sage: from sage_ffembed import nth_root
        sage: K.<a> = GF(13^40, modulus="adleman-lenstra")
        sage: nth_root((a + 1)^2, 2)
        a + 1
        sage: nth_root(a^-78, -39)^-39 == a^-78
        True
        sage: nth_root(GF(13)(2), 3)
        Traceback (most recent call last):
        ...
        ValueError: 2 has no root of order 3 in Finite Field of size 13
    """
    home, n = present(parent(x)), _arguments.integer(n, "n")
    ring, vector = home.ring, home.to_vector(x)
    if ring.is_zero(vector) or n == 0:
        # The equations y^n = 0 and y^0 = x.
        if n > 0 or ring.equal(vector, home.quotient.one()):
            return x
    else:
        found = with_one_blas_thread(lambda: nth_roots(Field(home.quotient), vector, n, Random(0)))
        if len(found):
            keys = [integer_order(ring, row) for row in home.coordinates(found)]
            return home.from_vector(found[keys.index(min(keys))])
    order = n if n.bit_length() < 1000 else f"n, of {n.bit_length()} bits,"
    raise ValueError(f"{abbreviate(x)} has no root of order {order} in {abbreviate(home.parent)}")
