"""From the constructor's options to a proved embedding."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from sage.categories.map import Map

from .._arguments import abbreviate
from ..arithmetic import Array
from ..arithmetic.pari_bridge import in_main_thread, pari_coefficients
from ..arithmetic.resources import require_time
from ..arithmetic.second_thread import with_one_blas_thread
from ..backends.pari_ffembed import pari_image
from ..evaluation.conjugates import agreeing_exponent, conjugate_image, least_exponent
from ..evaluation.evaluator import Evaluator, require_memory
from ..galois.field import Field
from ..planning.plan import Plan, plan_without_search
from ..planning.planner import make_plan
from ..presentations import Presentation, present
from ..presentations.flat import ExtensionField, PariField
from ..presentations.sage_maps import common_base, evaluator_of, sage_coercion
from .errors import EmbeddingError
from .execution import Execution
from .progress import stage


class Linearity(NamedTuple):
    """The condition phi * i == j, for i and j from a base field."""

    inner: Array  # i(X)
    outer: Evaluator  # j

    @property
    def degree(self) -> int:
        return self.outer.k.dimension


def linearity(source: Presentation, target: Presentation, over: Any) -> Linearity | None:
    """The meaning of the argument `over`."""
    k, K = source.parent, target.parent
    if over is None:
        over = common_base(source, target)
        if over is None:
            return None
    if isinstance(over, (tuple, list)):
        if len(over) != 2 or not all(isinstance(f, Map) for f in over):
            raise TypeError("over must be a field F, or a pair of maps (F -> k, F -> K)")
        i, j = over
        if i.domain() is not j.domain() or i.codomain() is not k or j.codomain() is not K:
            raise ValueError("over=(i, j) needs i: F -> k and j: F -> K, with the same field F")
        base = present(i.domain())
    else:
        base = present(over)
        i, j = k.coerce_map_from(over), K.coerce_map_from(over)
        if i is None or j is None:
            raise ValueError(
                f"Sage has no coercion from {abbreviate(over)} "
                f"to {abbreviate(k if i is None else K)}: "
                "give the two maps as over=(i, j)"
            )
    if base.degree == 1:
        return None
    return Linearity(evaluator_of(i, base, source).image, evaluator_of(j, base, target))


class PlainImage(NamedTuple):
    """The image of the generator of a `GF`, in another `GF`."""

    element: Any
    coefficients: list[int]


class Found(NamedTuple):
    plan: Plan
    image: Evaluator | PlainImage


@dataclass
class Search:
    source: Presentation
    target: Presentation
    names: tuple[str, ...] = ()
    variant: str | None = None
    evaluation: str | None = None
    over: Linearity | None = None
    canonical: bool = False
    seed: int = 0
    verbose: bool = False

    def run(self) -> Found:
        source, target = self.source, self.target
        shape = source.p, source.degree, target.degree
        require_memory(self.evaluation, *shape)
        coercion = (
            None
            if self.names or self.canonical or source.degree == 1
            else sage_coercion(source, target)
        )
        if coercion is not None:
            plan = self._announce(plan_without_search(*shape, "coercion"))
            return Found(plan, self._choose_conjugate(coercion, plan))

        plan = make_plan(*shape, self.names, self.variant, allow_pari=True)
        require_time(plan.seconds, "this search")
        by_pari = len(plan) == 1 and plan[0].algorithm == "pari"
        if (
            by_pari
            and not self.names
            and not isinstance(source, PariField)
            and not isinstance(target, PariField)
        ):
            # These fields also work in threads, where PARI does not. Both ways give the least.
            self.canonical = True
        if by_pari and not in_main_thread():
            plan, by_pari = make_plan(*shape), False
        self._announce(plan)
        if (
            by_pari
            and isinstance(source, ExtensionField)
            and isinstance(target, ExtensionField)
            and not self.over
        ):
            return self._by_pari(source, target, plan)

        return with_one_blas_thread(lambda: self._execute(plan))

    def _execute(self, plan: Plan) -> Found:
        execution = Execution(plan, self.seed, self.verbose)
        try:
            image = execution.image(self.source.quotient, self.target.quotient)
        except ArithmeticError as error:
            raise self._failure(plan, str(error)) from error
        return Found(execution.plan, self._choose_conjugate(self._proved(image, plan), plan))

    def _announce(self, plan: Plan) -> Plan:
        if self.verbose:
            print(plan, flush=True)
        return plan

    def _by_pari(self, source: ExtensionField, target: ExtensionField, plan: Plan) -> Found:
        """Without any arrays, which would cost more than PARI's whole work on a tiny field."""
        with stage(self.verbose, f"degree {plan.m} by pari, and proof"):
            image, proved = pari_image(
                source.pari_generator(), target.pari_generator(), self.seed, self.canonical
            )
        if not proved:
            raise self._failure(plan, "the image of the generator is not a root of its modulus")
        coefficients = pari_coefficients(image, plan.p)
        return Found(plan, PlainImage(target.from_pari(image, coefficients), coefficients))

    def _proved(self, image: Array, plan: Plan) -> Evaluator:
        phi = Evaluator(self.source.quotient, self.target.quotient, image, self.evaluation)
        with stage(self.verbose, "proof"):
            if not phi.is_embedding():
                raise self._failure(plan, "the image of the generator is not a root of its modulus")
        return phi

    def _choose_conjugate(self, phi: Evaluator, plan: Plan) -> Evaluator:
        over = self.over
        if over:
            phi = self._proved(conjugate_image(phi, agreeing_exponent(phi, *over)), plan)
        if self.canonical:
            with stage(self.verbose, "least conjugate"):
                step = over.degree if over else 1
                exponent = least_exponent(
                    phi, self.source.generators(), step, self.target.coordinates
                )
            phi = self._proved(conjugate_image(phi, exponent), plan)
        if over and not phi.ring.equal(phi(over.inner), over.outer.image):
            raise self._failure(plan, "the embedding is not linear over the base field")
        return (
            phi
            if phi.method == self.evaluation
            else Evaluator(phi.k, phi.K, phi.image, self.evaluation)
        )

    def _failure(self, plan: Plan, cause: str) -> Exception:
        for field in (self.source, self.target):
            if not Field(field.quotient).is_field():  # built with check_irreducible=False
                return ValueError(
                    f"{abbreviate(field.parent)} is not a field: its modulus is reducible"
                )
        f, g = (field.ring.integers(field.quotient.modulus) for field in (self.source, self.target))
        inputs = {"p": plan.p, "f": f, "g": g, "algorithm": list(self.names) or None}
        return EmbeddingError(cause, inputs | {"variant": self.variant, "seed": self.seed}, plan)
