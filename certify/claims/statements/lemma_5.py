"""Lemma 5: facility location with the modified opening costs."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from certify.claims.constants import published
from certify.claims.experiments.algorithm_1_runs import ALPHA, LAMBDA_F, Costs, Given, experiment
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.instances import cfl_cases
from certify.claims.statement import AnyCheck, Settings, Statement
from certify.claims.statements.lemma_1 import SLACK, lambda_c

OPENING_FACTOR, CONNECTION_FACTOR = LAMBDA_F, lambda_c(LAMBDA_F)
DETOUR = Fraction(published.DETOUR)


def sides(given: Given, run: Costs) -> tuple[Fraction, Fraction]:
    """With Theorem 2's α and λ_F."""
    optimum = given.optimum
    opening = optimum.opening + ALPHA * optimum.connection
    connection = optimum.connection + DETOUR / ALPHA * optimum.steiner
    return run.O_fl + run.C_fl, OPENING_FACTOR * opening + CONNECTION_FACTOR * connection


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """Over both the sample of clients and the rounding, for every right guess of r."""
    yield Bound("step 3 of Algorithm 1", experiment, sides, slack=SLACK).on(cfl_cases(settings))


STATEMENT = Statement(
    id="lemma-5",
    text=f"E[O_fl + C_fl] ≤ λ_F·(O* + α·C*) + λ_C·(C* + ({published.DETOUR}/α)·S*).",
    gist="Its second part, picking the facilities, is cheap",
    checks=checks,
)
