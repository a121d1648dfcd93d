"""Lemma 8: the prize-collecting instance has a solution of cost O* + C*."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from certify.claims.constants import published
from certify.claims.experiments.algorithm_2_runs import Costs, experiment, pfl_split
from certify.claims.experiments.all_sizes import accounting
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.expectations import Case, Runs, Split, optimal
from certify.claims.experiments.instances import mcfl_cases, random_mcfl_cases
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.logic.binders import for_all, total
from reductions.logic.statements.base import Claim
from reductions.logic.statements.graphs import (
    HALF,
    by_way_of,
)
from reductions.logic.statements.networks import StatedMCFL
from reductions.logic.steps import Given, Have, Induction, NonNegative, Step, Summand
from reductions.logic.terms import (
    TRUE,
    Term,
    if_else,
    implies,
    variable,
)
from reductions.problems.common.base import all_subsets

RHO_PFL = Fraction(published.RHO_PFL)


def best_pfl(case: Case) -> list[Runs[Split, Fraction]]:
    """The optimum of step 1's instance, over every set of facilities."""
    instance = case.instance
    optimum = Split(*instance.split(optimal(instance)))
    splits = (pfl_split(instance, opened) for opened in all_subsets(instance.facilities))
    least = min(sum(split, Fraction()) for split in splits)
    return [Runs(optimum, f"{optimum}, ρ_pfl = 1", ((Fraction(1), least),), exact=True)]


def exact_sides(optimum: Split, least: Fraction) -> tuple[Fraction, Fraction]:
    """The case ρ_pfl = 1, from which every other follows."""
    return least, optimum.opening + optimum.connection


def sides(optimum: Split, run: Costs) -> tuple[Fraction, Fraction]:
    """The rounding that Algorithm 2 runs here is randomized, so this holds in expectation."""
    return run.O_pfl + run.C_pfl + run.P_pfl, RHO_PFL * (optimum.opening + optimum.connection)


def same_facilities_serve() -> Claim:
    """The facilities of any solution of MCFL, the optimum included, give such a solution of PFL."""
    mcfl = StatedMCFL.any_instance()
    graph, pairs, optimum = mcfl.graph, mcfl.pairs, mcfl.any_solution()
    p, u = variable(pairs.sort), variable(graph.nodes)
    s, r = pairs.s(p), pairs.r(p)
    direct, nearest, path = graph.to(r), graph.toward(optimum.is_open), mcfl.riding(optimum, r)
    given = mcfl.valid() & mcfl.feasible(optimum) & for_all([p], direct.reaches(s))

    def pays(v: Term) -> Term:
        """An end of the pair connects, or pays its penalty."""
        penalty = HALF * direct.distance(s)
        connects = nearest.reaches(v) & (nearest.distance(v) <= penalty)
        return if_else(connects, nearest.distance(v), penalty)

    pfl = mcfl.sites.cost(optimum) + total([p], pairs.demand(p) * (pays(s) + pays(r)))
    slack = mcfl.cost(optimum) - mcfl.M * graph.length(optimum.edges) - pfl

    rents_all = direct.reaches(u) & (direct.distance(u) <= path.distance(u))
    ends = nearest.distance(u) + nearest.distance(r)
    rides = nearest.reaches(u) & nearest.reaches(r) & (ends <= path.distance(u))
    each_pair: list[Step] = [
        by_way_of("a path leads both ways", nearest, r, direct, back=True),
        Induction(
            "a path is direct, or leads from both ends to facilities",
            [u],
            implies(path.reaches(u), rents_all | rides),
            rank=path.rank(u),
        ),
        Have("it pays both penalties, or both connections", pays(s) + pays(r) <= path.distance(s)),
    ]
    spare = Summand([p], pairs.demand(p) * (path.distance(s) - pays(s) - pays(r)))
    steps: list[Step] = [
        Given([p], TRUE, each_pair),
        NonNegative("the opening cost is the same", slack, using=[spare]),
    ]
    return Claim("PFL has a solution of cost O* + C* or less", given, slack >= 0, steps)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The proof; and the code, with an exact solver and with the real step 1."""
    yield accounting(same_facilities_serve)
    exact = Bound("an exact step 1 (ρ_pfl = 1)", best_pfl, exact_sides)
    yield replace(exact.on(random_mcfl_cases(settings)), supporting=True)
    rounding = Bound(f"the rounding in step 1 (ρ_pfl = {float(RHO_PFL)})", experiment, sides)
    yield replace(rounding.on(mcfl_cases(settings)), supporting=True)


STATEMENT = Statement(
    id="lemma-8",
    text="O_pfl + C_pfl + P_pfl ≤ ρ_pfl·(O* + C*).",
    gist="Its first part, picking the facilities, is cheap",
    checks=checks,
)
