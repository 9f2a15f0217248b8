"""Polynomials with integer coefficients, as people write them. Nothing is evaluated."""

from __future__ import annotations

import re

from gmpy2 import mpz

from .._arguments import abbreviate

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TYPESET = str.maketrans(f"{_SUPERSCRIPTS}\N{MINUS SIGN}\N{EN DASH}\N{MIDDLE DOT}", "0123456789--*")
_TERM = re.compile(
    r"""
    (?P<signs> [-+\s]* )
    (?: (?P<before> [0-9]+ ) \s* (?: \* \s* (?= [^\W\d_] ) )? )?
    (?:
        (?P<letter> [^\W\d_] ) \s*
        (?: (?:\^|\*\*) \s* (?P<exponent> [0-9]+ | \(\s*[0-9]+\s*\) | \{\s*[0-9]+\s*\} ) \s* )?
        (?: \* \s* (?P<after> [0-9]+ ) \s* )?
    )?
    """,
    re.VERBOSE,
)


def parse(text: str) -> dict[int, int]:
    """The coefficients by their exponents."""
    plain = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", text).translate(_TYPESET).strip()
    terms, letters, position = dict[int, int](), set[str](), 0
    while position < len(plain) or not terms:
        term = _TERM.match(plain, position)
        assert term is not None  # all its parts are optional
        if not (term["before"] or term["letter"]) or (terms and not term["signs"].strip()):
            rest = plain[position:].strip()
            raise ValueError(
                f"cannot read {abbreviate(text)!r} as a polynomial"
                f"{f', from {abbreviate(rest, 20)!r} on' if position else ''}: "
                "write a sum of terms in one letter, such as 'x^8 + 2x - 1'"
            )
        exponent = int(mpz((term["exponent"] or "1").strip("(){} "), 10)) if term["letter"] else 0
        coefficient = int(mpz(term["before"] or "1", 10) * mpz(term["after"] or "1", 10))
        terms[exponent] = terms.get(exponent, 0) + (-1) ** term["signs"].count("-") * coefficient
        letters.update(term["letter"] or "")
        position = term.end()
    if len(letters) > 1:
        raise ValueError(
            f"{abbreviate(text)!r} has the letters {' and '.join(sorted(letters))}, "
            "and a polynomial in one variable is needed"
        )
    return terms
