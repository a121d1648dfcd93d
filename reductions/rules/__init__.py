"""The built-in reductions, and the chains that they form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from reductions.errors import InputError, unknown
from reductions.problems import problem_named
from reductions.rules.base import Reduction
from reductions.rules.independent_set_to_vertex_cover import IndependentSetToVertexCover
from reductions.rules.mcfl_to_one_mcfl import MCFLToOneMCFL, OneMCFLToMCFL
from reductions.rules.mrob_to_mcfl import MROBToMCFL
from reductions.rules.mrob_to_one_mrob import MROBToOneMROB, OneMROBToMROB
from reductions.rules.set_cover_to_steiner_tree import SetCoverToSteinerTree
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL
from reductions.rules.srob_to_cfl import SROBToCFL
from reductions.rules.srob_to_mrob import SROBToMROB
from reductions.rules.srob_to_ssbb import SROBToSSBB
from reductions.rules.srob_to_vpn import SROBToVPN
from reductions.rules.steiner_tree_to_srob import SteinerTreeToSROB
from reductions.rules.three_sat_to_independent_set import ThreeSATToIndependentSet
from reductions.rules.unif_fl_to_cfl import UnifFLToCFL
from reductions.rules.unif_fl_to_srob import UnifFLToSROB
from reductions.rules.vertex_cover_to_set_cover import VertexCoverToSetCover

# Between chains of equal length, the one whose rules come first here is the default.
RULES: tuple[type[Reduction], ...] = (
    SetCoverToUnifFL,
    UnifFLToSROB,
    SROBToVPN,
    SROBToCFL,
    SROBToMROB,
    SROBToSSBB,
    MROBToMCFL,
    UnifFLToCFL,
    SteinerTreeToSROB,
    MROBToOneMROB,
    OneMROBToMROB,
    MCFLToOneMCFL,
    OneMCFLToMCFL,
    ThreeSATToIndependentSet,
    IndependentSetToVertexCover,
    VertexCoverToSetCover,
    SetCoverToSteinerTree,
)


def _walks(seen: tuple[str, ...]) -> Iterator[list[type[Reduction]]]:
    """Every chain from the last problem of `seen` that comes back to none of them."""
    for rule in RULES:
        if rule.source.name == seen[-1] and rule.target.name not in seen:
            yield [rule]
            yield from ([rule, *rest] for rest in _walks((*seen, rule.target.name)))


def route(source: str, target: str, via: str | None = None) -> list[type[Reduction]]:
    """The shortest chain through `via`, which is SROB wherever that is possible."""
    for name in (source, target, via or source):
        problem_named(name)
    walks = list(_walks((source,)))
    chains = [walk for walk in walks if walk[-1].target.name == target]
    if not chains:
        reachable = ", ".join(dict.fromkeys(walk[-1].target.name for walk in walks))
        hint = f"it leads to {reachable}" if reachable else "none starts there"
        raise InputError(f"no built-in reduction leads from {source} to {target}; {hint}")
    stop = via or "srob"
    through = [c for c in chains if stop in (source, *(rule.target.name for rule in c))]
    if via and not through:
        raise InputError(f"no chain from {source} to {target} passes through {via}")
    return min(through or chains, key=len)


def configured(rules: list[type[Reduction]], params: Mapping[str, Any]) -> list[Reduction]:
    """The rules, each with the parameters that are its own."""
    names = [name for rule in rules for name in rule.parameters]
    for name in params:
        if name not in names:
            raise unknown("parameter", name, names)
    # Theorem 1 is about distances 1 and 3.
    given = {"far": 3, **params} if UnifFLToCFL in rules else params
    return [rule(**{key: given[key] for key in rule.parameters if key in given}) for rule in rules]
