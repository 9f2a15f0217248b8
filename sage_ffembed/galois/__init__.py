"""Frobenius powers, subfields, minimal polynomials, cyclotomic fields, roots and factors."""
