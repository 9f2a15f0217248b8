"""`Hom(k, K).an_element()` and `.list()`, on which iteration and indexing are built."""

from __future__ import annotations

from typing import Any

from sage.structure.sequence import Sequence

from ...seams.hooks import HOMSET_LIST
from .. import payoff
from ..fields import POLYNOMIAL_SOURCE, pair_shape
from ..images import all_images, first_image, sage_morphism
from ..routing import DECLINED, Call

_OWNERS = ("sage.rings.finite_rings.homset:FiniteFieldHomset",)
_SOURCE = "rings/finite_rings/homset.py"


def _an_element(usual: Any, homset: Any) -> Any:
    k, K = homset.domain(), homset.codomain()
    if not payoff.images(pair_shape(k, K)):
        return DECLINED
    return sage_morphism(k, first_image(k, K))


def _list(usual: Any, homset: Any) -> Any:
    k, K = homset.domain(), homset.codomain()
    if HOMSET_LIST in vars(homset) or not payoff.images(pair_shape(k, K)):
        return DECLINED
    maps = [homset([image], check=False) for image in all_images(k, K)]
    return vars(homset).setdefault(HOMSET_LIST, Sequence(maps, immutable=True, cr=True))


AN_ELEMENT = Call(
    "Hom(k, K).an_element()",
    _OWNERS,
    "_an_element_",
    _an_element,
    mirrors=(f"{_SOURCE}:_an_element_", f"{POLYNOMIAL_SOURCE}:any_root"),
    tested=("3909da46 0013f5e5", "3909da46 a72d3ce4"),
)
LIST = Call(
    "Hom(k, K).list()",
    _OWNERS,
    "list",
    _list,
    mirrors=(f"{_SOURCE}:list",),
    tested=("09532556",),
)
