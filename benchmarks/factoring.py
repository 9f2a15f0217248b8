"""`f.factor()` on random polynomials, with `accelerate()`, without it, in FLINT and in NTL."""

import subprocess
from argparse import Namespace
from contextlib import suppress
from functools import partial
from math import inf
from pathlib import Path
from random import Random
from typing import Any

from sage_ffembed import accelerate

from .measuring import Table, Timing, in_turns, ratio, summary, time_fresh
from .polynomials import random_field, random_polynomial
from .shapes import P61, P127, P255, name_of

_SHAPES = [
    *((3, 1, 1500), (65537, 1, 2000), (P61, 1, 400), (P127, 1, 300), (P255, 1, 200)),
    (2**31 - 1, 2, 500),
    *((2**64 + 13, 2, 264), (P127, 2, 100), (P61, 6, 100), (101, 10, 150), (2, 12, 300)),
]


def _ntl_program() -> Path | None:
    """It needs a C++ compiler and NTL's headers, such as Debian's libntl-dev."""
    source = Path(__file__).with_name("ntl_factor.cpp")
    program = source.parent.parent / "build" / source.stem
    program.parent.mkdir(exist_ok=True)
    with suppress(OSError, subprocess.CalledProcessError):
        command = ["c++", "-O2", source, "-o", program, "-lntl", "-lgmp", "-pthread"]
        subprocess.run(command, check=True, capture_output=True)
        return program
    return None


def _in_ntl(program: Path, f: Any) -> Timing:
    def written(entries: Any) -> str:
        return f"[{' '.join(map(str, entries))}]"

    k = f.base_ring()
    coefficients = f if k.degree() == 1 else (written(c.polynomial()) for c in f)
    given = f"{k.characteristic()} {written(k.modulus())} {written(coefficients)}"
    seconds, count = subprocess.check_output([program], input=given, text=True).split()
    with accelerate():
        if int(count) != len(f.factor()):
            raise ArithmeticError("NTL found another number of factors")
    return Timing(float(seconds))


def _in_flint(f: Any) -> Any:
    """The same polynomial in python-flint, in its fastest class."""
    import flint  # The other modes must run on a Sage that lacks it.

    k = f.base_ring()
    p = int(k.characteristic())
    if k.degree() == 1:
        coefficients = list(map(int, f))
        if p >> 64:
            return flint.fmpz_mod_poly_ctx(p)(coefficients)
        return flint.nmod_poly(coefficients, p)
    modulus = flint.fmpz_mod_poly_ctx(p)(list(map(int, k.modulus())))
    field = flint.fq_default_ctx(modulus=modulus)
    return flint.fq_default_poly_ctx(field)([field(list(map(int, c.polynomial()))) for c in f])


def _accelerated(f: Any) -> Timing:
    def warm_up() -> None:
        accelerate()
        (f.truncate(120) + 1).factor()

    return time_fresh([lambda: f.factor()] * 3, 60, warm_up)


def main(options: Namespace) -> None:
    """Factoring random polynomials, beside Sage, FLINT and, if it is installed, NTL."""
    program, rng = None if options.no_peers else _ntl_program(), Random(options.seed)
    table = Table(p=10, m=3, degree=6, ours=9, Sage=9, ratio=6, FLINT=9, ratio_=6, NTL=9, ratio__=6)
    over_sage, over_flint, over_ntl = [], [], []
    for p, m, degree in options.shape or _SHAPES[:: 3 if options.quick else 1]:
        f = random_polynomial(random_field(p, m, options.seed), degree, rng)
        peers = [] if options.no_peers else [f, _in_flint(f)]
        contenders = [partial(_accelerated, f)]
        contenders += [partial(time_fresh, [peer.factor], 60) for peer in peers]
        contenders += [partial(_in_ntl, program, f)] if program else []
        ours, *others = [*in_turns(*contenders, slow=inf), *[Timing(None)] * 3][:4]
        cells = (cell for t in others for cell in (t if t.seconds else "-", ratio(t, ours)))
        table.row(name_of(p), m, degree, ours, *cells)
        for gains, peer, least in zip((over_sage, over_flint, over_ntl), others, (0.3, 0, 0)):
            gains += [peer.seconds / ours.seconds] if (peer.seconds or 0) > least else []
    summary("Sage over ours, where Sage takes 0.3 s", over_sage)
    summary("FLINT over ours", over_flint)
    summary("NTL over ours", over_ntl)
