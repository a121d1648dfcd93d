"""The calculation that ends a proof, as `constants` settles it, and the findings on its numbers.

sympy and scipy's optimizers take a second to load, so only the process that needs them does.
"""

from __future__ import annotations

from typing import NamedTuple

from certify.claims.evidence import Evidence, lines
from certify.claims.results import Claim, Finding
from certify.claims.statement import SYMBOLIC, Check

# The limit is far off, so that a busy machine changes no verdict.
_SECONDS = 600.0


class Constant(NamedTuple):
    """A claim of `constants`, and the value to be derived for it."""

    claim: str
    ratio: str


def _derived(constant: Constant) -> Claim:
    from certify.claims.constants.api import derived

    return derived(constant.claim, constant.ratio, _SECONDS)


def arithmetic(claim: str, ratio: str, what: str) -> Check[Constant, Claim]:
    """That the argument for `claim` gives `ratio`, for all values of its variables."""

    def conclude(results: list[Claim]) -> Evidence:
        (derived,) = results
        return Evidence(
            verdict=derived.verdict,
            text=what if derived.verdict == "proved" else derived.evidence.rstrip("."),
            details=(*derived.steps, *lines(f"Alone: {derived.command}")),
            witness=derived.witness,
            values={k: v for k, v in derived.values.items() if k in ("reached", "margin")},
            assumes=derived.assumes,
        )

    return Check(_derived, [Constant(claim, ratio)], conclude, group=SYMBOLIC)


def abstract_rounding() -> Finding | None:
    """The abstract rounds the hardness up, past what the argument can give."""
    from certify.claims.constants import findings

    return findings.abstract_rounding()


def lemma_1_range() -> Finding | None:
    """Lemma 1's range starts a little too early."""
    from certify.claims.constants import findings

    return findings.lemma_1_range()


def steiner_ratio() -> Finding | None:
    """What Theorem 2 needs of the Steiner tree algorithm."""
    from certify.claims.constants import findings

    return findings.steiner_ratio()
