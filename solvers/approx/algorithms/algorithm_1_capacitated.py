"""Algorithm 1 with hard capacities. Grandoni and Rothvoß claim a constant ratio, and give no more.

The analysis is derived here; it is not published, and not reviewed. Step 3 solves capacitated
facility location within ρ_c. Let L be the least of M and the positive capacities, and m = M/L. Then

    E[cost] ≤ ρ_st·(S* + α·C*) + ρ_c·(O* + (1 + m)·C* + (2 + 1/m + 0.807·m/α)·S*).

Guarantee: the largest coefficient. With α = 1, a tree within 1.39, an exact step 3 and no capacity
below M, that is 5.197. The growth with m is real: see `reductions.generators.tight.spokes`.

Proof. Lemmas 3 and 4 hold as they are, so it remains to show a cheap solution of step 3. Write h(f)
for the distance from f to the sample and the root, and H for the sum of h over the optimum's
facilities, each weighted by its load. Lemma 2, carried on to the sampled clients themselves, gives
E[H] ≤ 0.807·S*/α + C*. A facility with load L or more stays open, and its surcharge M·h(f) is at
most m times its part of H. The lighter ones are listed along a tour of the optimal tree, which
starts at one of them as the root, and their loads are cut into blocks of L. The facility at which
a block starts serves all of it, and the others close. Less than L crosses each edge of the tree,
which costs S*/m. Each such facility's h is at most the mean h of the block before it, plus the
stretch of the tour along that block. The tour costs 2·S*, so the surcharges are at most m·H + 2·S*.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from reductions.errors import InputError, unknown
from reductions.graphs.trees import ends
from reductions.problems.capacitated_cfl import CapacitatedCFL
from reductions.problems.capacitated_fl import CapacitatedFL
from reductions.problems.common.solutions import Edges, Facilities, Network
from solvers.approx.algorithms import capacitated_local_search
from solvers.approx.algorithms.steiner_tree.routines import CERTIFIED, Steiner, steiner_routine
from solvers.approx.common.distances import metric_of
from solvers.approx.common.exact_step import solved_exactly
from solvers.approx.common.interface import Answer, Options, rounded_up, step
from solvers.approx.common.published import CORE_DETOUR
from solvers.approx.common.randomness import Chance, sample
from solvers.approx.common.root_guesses import RootedRun, best_guess, reported_steps

ALPHA = Fraction(1)


@dataclass(frozen=True)
class Run(RootedRun):
    """One run for one root, with capacities."""

    location: CapacitatedFL
    """Step 3's instance, with the modified opening costs."""


def exact_location(instance: CapacitatedFL) -> Facilities:
    """Step 3 with ρ_c = 1. The time is not polynomial."""
    start = capacitated_local_search.local_optimum(instance)
    best: Facilities = solved_exactly(instance, start, lambda _, found: found)
    return best


def capacitated_connected_facility_location(
    instance: CapacitatedCFL,
    root: str,
    chance: Chance,
    *,
    alpha: Fraction = ALPHA,
    steiner: Steiner = CERTIFIED,
    locate: Callable[[CapacitatedFL], Facilities] = exact_location,
) -> Run:
    """The algorithm, for one guess of the root. The instance must have a client."""
    graph, metric = instance.graph, metric_of(instance.graph)
    # 1. Sample each client with probability α/M.
    sampled = sample(instance.clients.items(), alpha / instance.M, chance)
    terminals = [graph.index[v] for v in dict.fromkeys([root, *sampled])]
    # 2. A ρ_st-approximate Steiner tree T on C' ∪ {r}.
    tree = steiner.tree(graph, terminals, chance)
    # 3. Capacitated facility location with o'(f) = o(f) + M·c(f, C' ∪ {r}).
    location = _with_hookup_costs(instance, terminals)
    opened = locate(location).open
    # 4. Join each open facility to T by a shortest path.
    paths = metric.nearest(ends(tree).union(terminals)).links(graph.index[f] for f in opened)
    solution = Network(opened, graph.named(tree + paths))
    return Run(root, tuple(sampled), Edges(graph.named(tree)), graph.cost(tree), solution, location)


def _with_hookup_costs(instance: CapacitatedCFL, terminals: list[int]) -> CapacitatedFL:
    graph, usable = instance.graph, instance.usable_facilities()
    lengths = metric_of(graph).nearest(terminals).distance.tolist()
    hookup = {f: instance.M * Fraction(lengths[graph.index[f]], graph.scale) for f in usable}
    return CapacitatedFL(
        graph=graph,
        clients=instance.clients,
        facilities={f: instance.facilities[f] + hookup[f] for f in usable},
        capacities={f: instance.capacities[f] for f in usable},
    )


def shortfall(instance: CapacitatedCFL) -> Fraction:
    """m: how many times M exceeds the least capacity, or 1. No optimum serves from an empty one."""
    capacities = (instance.capacities[f] for f in instance.usable_facilities())
    return instance.M / min([instance.M, *(u for u in capacities if u)])


def ratio(rho_st: Fraction, rho_c: Fraction, m: Fraction, alpha: Fraction = ALPHA) -> Fraction:
    """The larger of the coefficients of C* and S*. That of O* is below both."""
    connection = rho_st * alpha + rho_c * (1 + m)
    bought = rho_st + rho_c * (2 + 1 / m + CORE_DETOUR * m / alpha)
    return rounded_up(max(connection, bought))


def answer(instance: CapacitatedCFL, options: Options, chance: Chance) -> Answer:
    """The cheapest of the runs for every root."""
    if options.lambda_f is not None:
        raise InputError("lambda_f: with capacities step 3 has no bifactor; set location instead")
    routines = {"exact": exact_location, "local-search": capacitated_local_search.local_optimum}
    if (routine := options.location or "exact") not in routines:
        raise unknown("routine for step 3", routine, routines)
    alpha, steiner, m = options.alpha or ALPHA, steiner_routine(options), shortfall(instance)
    if not instance.clients:
        return Answer(Network((), ()), ratio(steiner.rho, Fraction(1), m, alpha), True)
    # Many roots lead to the same instance in step 3.
    locate = lru_cache(routines[routine])
    algorithm = partial(
        capacitated_connected_facility_location, alpha=alpha, steiner=steiner, locate=locate
    )
    run = best_guess(instance, lambda root: algorithm(instance, root, chance))
    rho_c = Fraction(1) if routine == "exact" else capacitated_local_search.ratio(run.location)
    location = step(
        "solve capacitated facility location with modified costs",
        location=routine,
        rho_c=rho_c,
        m=m,
        modified_costs={f: str(o) for f, o in run.location.facilities.items()},
        open=list(run.solution.open),
    )
    steps = reported_steps(
        instance, run, location, alpha=alpha, steiner=steiner.name, rho=steiner.rho
    )
    note = "the guarantee is derived here, and not published"
    if m > 1:
        note += f"; it grows with M over the least capacity, which is {m}"
    return Answer(run.solution, ratio(steiner.rho, rho_c, m, alpha), True, steps, note)
