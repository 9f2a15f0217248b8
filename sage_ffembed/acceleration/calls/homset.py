"""`Hom(k, K).an_element()` and `.list()`, on which iteration and indexing are built."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.sequence import Sequence

from ...seams.hooks import HOMSET_LIST
from .. import payoff
from ..fields import pair_shape
from ..images import all_images, first_image, sage_morphism
from ..probing import Sample
from ..routing import DECLINED, Call

_OWNERS = ("sage.rings.finite_rings.homset:FiniteFieldHomset",)


def _an_element(usual: Any, homset: Any) -> Any:
    k, K = homset.domain(), homset.codomain()
    if not payoff.images(pair_shape(k, K)):
        return DECLINED
    return lambda: sage_morphism(k, first_image(k, K))


def _list(usual: Any, homset: Any) -> Any:
    k, K = homset.domain(), homset.codomain()
    if HOMSET_LIST in vars(homset) or not payoff.images(pair_shape(k, K)):
        return DECLINED
    return lambda: _keep(homset, all_images(k, K))


def _keep(homset: Any, images: list[Any]) -> Any:
    maps = [homset([image], check=False) for image in images]
    return vars(homset).setdefault(HOMSET_LIST, Sequence(maps, immutable=True, cr=True))


def _probe_an_element(sample: Sample) -> Iterator[Any]:
    k, K = sample.pair()
    yield k.Hom(K).an_element(), K.Hom(K).an_element()


def _probe_list(sample: Sample) -> Iterator[Any]:
    k, K = sample.pair()
    homset = k.Hom(K)
    yield (maps := homset.list()), maps.is_immutable(), repr(maps)
    yield HOMSET_LIST in vars(homset), homset.list() is maps, homset[1], list(homset)


AN_ELEMENT = Call(
    "Hom(k, K).an_element()", _OWNERS, "_an_element_", (_an_element,), _probe_an_element
)
LIST = Call("Hom(k, K).list()", _OWNERS, "list", (_list,), _probe_list)
