"""`f.factor()` on random polynomials, with `accelerate()`, without it, and in the system's NTL."""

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
    *((3, 1, 1500), (65537, 1, 2000), (P61, 1, 400), (P255, 1, 200), (2**31 - 1, 2, 500)),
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


def _accelerated(f: Any) -> Timing:
    def warm_up() -> None:
        accelerate()
        (f.truncate(120) + 1).factor()

    return time_fresh([lambda: f.factor()] * 3, 60, warm_up)


def main(options: Namespace) -> None:
    """Factoring random polynomials, beside Sage and, if it is installed, NTL."""
    program, rng = None if options.no_peers else _ntl_program(), Random(options.seed)
    table = Table(p=10, m=3, degree=6, ours=9, Sage=9, ratio=6, NTL=9, ratio_=6)
    over_sage, over_ntl = [], []
    for p, m, degree in _SHAPES[:: 3 if options.quick else 1]:
        f = random_polynomial(random_field(p, m, options.seed), degree, rng)
        contenders = [partial(_accelerated, f)]
        contenders += [] if options.no_peers else [partial(time_fresh, [f.factor], 60)]
        contenders += [partial(_in_ntl, program, f)] if program else []
        ours, sage, ntl = [*in_turns(*contenders, slow=inf), Timing(None), Timing(None)][:3]
        peers = [(t if t.seconds else "-", ratio(t, ours)) for t in (sage, ntl)]
        table.row(name_of(p), m, degree, ours, *peers[0], *peers[1])
        over_sage += [sage.seconds / ours.seconds] if (sage.seconds or 0) >= 0.3 else []
        over_ntl += [ntl.seconds / ours.seconds] if ntl.seconds else []
    summary("Sage over ours, where Sage takes 0.3 s", over_sage)
    summary("NTL over ours", over_ntl)
