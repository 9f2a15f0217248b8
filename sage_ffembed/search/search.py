"""From the constructor's options to a proved embedding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._arguments import abbreviate
from ..arithmetic import Array
from ..backends.pari_ffembed import pari_image
from ..basics.pari_bridge import in_main_thread, pari_coefficients
from ..basics.resources import require_time
from ..basics.second_thread import with_one_blas_thread
from ..evaluation.conjugates import agreeing_exponent, conjugate_image, least_exponent
from ..evaluation.evaluator import Evaluator, require_memory
from ..galois.field import Field
from ..planning.plan import Plan, plan_without_search
from ..planning.planner import make_plan
from ..presentations import Presentation
from ..presentations.flat import ExtensionField, PariField
from .errors import EmbeddingError
from .execution import NO_ROOT, Execution, proved
from .inclusions import Default, obvious_inclusion, standing_inclusion
from .linearity import Linearity
from .progress import stage
from .squares import Square, closing, squares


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
    _squares: Sequence[Square] = ()

    def run(self) -> Found:
        source, target = self.source, self.target
        shape = source.p, source.degree, target.degree
        require_memory(self.evaluation, *shape)
        is_free = not self.names and not self.canonical and source.degree > 1
        if is_free and (default := self._default()) is not None:
            phi, origin = default
            plan = self._announce(plan_without_search(*shape, origin))
            return Found(plan, self._choose_conjugate(self._proved(phi.image, plan), plan))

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
            and not (self.over or self._squares)
        ):
            return self._by_pari(source, target, plan)

        return with_one_blas_thread(lambda: self._execute(plan))

    def _default(self) -> Default | None:
        if (standing := standing_inclusion(self.source, self.target)) is not None:
            return standing
        self._squares = squares(self.source, self.target)
        return obvious_inclusion(self.source, self.target, self._squares)

    def _execute(self, plan: Plan) -> Found:
        execution = Execution(plan, self.seed, self.verbose)
        try:
            phi = execution.embedding(self.source.quotient, self.target.quotient)
        except ArithmeticError as error:
            raise self._failure(plan, str(error)) from error
        return Found(execution.plan, self._choose_conjugate(phi, plan))

    def _announce(self, plan: Plan) -> Plan:
        if self.verbose:
            print(plan, flush=True)
        return plan

    def _by_pari(self, source: ExtensionField, target: ExtensionField, plan: Plan) -> Found:
        """Without any arrays, which would cost more than PARI's whole work on a tiny field."""
        with stage(self.verbose, f"degree {plan.m} by pari, and proof"):
            image, is_root = pari_image(
                source.pari_generator(), target.pari_generator(), self.seed, self.canonical
            )
        if not is_root:
            raise self._failure(plan, NO_ROOT)
        coefficients = pari_coefficients(image, plan.p)
        return Found(plan, PlainImage(target.from_pari(image, coefficients), coefficients))

    def _proved(self, image: Array, plan: Plan) -> Evaluator:
        try:
            return proved(self.source.quotient, self.target.quotient, image, self.verbose)
        except ArithmeticError as error:
            raise self._failure(plan, str(error)) from None

    def _choose_conjugate(self, phi: Evaluator, plan: Plan) -> Evaluator:
        over = self.over
        congruence = (agreeing_exponent(phi, *over), over.degree) if over else (0, 1)
        exponent, step = closing(phi, self._squares, congruence)
        if exponent:
            phi = self._proved(conjugate_image(phi, exponent), plan)
        if self.canonical:
            with stage(self.verbose, "least conjugate"):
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
