"""Theorem 4: the hardness of SROB, and of the problems that it reduces to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from certify.claims.constants import published
from certify.claims.experiments.all_sizes import proved_rules
from certify.claims.experiments.expectations import optimum
from certify.claims.experiments.verification import VerifyCall, reductions
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from certify.claims.statements import lemma_10, lemma_12
from certify.claims.statements.lemma_11 import LEMMA_11
from reductions import CFL, SROB, Edges, Routing, UnifFL
from reductions.rules.mrob_to_mcfl import MROBToMCFL
from reductions.rules.srob_to_cfl import SROBToCFL
from reductions.rules.srob_to_mrob import SROBToMROB
from reductions.rules.srob_to_ssbb import SROBToSSBB
from reductions.rules.srob_to_vpn import SROBToVPN
from reductions.rules.unif_fl_to_srob import UnifFLToSROB

_RULES = (SROBToCFL, SROBToMROB, MROBToMCFL, SROBToSSBB, SROBToVPN)
# The chain to MCFL passes through MROB.
_TARGETS = ("cfl", "mcfl", "ssbb", "vpn")


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """Each link from SROB on any graph, and each whole chain from set cover."""
    yield proved_rules("the reductions from SROB to the other five", _RULES, settings)
    random, side = settings.amount(20), 3 if settings.deep else 2
    links = [VerifyCall(source="srob", target=to, random=random) for to in _TARGETS]
    chains = [VerifyCall(source="set-cover", target=to, exhaustive=side) for to in _TARGETS]
    optima = reductions("the optima and the maps along each chain", [*links, *chains], settings)
    yield replace(optima, supporting=True)


def _root() -> Finding | None:
    srob = UnifFLToSROB().build(UnifFL(clients=[*"ab"], near={"f": [*"ab"]}, opening_cost=1))
    free = dict.fromkeys(srob.graph.nodes, 0)
    rootless = CFL(graph=srob.graph, clients=srob.clients, facilities=free, M=srob.M)
    rooted, dropped, kept = optimum(srob), optimum(rootless), optimum(SROBToCFL().build(srob))
    detail = (
        "Section 4 defines SROB as a case of CFL, and then gives it a root “without loss of "
        "generality”. The way back to CFL needs a step, since dropping the root changes the "
        "optimum. On Lemma 10's graph for one facility next to two clients, with o = 1, SROB costs "
        f"{rooted} and CFL {dropped}. A demand of ⌈M⌉ at the root brings it back to {kept}."
    )
    witness = {"srob": str(rooted), "cfl": str(dropped), "instance": srob.to_dict()}
    title = "CFL has no root, which section 4 adds “without loss of generality”"
    finding = Finding("theorem-4", title, detail, witness, kind="trap")
    return finding if dropped < rooted == kept else None


def _paths() -> Finding | None:
    edges = [(u, v, 1) for u, v in ("ab", "bx", "xr", "xy", "yr")]
    srob, rule = SROB(edges=edges, clients=[*"ab"], root="r", M=2), SROBToVPN()
    routing = Routing([[*"abxr"], [*"bxyr"]])
    routed, tree = rule.build(srob).cost(routing), srob.cost(rule.backward(srob, routing))
    detail = (
        "An edge costs min(load, M), but the edges with load M or more need not reach the root. "
        "With M = 2, the paths a–b–x–r and b–x–y–r share only b–x. The map back first reroutes "
        f"to a tree, which takes the cost from {routed} to {tree}. Buy-at-bulk needs the same."
    )
    witness = {"vpn": str(routed), "srob": str(tree), **routing.to_dict()}
    if srob.is_feasible(Edges([("b", "x")])) or tree > routed:
        return None
    title = "The paths of a VPN need not form a tree"
    return Finding("theorem-4", title, detail, {**witness, "instance": srob.to_dict()}, kind="trap")


def _forest() -> Finding | None:
    srob = SROB(edges=[("a", "b", 1), ("b", "r", 1)], clients={"a": 3}, root="r", M=2)
    rule, forest = SROBToMROB(), Edges([("a", "b")])
    bought, tree = rule.build(srob).cost(forest), srob.cost(rule.backward(srob, forest))
    detail = (
        "Pairing each client with the root keeps the optimum, but not every solution. On the path "
        f"a – b – r, with three clients at a and M = 2, the forest {{a–b}} costs {bought} and is "
        f"no solution of SROB. Rerouting gives a tree of cost {tree}."
    )
    witness = {"mrob": str(bought), "srob": str(tree), **forest.to_dict()}
    if srob.is_feasible(forest) or tree > bought:
        return None
    title = "A forest of MROB need not touch the root"
    return Finding("theorem-4", title, detail, {**witness, "instance": srob.to_dict()}, kind="trap")


STATEMENT = Statement(
    id="theorem-4",
    text=(
        f"SROB, MROB, CFL, MCFL, SSBB and VPN have no {published.SROB_HARDNESS}-approximation, "
        "unless NP ⊆ DTIME(n^O(log log n))."
    ),
    gist="So it is for rent-or-buy, and for five more problems",
    checks=checks,
    rests_on=(lemma_10.STATEMENT, lemma_12.STATEMENT),
    assumes=(LEMMA_11,),
    findings=(_root, _paths, _forest),
)
