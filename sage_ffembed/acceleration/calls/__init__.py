"""The calls that are rerouted, in the order of the table. Nothing here loads NumPy."""

from ..routing import Call
from . import conjugates, curves, embeddings, factors, fields, irreducibility, moduli, radicals

CALLS: tuple[Call, ...] = (
    embeddings.AN_ELEMENT,
    embeddings.LIST,
    embeddings.AN_EMBEDDING,
    embeddings.EMBEDDINGS,
    embeddings.HOM,
    fields.EXTENSION,
    fields.SUBFIELD,
    moduli.GIVEN,
    moduli.FOUND,
    factors.ROOTS,
    factors.FACTOR,
    factors.FACTOR_IN_FLINT,
    irreducibility.OVER_EXTENSIONS,
    radicals.SQRT,
    radicals.ZETA,
    conjugates.FROBENIUS,
    conjugates.NORM,
    curves.DIVISION_FIELD,
)

#: Calls without a hook of their own: the name, the calls that do their work, and a remark.
INDIRECT: tuple[tuple[str, tuple[str, ...], str], ...] = (
    ("Hom(k, K)[i], iteration", (embeddings.LIST.name,), ""),
    ("K.subfields()", (fields.SUBFIELD.name,), ""),
    ('GF(q, modulus="random")', (moduli.FOUND.name,), ""),
    ("f.any_root(K)", (factors.ROOTS.name,), ", after Sage has found a factor"),
    ("f.splitting_field()", (factors.FACTOR.name, fields.EXTENSION.name), ""),
    ("x.nth_root(n)", (radicals.ZETA.name,), ""),
    ("E.torsion_basis(n)", (), "it gains only through the calls that it makes"),
)
