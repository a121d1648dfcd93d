"""Theorem 2: Algorithm 1 is within 3.19."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from certify.claims.constants import published
from certify.claims.experiments.algorithm_1_runs import Costs, Given, experiment
from certify.claims.experiments.arithmetic import arithmetic, steiner_ratio
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.closed_forms import broom_limit, lower_bound
from certify.claims.experiments.instances import cfl_cases, cfl_members
from certify.claims.statement import AnyCheck, Settings, Statement
from certify.claims.statements import lemma_1, lemma_2, lemma_3, lemma_4, lemma_5

RATIO = published.CFL_RATIO


def sides(given: Given, run: Costs) -> tuple[Fraction, Fraction]:
    """One right guess of r. Trying every guess can only do better."""
    return run.returned, Fraction(RATIO) * given.optimum.total


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The arithmetic, the whole algorithm, and how far its ratio could be improved."""
    yield arithmetic("theorem-2", RATIO, f"the lemmas' bounds add up to less than {RATIO}·OPT")
    yield Bound("Algorithm 1", experiment, sides).on(cfl_cases(settings))
    yield lower_bound(
        "Algorithm 1",
        cfl_members(settings),
        experiment,
        lambda given, run: (run.returned, given.optimum.total),
        limit=f"{math.floor(1000 * broom_limit()) / 1000}",
        growth="the broom gets more legs",
    )


STATEMENT = Statement(
    id="theorem-2",
    text=f"Algorithm 1 is an expected {RATIO}-approximation algorithm for CFL.",
    gist=f"Algorithm 1 averages at most {RATIO} times the optimum",
    checks=checks,
    rests_on=(
        lemma_1.STATEMENT,
        lemma_2.STATEMENT,
        lemma_3.STATEMENT,
        lemma_4.STATEMENT,
        lemma_5.STATEMENT,
    ),
    assumes=("Steiner trees within ln 4 + ε take polynomial time (Byrka et al.)",),
    findings=(steiner_ratio,),
)
