"""For each problem: its local search, its lower bound and its best named algorithm."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random
from typing import Any

from reductions.errors import InputError
from reductions.problems.common.base import BuiltinProblem, Problem
from solvers.approx.layered_lp.narrow import narrow_gap
from solvers.approx.local_search import (
    capacitated,
    cfl,
    cover,
    forest,
    location,
    pairs,
    routing,
    steiner,
    three_sat,
)
from solvers.approx.lower_bounds import capacitated as capacitated_bounds
from solvers.approx.lower_bounds import cfl as cfl_bounds
from solvers.approx.lower_bounds import cover as cover_bounds
from solvers.approx.lower_bounds import location as location_bounds
from solvers.approx.lower_bounds import pairs as pair_bounds
from solvers.approx.lower_bounds import routing as routing_bounds
from solvers.approx.lower_bounds import steiner as steiner_bounds
from solvers.approx.lower_bounds import three_sat as three_sat_bounds
from solvers.assumptions import TREE_ROUTING
from solvers.budget import StepBudget, offer_early, running_under
from solvers.clock import OutOfTime
from solvers.search import Search

_QUICK_STEPS, _QUICK_STEPS_AN_EDGE = 500_000, 25


@dataclass(frozen=True)
class Heuristics:
    """What `approx` runs on one problem."""

    explore: Callable[[Any, Any, StepBudget, int, Random], Iterator[Any]]
    """The local search, as `local_search/__init__.py` describes it."""
    bound: Callable[[Any, Any], Fraction]
    """The lower bound, as `lower_bounds/__init__.py` describes it."""
    quick_rounds: int
    """How many perturbations a short local search tries."""
    rounds: int
    """How many a full one tries."""
    algorithm: str | None = None
    """The entry of `ALGORITHMS` with the best guarantee."""
    assumes: tuple[str, ...] = ()
    """What the lower bound relies on."""
    narrow_gap: Callable[[Search], Any] | None = None
    """Slower work for a gap that is still wide. It raises the bound, and may return a solution."""


_COVER = Heuristics(cover.explore, cover_bounds.bound, quick_rounds=2, rounds=100)
_LOCATION = Heuristics(location.explore, location_bounds.bound, quick_rounds=3, rounds=150)
_TREE = Heuristics(steiner.explore, steiner_bounds.bound, quick_rounds=3, rounds=80)
_FOREST = Heuristics(forest.explore, pair_bounds.bound, quick_rounds=1, rounds=20)
_NETWORK = Heuristics(cfl.explore, cfl_bounds.bound, quick_rounds=2, rounds=150)
_CAPACITATED = Heuristics(capacitated.explore, capacitated_bounds.bound, quick_rounds=1, rounds=40)
_PAIRS = Heuristics(pairs.explore, pair_bounds.bound, quick_rounds=1, rounds=14)
_ROUTING = Heuristics(
    routing.explore, routing_bounds.bound, quick_rounds=1, rounds=8, assumes=(TREE_ROUTING,)
)

HEURISTICS = {
    "3-sat": Heuristics(three_sat.explore, three_sat_bounds.bound, quick_rounds=1, rounds=60),
    "independent-set": _COVER,
    "vertex-cover": _COVER,
    "set-cover": replace(_COVER, algorithm="greedy"),
    "unif-fl": replace(_LOCATION, algorithm="byrka"),
    "fl": replace(_LOCATION, algorithm="byrka"),
    "pfl": replace(_LOCATION, algorithm="pfl-rounding"),
    "steiner-tree": replace(_TREE, algorithm="certified-tree"),
    "steiner-forest": replace(_FOREST, algorithm="primal-dual"),
    "srob": replace(_NETWORK, algorithm="sample-augment"),
    "cfl": replace(_NETWORK, algorithm="algorithm-1", narrow_gap=narrow_gap),
    "mrob": replace(_PAIRS, algorithm="rand"),
    "1-mrob": replace(_PAIRS, algorithm="rand"),
    "mcfl": replace(_PAIRS, algorithm="algorithm-2"),
    "1-mcfl": replace(_PAIRS, algorithm="algorithm-2"),
    "ssbb": replace(_ROUTING, algorithm="goel-post", quick_rounds=0),
    "vpn": replace(_ROUTING, algorithm="sample-hubs"),
    # The named algorithms for these make the same moves, or solve exactly, with no limit on work.
    "capacitated-fl": _CAPACITATED,
    "capacitated-cfl": _CAPACITATED,
}


def has_heuristics(instance: Problem[Any]) -> bool:
    """Whether `approx` knows the problem. A user's own may share a built-in one's name."""
    return isinstance(instance, BuiltinProblem) and instance.name in HEURISTICS


def heuristics_of(instance: Problem[Any]) -> Heuristics:
    """The problem's entry in the table, or an error that says what to use instead."""
    if not has_heuristics(instance):
        raise InputError(
            f"approx knows only built-in and defined problems; solve {instance.name} exactly"
        )
    return HEURISTICS[instance.name]


def listed_edges(instance: Problem[Any]) -> int:
    """How many edges an instance lists, which is what the work on its graph grows with."""
    graph = getattr(instance, "graph", None)
    return len(graph.edges) if graph else 0


def quick_budget(instance: Problem[Any]) -> StepBudget:
    """The steps that a short local search may take."""
    return StepBudget(_QUICK_STEPS + _QUICK_STEPS_AN_EDGE * listed_edges(instance))


def short_local_search(search: Search, start: Any) -> Any:
    """A solution no worse than `start`, or one from scratch if that is None. It solves no LP.

    For a problem with no local search it is `start` itself. The search lends its time limit,
    and is offered the best solution so far if the limit is reached.
    """
    instance = search.instance
    if not has_heuristics(instance):
        return start
    heuristics, best = HEURISTICS[instance.name], Search(instance)
    rounds = heuristics.quick_rounds if start is None else 0
    if start is not None:
        best.offer(start)
    with running_under(search):
        try:
            for found in heuristics.explore(
                instance, start, quick_budget(instance), rounds, Random(0)
            ):
                best.offer(found)
        except (OutOfTime, KeyboardInterrupt):
            if best.solution is not None:
                offer_early(instance, best.solution)
            raise
    return best.solution
