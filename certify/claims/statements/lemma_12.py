"""Lemma 12: {1,2}-UnifFL is hard to approximate within 1.278."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from certify.claims.constants import published
from certify.claims.experiments.all_sizes import proved_rules
from certify.claims.experiments.arithmetic import abstract_rounding, arithmetic
from certify.claims.experiments.expectations import optimal, optimum
from certify.claims.experiments.hardness_gap import hardness_gap
from certify.claims.experiments.verification import VerifyCall, reductions
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from certify.claims.statements.lemma_11 import LEMMA_11
from certify.reduce_chain import reduce
from reductions import SetCover
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL

RATIO = published.SROB_HARDNESS


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The inequality for every β, the reduction from set cover, and the gap that it makes."""
    yield arithmetic("lemma-12", RATIO, f"a ratio of {RATIO} beats 1 − e^−β for every β > 0")
    yield proved_rules("completeness and soundness", [SetCoverToUnifFL], settings)
    side, random = 5 if settings.deep else 3, settings.amount(40)
    call = VerifyCall(source="set-cover", target="unif-fl", exhaustive=side, random=random)
    yield replace(reductions("the optima and both maps", [call], settings), supporting=True)
    yield replace(hardness_gap(settings), supporting=True)


def _partial_cover() -> Finding | None:
    system = SetCover(elements=range(1, 9), sets={"A": range(1, 8), "B": [8]})
    k = optimum(system)
    chain = reduce(system, "unif-fl", params={"k": k})
    chosen = chain.backward(optimal(chain.target))[0].sets
    covered, n = len(system.covered(chosen)), len(system.elements)
    detail = (
        "The opening cost γn/k needs the optimum k, so an algorithm must try each k. What comes "
        f"back is a partial cover: with one set of 7 elements and one of 1, k is {k}, and the best "
        f"facilities cover {covered} of {n}. Lemma 11 repeats the step on those that are left."
    )
    witness = {"k": str(k), "covered": str(covered), "instance": system.to_dict()}
    title = "Lemma 12 needs k, and gives a partial cover"
    return Finding("lemma-12", title, detail, witness) if covered < n else None


STATEMENT = Statement(
    id="lemma-12",
    text=f"{{1,2}}-UnifFL has no {RATIO}-approximation, unless NP ⊆ DTIME(n^O(log log n)).",
    gist=f"For that picking, getting within {RATIO} times is hard",
    checks=checks,
    assumes=(LEMMA_11,),
    findings=(abstract_rounding, _partial_cover),
)
