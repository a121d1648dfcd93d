"""The 0/1 formulation of each problem.

A stored proof refers to variables and rows by position, so their order here is part of the
proof format. Where a formulation leaves something out, a comment gives the exchange argument
that some optimal solution does without it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from reductions.errors import InputError
from reductions.problems.base import BuiltinProblem, Problem
from solvers.exact.formulations import covering, location, pairs, routing, trees
from solvers.exact.model import Builder, Formulation

_FORMULATIONS: dict[str, Callable[[Builder, Any], Formulation]] = {
    "3-sat": covering.three_sat,
    "independent-set": covering.independent_set,
    "vertex-cover": covering.vertex_cover,
    "set-cover": covering.set_cover,
    "unif-fl": location.unif_fl,
    "fl": location.facility_location,
    "pfl": location.facility_location,
    "steiner-tree": trees.steiner_tree,
    "srob": trees.srob,
    "cfl": trees.cfl,
    "steiner-forest": pairs.steiner_forest,
    "mrob": pairs.rent_or_buy,
    "1-mrob": pairs.rent_or_buy,
    "mcfl": pairs.rent_or_buy,
    "1-mcfl": pairs.rent_or_buy,
    "ssbb": routing.ssbb,
    "vpn": routing.vpn,
}


def formulate(instance: Problem[Any], tick: Callable[[], None] = lambda: None) -> Formulation:
    """The formulation of a feasible instance. `tick` is called now and then, and may stop it."""
    if not isinstance(instance, BuiltinProblem):
        raise InputError(f"{instance.name} has no 0/1 formulation, so it can only be enumerated")
    return _FORMULATIONS[instance.name](Builder(tick), instance)
