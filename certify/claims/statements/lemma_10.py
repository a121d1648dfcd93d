"""Lemma 10: {1,2}-UnifFL reduces to SROB."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from certify.claims.experiments.all_sizes import proved_rules
from certify.claims.experiments.expectations import optimum
from certify.claims.experiments.verification import VerifyCall, reductions
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.generators.set_systems import steiner_triple_system
from reductions.problems.common.solutions import Edges, Facilities
from reductions.problems.unif_fl import UnifFL
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL
from reductions.rules.unif_fl_to_srob import UnifFLToSROB


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """Neither map raises the cost, so the ratio is kept. Small degrees are solved directly."""
    yield proved_rules("the reduction in each of its cases", [UnifFLToSROB], settings)
    side, random = 4 if settings.deep else 2, settings.amount(40)
    call = VerifyCall(source="unif-fl", target="srob", exhaustive=side, random=random)
    yield replace(reductions("the optima and both maps", [call], settings), supporting=True)


def _small_opening_cost() -> Finding | None:
    source = UnifFL(clients=[*"abc"], near={"f": ["a", "b"], "g": ["c"]}, opening_cost="1/3")
    rule, tree = UnifFLToSROB(), Edges([("r", "f")])
    bought, naive = rule.build(source).cost(tree), source.cost(Facilities(["f"]))
    repaired = source.cost(rule.backward(source, tree))
    triples = steiner_triple_system(9)
    usual = SetCoverToUnifFL(k=optimum(triples)).build(triples).opening_cost
    detail = (
        "The optima do agree, but opening the facilities in the tree can cost more than the tree: "
        "a client may rent through another facility for 1 + o < 2. With f next to a and b, g next "
        f"to c, and o = 1/3, the tree {{r–f}} costs {bought} and opening f costs {naive}. Opening "
        f"a neighbour of each client that has none open repairs it, at {repaired}. The case is "
        f"not exotic: the Steiner triple system on 9 points has o = {usual}."
    )
    costs = {"tree": str(bought), "opened": str(naive), "repaired": str(repaired)}
    witness = {**costs, "instance": source.to_dict()}
    title = "For o < 1, the “similar proof” needs another map back"
    finding = Finding("lemma-10", title, detail, witness, kind="trap")
    return finding if repaired <= bought < naive else None


def _edges_between_facilities() -> Finding | None:
    source = UnifFL(clients=[*"abcd"], near={"f": [*"ab"], "g": [*"cd"]}, opening_cost=1)
    target = UnifFLToSROB().build(source)
    tree, star = (target.cost(Edges([("r", "f"), (u, "g")])) for u in "fr")
    detail = (
        "The clean-up treats only edges at clients, and then says that every edge is at the root. "
        "With two clients next to f, two next to g, and o = 1, it leaves the tree {r–f, f–g} as "
        f"it is, at cost {tree}. An edge between facilities costs 2, so hanging g from r instead "
        f"is cheaper, at {star}."
    )
    witness = {"tree": str(tree), "repaired": str(star), "instance": source.to_dict()}
    title = "Lemma 10's clean-up leaves out edges between facilities"
    return Finding("lemma-10", title, detail, witness, kind="slip") if star < tree else None


def _small_degrees() -> Finding | None:
    source = UnifFL(clients=["a"], near={"f": ["a"]}, opening_cost=2)
    target = UnifFLToSROB().build(source)
    located, rented = optimum(source), optimum(target)
    detail = (
        "SROB may buy nothing, but a facility must open. With one client next to one facility, "
        f"and o = 2, facility location costs {located} and SROB {rented}. The paper sets this "
        "case aside by solving it directly, and so does the map back."
    )
    witness = {"unif-fl": str(located), "srob": str(rented), "instance": source.to_dict()}
    title = "The optima differ when every degree is below o"
    return Finding("lemma-10", title, detail, witness) if located != rented else None


STATEMENT = Statement(
    id="lemma-10",
    text="An α-approximation algorithm for SROB gives one for {1,2}-UnifFL.",
    gist="Rent-or-buy is as hard as picking facilities 1 or 2 away",
    checks=checks,
    findings=(_small_opening_cost, _edges_between_facilities, _small_degrees),
)
