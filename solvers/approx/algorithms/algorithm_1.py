"""Algorithm 1 of Grandoni and Rothvoß, for connected facility location.

Guarantee (Theorem 2), in expectation:  max(λ_F, ρ_st + 0.807·λ_C/α, α·(ρ_st + λ_F) + λ_C).
That is 3.19 with the paper's α and λ_F and a tree within 1.39; 2.978 with exact trees, and 3.8 with
Mehlhorn's. The guess in step 1 is made by trying every facility and keeping the cheapest result.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from reductions.errors import InputError
from reductions.graphs.graph import Link
from reductions.graphs.trees import ends
from reductions.problems.capacitated_cfl import CapacitatedCFL
from reductions.problems.cfl import CFL
from reductions.problems.common.solutions import Edges, Network
from solvers.approx.algorithms import algorithm_1_capacitated
from solvers.approx.algorithms.byrka import Locate, bifactor_rounding, lambda_c
from solvers.approx.algorithms.steiner_tree.routines import CERTIFIED, Steiner, steiner_routine
from solvers.approx.common.caching import last_result
from solvers.approx.common.distances import metric_of
from solvers.approx.common.facility_table import FacilityTable
from solvers.approx.common.interface import Answer, Options, rounded_up, step
from solvers.approx.common.location_lp import LP_SLACK
from solvers.approx.common.published import ALPHA, CORE_DETOUR, LAMBDA_F
from solvers.approx.common.randomness import Chance, sample
from solvers.approx.common.root_guesses import RootedRun, best_guess, reported_steps
from solvers.approx.common.sites import Sites, sites_of

LEMMA_1: Locate = partial(bifactor_rounding, lambda_f=LAMBDA_F)

_MOST_TABLES = 256


@dataclass(frozen=True)
class Run(RootedRun):
    """One run for one root, with the quantities that Lemmas 3 to 5 name."""

    modified_costs: Mapping[str, Fraction]
    """o', for the facilities that the clients can reach."""
    O_fl: Fraction
    C_fl: Fraction


def connected_facility_location(
    instance: CFL,
    root: str,
    chance: Chance,
    *,
    alpha: Fraction = ALPHA,
    steiner: Steiner = CERTIFIED,
    locate: Locate = LEMMA_1,
) -> Run:
    """Algorithm 1, for one guess of the root. The instance must have a client."""
    graph, sites = instance.graph, sites_of(instance)
    # 1. Sample each client with probability α/M.
    sampled = sample(instance.clients.items(), alpha / instance.M, chance)
    terminals = [graph.index[v] for v in dict.fromkeys([root, *sampled])]
    # 2. A ρ_st-approximate Steiner tree T on C' ∪ {r}.
    tree = steiner.tree(graph, terminals, chance)
    # 3. Facility location with o'(f) = o(f) + M·c(f, C' ∪ {r}).
    table = _with_hookup_costs(sites, terminals)
    opened = locate(table, chance)
    # 4. Join each open facility to T by a shortest path.
    nodes = [sites.nodes[i] for i in opened]
    augmented = _attached(sites, tree, terminals, nodes)
    # 5. Return (F', T').
    solution = Network((graph.nodes[f] for f in nodes), graph.named(augmented))

    O_fl, C_fl, _ = table.split(opened)
    fees = zip(sites.nodes, table.opening.tolist(), strict=True)
    modified = {graph.nodes[f]: Fraction(fee, table.scale) for f, fee in fees}
    T = Edges(graph.named(tree))
    return Run(root, tuple(sampled), T, graph.cost(tree), solution, modified, O_fl, C_fl)


def _with_hookup_costs(sites: Sites, terminals: list[int]) -> FacilityTable:
    table = sites.table
    lengths = metric_of(sites.graph).nearest(terminals).distance[sites.nodes]
    hookups = lengths.astype(table.cost.dtype) * table.buying
    known = _tables_of(sites)
    if len(known) >= _MOST_TABLES:
        known.clear()
    return known.setdefault(
        tuple(hookups.tolist()), replace(table, opening=table.opening + hookups)
    )


@last_result
def _tables_of(sites: Sites) -> dict[tuple[int, ...], FacilityTable]:
    """Step 3's tables by their surcharges. Runs often meet the same, and then share its LP."""
    return {}


def _attached(sites: Sites, tree: list[Link], terminals: list[int], nodes: list[int]) -> list[Link]:
    return tree + metric_of(sites.graph).nearest(ends(tree).union(terminals)).links(nodes)


def ratio(rho_st: Fraction, alpha: Fraction = ALPHA, lambda_f: Fraction = LAMBDA_F) -> Fraction:
    """The largest of the coefficients of O*, S* and C* in the proof of Theorem 2."""
    F, C = LP_SLACK * lambda_f, LP_SLACK * lambda_c(lambda_f)
    return rounded_up(max(F, rho_st + C * CORE_DETOUR / alpha, alpha * (rho_st + F) + C))


def answer(instance: CFL | CapacitatedCFL, options: Options, chance: Chance) -> Answer:
    """The cheapest of the runs for every root."""
    if isinstance(instance, CapacitatedCFL):
        return algorithm_1_capacitated.answer(instance, options, chance)
    if options.location is not None:
        raise InputError("location: only capacitated-cfl has a choice of routine in step 3")
    alpha, lambda_f = options.alpha or ALPHA, options.lambda_f or LAMBDA_F
    steiner, locate = steiner_routine(options), partial(bifactor_rounding, lambda_f=lambda_f)
    guarantee = ratio(steiner.rho, alpha, lambda_f)
    if not instance.clients:
        return Answer(Network((), ()), guarantee, True)

    algorithm = partial(connected_facility_location, alpha=alpha, steiner=steiner, locate=locate)
    run = best_guess(instance, lambda root: algorithm(instance, root, chance))
    location = step(
        "solve facility location with modified costs",
        lambda_f=lambda_f,
        modified_costs={f: str(o) for f, o in run.modified_costs.items()},
        open=list(run.solution.open),
        O_fl=run.O_fl,
        C_fl=run.C_fl,
    )
    steps = reported_steps(
        instance, run, location, alpha=alpha, steiner=steiner.name, rho=steiner.rho
    )
    return Answer(run.solution, guarantee, True, steps)
