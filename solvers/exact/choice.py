"""Which engine suits an instance, and which solver suits a formulation."""

from __future__ import annotations

import math
from typing import Any

from reductions import NAESAT, SAT, Clique, KCenter, ThreeSAT
from reductions.problems.common.base import BuiltinProblem, Problem
from reductions.problems.definitions.problem import DefinedProblem, asks_yes_or_no
from solvers.exact.enumeration import work_bits
from solvers.exact.model import Formulation, fits_as_flows

# Below about 2^9 candidates, enumeration is done before an ILP solver has started.
_ENUMERATE_BITS, _ENUMERATE_DEFINED_BITS = 9, 6
CLIQUE_SEARCH = "clique-search"
# That search calls itself once for each node of a clique.
_MAX_CLIQUE_NODES = 800
_MAX_ROWS = 1500
_MAX_FLOW_VARIABLES = 2500
# HiGHS works to tolerances near 1e-7, so its word is taken only where one unit is far above them.
_TRUSTED_COST, _TRUSTED_COEFFICIENT = 10**5, 10**3
# Past these, floating-point multipliers cannot tell one unit of cost from none.
_FLOAT_COST, _FLOAT_COEFFICIENT = 2**42, 10**6


def has_impossible_row(formulation: Formulation) -> bool:
    """Whether one row alone shows that there is no solution."""
    return any(sum(a for a in terms.values() if a > 0) < low for terms, low in formulation.rows)


def suits_highs(formulation: Formulation) -> bool:
    """Whether HiGHS can take the whole formulation, with numbers small enough to trust it on."""
    trusted = _within(formulation, _TRUSTED_COST, _TRUSTED_COEFFICIENT)
    # Larger models are solved sooner by adding only the rows that matter.
    small = len(formulation.rows) <= _MAX_ROWS
    return trusted and small and fits_as_flows(formulation, _MAX_FLOW_VARIABLES)


def automatic_engine(instance: Problem[Any]) -> str:
    """The engine that `auto` stands for on this instance."""
    if not isinstance(instance, BuiltinProblem):
        return "enumerate"
    slowly_priced = isinstance(instance, DefinedProblem)
    if work_bits(instance) <= (_ENUMERATE_DEFINED_BITS if slowly_priced else _ENUMERATE_BITS):
        return "enumerate"
    if isinstance(instance, Clique) and len(instance.nodes) <= _MAX_CLIQUE_NODES:
        return CLIQUE_SEARCH
    # Where a good solution costs 0, or the cost is a maximum, an LP bound has little to say.
    clauses = isinstance(instance, ThreeSAT | SAT | NAESAT | KCenter)
    return "sat" if clauses or asks_yes_or_no(type(instance)) else "ilp"


def within_floats(formulation: Formulation) -> bool:
    """Whether floating point can still separate the formulation's costs."""
    return _within(formulation, _FLOAT_COST, _FLOAT_COEFFICIENT)


def only_costs_are_too_fine(formulation: Formulation) -> bool:
    """Whether floats can hold the rows of a mixed formulation, but not tell its costs apart."""
    mixed = bool(formulation.continuous) and not formulation.connections
    rows_fit = _within(formulation, math.inf, _FLOAT_COEFFICIENT)
    return mixed and rows_fit and not within_floats(formulation)


def _within(formulation: Formulation, cost: float, coefficient: int) -> bool:
    coefficients = (abs(a) for row in formulation.rows for a in row.terms.values())
    return (
        max(formulation.objective, default=0) <= cost
        and max(coefficients, default=0) <= coefficient
    )
