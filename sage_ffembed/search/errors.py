"""The error for a result that fails its proof."""

from __future__ import annotations

from typing import Any

from ..planning.plan import Plan


class EmbeddingError(RuntimeError):
    r"""
    A computed map failed its proof. This is a bug in the package, never the user's fault.

    The message and the attributes ``inputs`` and ``plan`` hold what is needed to reproduce it:
    the characteristic ``p``, the moduli ``f`` and ``g`` (constant term first), and the options.

    EXAMPLES::

        sage: from sage_ffembed import EmbeddingError, plan
        sage: inputs = {"p": 2, "f": [1, 1, 1], "g": [1, 1, 1], "seed": 0}
        sage: print(EmbeddingError("it is an example", inputs, plan(2, 2, 2, "artin_schreier")))
        the embedding failed its proof: it is an example. Please report this bug, with:
        p = 2
        f = [1, 1, 1]
        g = [1, 1, 1]
        seed = 0
        Plan for GF(2^2) -> GF(2^2): ...
    """

    def __init__(self, cause: str, inputs: dict[str, Any], plan: Plan) -> None:
        super().__init__(cause, inputs, plan)
        self.inputs, self.plan = inputs, plan

    def __str__(self) -> str:
        header = f"the embedding failed its proof: {self.args[0]}. Please report this bug, with:"
        inputs = (f"{name} = {value!r}" for name, value in self.inputs.items())
        return "\n".join([header, *inputs, repr(self.plan)])
