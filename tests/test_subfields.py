"""A subfield has the right Frobenius, whether it inherits it or finds its own."""

from random import Random

import pytest
from fields import P64, P127, field

from sage_ffembed.galois.field import Field
from sage_ffembed.galois.subfields import subfield
from sage_ffembed.presentations import present


@pytest.mark.parametrize("p", [2, 101, P64, P127])
@pytest.mark.parametrize("m", [2, 3, 4, 6])
def test_the_frobenius_of_a_subfield(p, m):
    K = present(field(p, 12, "b"))
    above = Field(K.quotient)
    basis = subfield(above, m, Random(0))
    below = above.restricted(basis)
    for exponent in range(m):
        generator, image = (
            K.from_vector(basis.lift(below.frobenius_image(e))) for e in (0, exponent)
        )
        assert image == generator ** (p**exponent)
