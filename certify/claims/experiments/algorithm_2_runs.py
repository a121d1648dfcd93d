"""Runs of Algorithm 2 beside an optimum, priced here from the paper's definitions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from certify.claims.experiments.expectations import Case, Runs, Split, distances, optimal, runs_of
from reductions.fields import Pair
from reductions.problems.common.solutions import Network
from reductions.problems.mcfl import MCFL
from solvers.approx.algorithms.algorithm_2 import multi_commodity_facility_location
from solvers.approx.algorithms.primal_dual import primal_dual_forest
from solvers.approx.common.caching import last_result
from solvers.approx.common.randomness import Chance


class Costs(NamedTuple):
    """The quantities of one run that Lemmas 7 to 9 name."""

    pfl_open: tuple[str, ...]
    O_pfl: Fraction
    C_pfl: Fraction
    P_pfl: Fraction
    S_mrob: Fraction
    C_mrob: Fraction
    APX: Fraction


@last_result
def _penalties(instance: MCFL) -> list[Fraction]:
    return [distances(instance.graph, [s])[r] / 2 for s, r, _ in instance.pairs]


def pfl_split(instance: MCFL, opened: Iterable[str]) -> tuple[Fraction, Fraction, Fraction]:
    """O_pfl, C_pfl and P_pfl. Each end of a pair connects, or pays half the pair's distance."""
    graph, listed = instance.graph, list(opened)
    nearest, connection, penalties = distances(graph, listed), Fraction(), Fraction()
    for (s, r, _), penalty in zip(instance.pairs, _penalties(instance), strict=True):
        for end in (s, r):
            if end in nearest and nearest[end] <= penalty:
                connection += nearest[end]
            else:
                penalties += penalty
    return sum((instance.facilities[f] for f in listed), Fraction()), connection, penalties


def experiment(case: Case) -> list[Runs[Split, Costs]]:
    """The runs, over the random choices of both step 1 and step 2."""
    optimum = Split(*case.instance.split(optimal(case.instance)))
    # Many outcomes sample the same pairs of facilities, and so end in the same solution.
    forest = cache(partial(primal_dual_forest, case.instance.graph))
    priced = cache(partial(_priced, case.instance))

    def run(chance: Chance) -> Costs:
        found = multi_commodity_facility_location(
            case.instance, chance, join=lambda _, pairs: forest(tuple(pairs))
        )
        return priced(found.pfl_open, found.facility_pairs, found.solution)

    return [runs_of(case, optimum, str(optimum), run)]


def by_first_step(runs: Runs[Split, Costs]) -> list[Runs[Split, Costs]]:
    """The runs for each outcome of step 1, with their probabilities given that outcome."""
    if not runs.exact:
        return [runs]
    groups = defaultdict(list)
    for p, costs in runs.weighted:
        groups[costs.pfl_open].append((p, costs))
    conditioned = []
    for opened, group in groups.items():
        total = sum(p for p, _ in group)
        note = f"{runs.note}, F′ = {{{', '.join(opened)}}}"
        weighted = tuple((p / total, costs) for p, costs in group)
        conditioned.append(replace(runs, note=note, weighted=weighted))
    return conditioned


def _priced(
    instance: MCFL, pfl_open: tuple[str, ...], facility_pairs: tuple[Pair, ...], solution: Network
) -> Costs:
    graph, facilities = instance.graph, instance.facilities
    mrob = MCFL(graph=graph, pairs=facility_pairs, facilities=facilities, M=instance.M)
    _, C_mrob, S_mrob = mrob.split(solution)
    return Costs(pfl_open, *pfl_split(instance, pfl_open), S_mrob, C_mrob, instance.cost(solution))
