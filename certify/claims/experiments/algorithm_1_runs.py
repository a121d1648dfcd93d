"""Runs of Algorithm 1 beside an optimum, priced here from the paper's definitions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from certify.claims.constants import published
from certify.claims.experiments.expectations import Case, Runs, Split, distances, optimal, runs_of
from reductions.graphs.graph import Graph, Link
from reductions.problems.cfl import CFL
from reductions.problems.steiner_tree import SteinerTree
from solvers.approx.algorithms.algorithm_1 import connected_facility_location
from solvers.approx.algorithms.byrka import bifactor_rounding
from solvers.approx.algorithms.steiner_tree.routines import CERTIFIED, EXACT, Steiner
from solvers.approx.common.randomness import Chance

# Theorem 2's parameters. They are the paper's, whatever the solver's defaults become.
ALPHA, LAMBDA_F = Fraction(published.ALPHA), Fraction(published.LAMBDA_F)
TREES = {"certified": CERTIFIED, "exact": EXACT}


class Given(NamedTuple):
    """The optimum's split, and the ratio of the Steiner tree routine that ran."""

    optimum: Split
    rho_st: Fraction


class Costs(NamedTuple):
    """The quantities of one run that Lemmas 3 to 5 name."""

    tree: Fraction
    """M·c(T)."""
    O_fl: Fraction
    C_fl: Fraction
    returned: Fraction


def experiment(case: Case) -> list[Runs[Given, Costs]]:
    """The runs for each right guess in step 1: every facility r of the optimum."""
    instance, steiner = case.instance, _remembering(TREES[case.setting])
    best = optimal(instance)
    given = Given(Split(*instance.split(best)), steiner.rho)
    note = f"{given.optimum}, ρ_st = {float(steiner.rho):g}, r = "
    # On a symmetric instance all guesses are alike, and the first stands for them.
    roots = best.open if case.alike is None else best.open[:1]
    return [runs_of(case, given, note + r, partial(_run, instance, r, steiner)) for r in roots]


def _remembering(steiner: Steiner) -> Steiner:
    """For one graph. Many outcomes have the same terminals, and `TREES` toss no coins."""
    trees: dict[tuple[int, ...], list[Link]] = {}

    def tree(graph: Graph, terminals: Sequence[int], chance: Chance) -> list[Link]:
        if (key := tuple(terminals)) not in trees:
            trees[key] = steiner.tree(graph, terminals, chance)
        return trees[key]

    return steiner._replace(tree=tree)


def _run(instance: CFL, root: str, steiner: Steiner, chance: Chance) -> Costs:
    locate = partial(bifactor_rounding, lambda_f=LAMBDA_F)
    run = connected_facility_location(
        instance, root, chance, alpha=ALPHA, steiner=steiner, locate=locate
    )
    graph, M, opened = instance.graph, instance.M, run.solution.open
    terminals = list(dict.fromkeys([root, *run.sampled]))
    returned = instance.cost(run.solution)
    hookup, connection = distances(graph, terminals), distances(graph, opened)
    return Costs(
        tree=M * SteinerTree(graph=graph, terminals=terminals).cost(run.tree),
        O_fl=sum((instance.facilities[f] + M * hookup[f] for f in opened), Fraction()),
        C_fl=sum((d * connection[v] for v, d in instance.clients.items()), Fraction()),
        returned=returned,
    )
