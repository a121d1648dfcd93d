"""Theorem 1: CFL is hard to approximate within 1.463. The paper omits the proof."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from certify.claims.constants import published
from certify.claims.experiments.all_sizes import proved_rules
from certify.claims.experiments.arithmetic import arithmetic
from certify.claims.experiments.expectations import optimum
from certify.claims.experiments.verification import VerifyCall, reductions
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from certify.claims.statements.lemma_11 import LEMMA_11
from reductions import UnifFL
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL
from reductions.rules.unif_fl_to_cfl import UnifFLToCFL

RATIO = published.CFL_HARDNESS
_COPIES = 100_000


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """Lemma 12 with distances 1 and 3, and then a hub that joins the facilities."""
    # The reduction loses 1/N in the ratio, so the inequality must hold with that much to spare.
    ratio = str(Decimal(RATIO) + 1 / Decimal(_COPIES))
    what = (
        f"with distances 1 and 3 and N = {_COPIES:,}, a ratio of {RATIO} + 1/N "
        "beats 1 − e^−β for every β > 0"
    )
    yield arithmetic("theorem-1", ratio, what)
    what = "a reduction through {1,3}-UnifFL that is derived here"
    yield proved_rules(what, [SetCoverToUnifFL, UnifFLToCFL], settings)
    side, random = 4 if settings.deep else 3, settings.amount(20)
    call = VerifyCall(
        source="set-cover", target="cfl", via="unif-fl", exhaustive=side, random=random
    )
    yield replace(reductions("the optima and both maps", [call], settings), supporting=True)


def _exponent() -> Finding:
    detail = (
        "It ends in DTIME(n^O(log n)), where Lemmas 11 and 12, Theorem 4 and Guha and Khuller's "
        "result have DTIME(n^O(log log n)). The argument gives the smaller class here too, so the "
        "theorem as printed is true, and weaker than it need be."
    )
    witness = {"printed": "n^O(log n)", "argument": "n^O(log log n)"}
    title = "Theorem 1 has log n where the rest has log log n"
    return Finding("theorem-1", title, detail, witness, kind="slip")


def _construction() -> Finding:
    source = UnifFL(clients=["a"], near={"f": ["a"]}, opening_cost=1, far=3)
    copies = 100
    target = UnifFLToCFL(N=copies).build(source)
    located, connected = optimum(source), optimum(target)
    detail = (
        "The one proved here joins every facility to a hub, by an edge that is the last unit of "
        "its opening cost. A single facility needs no tree and saves 1, so the clients are copied "
        f"until that is negligible: {copies} copies turn an optimum of {located} into {connected}."
    )
    witness = {"unif-fl": str(located), "cfl": str(connected), "instance": source.to_dict()}
    return Finding("theorem-1", "The paper gives no construction for Theorem 1", detail, witness)


STATEMENT = Statement(
    id="theorem-1",
    text=f"CFL has no polynomial {RATIO}-approximation, unless NP ⊆ DTIME(n^O(log n)).",
    gist=f"Getting within {RATIO} times the optimum is hard",
    checks=checks,
    assumes=(LEMMA_11,),
    findings=(_exponent, _construction),
)
