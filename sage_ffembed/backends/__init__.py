"""One module or folder per algorithm, all behind the protocol in `protocol.py`."""

from __future__ import annotations

from .allombert import allombert
from .artin_schreier import artin_schreier
from .kummer_tower import kummer_tower
from .lenstra import lenstra
from .pari_ffembed import pari_ffembed
from .pinch import pinch
from .protocol import Backend
from .rains.conic import rains_conic
from .rains.cyclotomic import rains
from .rains.elliptic import rains_elliptic
from .root_finding import root_finding

BACKENDS: dict[str, Backend] = {
    "allombert": allombert,
    "artin_schreier": artin_schreier,
    "kummer_tower": kummer_tower,
    "rains": rains,
    "rains_conic": rains_conic,
    "rains_elliptic": rains_elliptic,
    "lenstra": lenstra,
    "pinch": pinch,
    "root_finding": root_finding,
    "pari": pari_ffembed,
}
