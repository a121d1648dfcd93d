"""Lemma 1: Byrka's bifactor approximation for facility location."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from flint import arb, fmpq

from certify.claims.constants.published import LAMBDA_F, LEAST_LAMBDA_F, PRINTED_LEAST_LAMBDA_F
from certify.claims.experiments.arithmetic import lemma_1_range
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.expectations import Case, Runs, runs_of
from certify.claims.experiments.instances import fl_instances
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.problems.common.base import all_subsets
from reductions.problems.common.solutions import Facilities
from solvers.approx.algorithms.byrka import bifactor_rounding
from solvers.approx.common.facility_table import facility_names, table_of
from solvers.approx.common.location_lp import LP_SLACK
from solvers.approx.common.randomness import Chance

# From where Byrka's analysis starts, through Theorem 2's value.
_FACTORS = (LEAST_LAMBDA_F, LAMBDA_F, "3")
_UNIT = 10**9
# What rounding λ_C down, and solving the LP in floating point, can cost together.
SLACK = LP_SLACK * (1 + Fraction(100, _UNIT))


def lambda_c(lambda_f: Fraction) -> Fraction:
    """1 + 2e^-λ_F, rounded down."""
    tail = (-arb(fmpq(*lambda_f.as_integer_ratio()))).exp()
    return 1 + 2 * Fraction(int((tail * _UNIT).lower().floor().unique_fmpz()), _UNIT)


def experiment(case: Case) -> list[Runs[Fraction, Fraction]]:
    """The rounding's costs, beside the least λ_F·O + λ_C·C over all feasible solutions."""
    instance, lambda_f = case.instance, Fraction(case.setting)
    table, names = table_of(instance), facility_names(instance)

    def weighted(opened: Facilities) -> Fraction:
        opening = sum((instance.facilities[f] for f in opened.open), Fraction())
        connection: Fraction = instance.cost(opened) - opening
        return lambda_f * opening + lambda_c(lambda_f) * connection

    def run(chance: Chance) -> Fraction:
        opened = bifactor_rounding(table, chance, lambda_f)
        cost: Fraction = instance.cost(Facilities(names[i] for i in opened))
        return cost

    least = min(weighted(Facilities(some)) for some in all_subsets(names) if some)
    return [runs_of(case, least, f"λ_F = {case.setting}", run)]


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """E[cost] ≤ λ_F·O + λ_C·C, against every feasible solution at once."""
    instances = fl_instances(settings)
    cases = [Case(instance, _FACTORS[i % len(_FACTORS)]) for i, instance in enumerate(instances)]
    subject = f"Byrka's rounding at λ_F = {', '.join(_FACTORS)}"
    bound = Bound(subject, experiment, lambda least, cost: (cost, least), slack=SLACK)
    yield bound.on(cases)


STATEMENT = Statement(
    id="lemma-1",
    text=(
        f"For any λ_F ≥ {LEAST_LAMBDA_F} (printed as λ_F > {PRINTED_LEAST_LAMBDA_F}), there is a "
        "(λ_F, 1 + 2e^−λ_F)-approximation algorithm for FL."
    ),
    gist="A known algorithm picks facilities within a fixed ratio",
    checks=checks,
    findings=(lemma_1_range,),
)
