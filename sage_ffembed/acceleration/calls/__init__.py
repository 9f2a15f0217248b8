"""The calls that are rerouted, in the order of the table."""

from ..routing import Call
from . import (
    an_embedding,
    division_field,
    embeddings,
    extension,
    factor,
    frobenius,
    hom,
    homset,
    irreducibility,
    irreducible_element,
    is_irreducible,
    norm,
    roots,
    sqrt,
    subfield,
    zeta,
)

CALLS: tuple[Call, ...] = (
    homset.AN_ELEMENT,
    homset.LIST,
    an_embedding.CALL,
    embeddings.CALL,
    hom.CALL,
    extension.CALL,
    subfield.CALL,
    irreducibility.CALL,
    irreducible_element.CALL,
    roots.CALL,
    factor.CALL,
    factor.IN_FLINT,
    is_irreducible.CALL,
    sqrt.CALL,
    norm.CALL,
    zeta.CALL,
    frobenius.CALL,
    division_field.CALL,
)

#: Calls without a hook of their own: the name, the calls that do their work, and a remark.
INDIRECT: tuple[tuple[str, tuple[str, ...], str], ...] = (
    ("Hom(k, K)[i], iteration", (homset.LIST.name,), ""),
    ("K.subfields()", (subfield.CALL.name,), ""),
    ('GF(q, modulus="random")', (irreducible_element.CALL.name,), ""),
    ("f.any_root(K)", (roots.CALL.name,), ", after Sage has found a factor"),
    ("f.splitting_field()", (factor.CALL.name, extension.CALL.name), ""),
    ("x.nth_root(n)", (zeta.CALL.name,), ""),
    ("E.torsion_basis(n)", (), "it gains only through the calls that it makes"),
)
