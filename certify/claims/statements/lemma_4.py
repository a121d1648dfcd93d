"""Lemma 4: the Steiner tree on the sampled clients."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from certify.claims.experiments.algorithm_1_runs import ALPHA, Costs, Given, experiment
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.instances import cfl_cases
from certify.claims.statement import AnyCheck, Settings, Statement


def sides(given: Given, run: Costs) -> tuple[Fraction, Fraction]:
    """ρ_st is that of the routine that ran: 1 or 1.39."""
    _, C, S = given.optimum
    return run.tree, given.rho_st * (S + ALPHA * C)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """For every facility of the optimum as the guess r."""
    yield Bound("step 2 of Algorithm 1", experiment, sides).on(cfl_cases(settings))


STATEMENT = Statement(
    id="lemma-4",
    text="E[M·c(T)] ≤ ρ_st·(S* + α·C*).",
    gist="Its first part, a tree on sampled clients, is cheap",
    checks=checks,
)
