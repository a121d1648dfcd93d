"""Lemma 6: `rand` for multi-commodity rent-or-buy."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from certify.claims.constants import published
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.closed_forms import lower_bound
from certify.claims.experiments.expectations import Case, Runs, optimum, runs_of
from certify.claims.experiments.instances import mrob_cases, mrob_members
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.problems.common.solutions import Network
from reductions.problems.mcfl import MCFL
from solvers.approx.algorithms.rand import rand
from solvers.approx.common.randomness import Chance

RATIO = published.MROB_RATIO


def experiment(case: Case) -> list[Runs[Fraction, Fraction]]:
    """The cost with c_{P′,T′}, which is never below the cost with c_T′."""
    mrob = case.instance
    free = dict.fromkeys(mrob.graph.nodes, 0)
    with_stations = MCFL(graph=mrob.graph, pairs=mrob.pairs, facilities=free, M=mrob.M)

    def run(chance: Chance) -> Fraction:
        sampled, forest = rand(mrob, chance)
        stations = (end for s, r, _ in sampled for end in (s, r))
        return with_stations.cost(Network(stations, forest.edges))

    best = optimum(mrob)
    return [runs_of(case, best, f"OPT_mrob = {best}", run)]


def sides(best: Fraction, cost: Fraction) -> tuple[Fraction, Fraction]:
    """The cost, and what the lemma allows."""
    return cost, Fraction(RATIO) * best


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The stronger form, which Lemma 9 needs."""
    yield Bound("rand, entering trees only at P′", experiment, sides).on(mrob_cases(settings))
    yield lower_bound(
        "rand",
        mrob_members(settings),
        experiment,
        lambda best, cost: (cost, best),
        limit="4",
        growth="M and n/M grow and ε falls",
    )


STATEMENT = Statement(
    id="lemma-6",
    text=(
        "Sample each pair with probability 1/M, and buy the primal-dual forest T′ "
        "on the sample P′. "
        f"Then E[M·c(T′) + Σ c_T′(s, r)] ≤ {RATIO}·OPT_mrob, even if paths may enter T′ only at P′."
    ),
    gist=f"A known way to link pairs averages at most {RATIO} times the best",
    checks=checks,
)
