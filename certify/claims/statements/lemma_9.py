"""Lemma 9: the forest on the sampled pairs of facilities."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from certify.claims.constants import published
from certify.claims.experiments.algorithm_2_runs import Costs, by_first_step, experiment
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.expectations import Split
from certify.claims.experiments.instances import mcfl_cases
from certify.claims.statement import AnyCheck, Settings, Statement

RATIO = Fraction(published.MROB_RATIO)


def sides(optimum: Split, run: Costs) -> tuple[Fraction, Fraction]:
    """The cost of steps 2 and 3, and what the lemma allows."""
    return run.S_mrob + run.C_mrob, RATIO * (run.C_pfl + optimum.connection + optimum.steiner)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The expectation is over step 2, so each outcome of step 1 is held to it by itself."""
    bound = Bound("steps 2 and 3 of Algorithm 2", experiment, sides, given=by_first_step)
    yield bound.on(mcfl_cases(settings))


STATEMENT = Statement(
    id="lemma-9",
    text=f"E[S_mrob + C_mrob] ≤ {RATIO}·(C_pfl + C* + S*).",
    gist="Its second part, linking the facilities, is cheap",
    checks=checks,
)
