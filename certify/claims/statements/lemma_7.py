"""Lemma 7: what pays for the solution of Algorithm 2."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from certify.claims.experiments.algorithm_2_runs import Costs, experiment
from certify.claims.experiments.all_sizes import accounting
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.expectations import Split, distances
from certify.claims.experiments.instances import mcfl_cases
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.logic.binders import for_all, total
from reductions.logic.statements.base import Claim
from reductions.logic.statements.graphs import (
    HALF,
    by_way_of,
    no_farther,
)
from reductions.logic.statements.networks import StatedMCFL, StatedNetwork
from reductions.logic.steps import Given, Have, NonNegative, Step, Summand
from reductions.logic.terms import (
    TRUE,
    TRUTH,
    Symbol,
    add,
    all_of,
    if_else,
    implies,
    member,
    variable,
)
from reductions.problems.mcfl import MCFL
from solvers.approx.algorithms.algorithm_2 import multi_commodity_facility_location
from solvers.approx.common.randomness import Seeded


def sides(_: Split, run: Costs) -> tuple[Fraction, Fraction]:
    """The cost returned, and what pays for it."""
    return run.APX, run.O_pfl + run.S_mrob + 2 * run.P_pfl + run.C_pfl + run.C_mrob


def paths_are_paid() -> Claim:
    """The lemma for any solution of step 1, any forest, and any part P′ of the open facilities."""
    mcfl = StatedMCFL.any_instance()
    graph, pairs, V, output = mcfl.graph, mcfl.pairs, mcfl.graph.nodes, mcfl.any_solution()
    p, f = variable(pairs.sort), variable(V)
    s, r, first_step = pairs.s(p), pairs.r(p), StatedNetwork.any_solution(graph)
    discards_s, discards_r = (Symbol("discarded", [p.sort], TRUTH)(p) for _ in "sr")
    sigma_s, sigma_r = (Symbol("sigma", [p.sort], V)(p) for _ in "sr")
    ends = [(s, discards_s, sigma_s), (r, discards_r, sigma_r)]
    indirect = ~discards_s & ~discards_r
    to_r, to_sigma_r = mcfl.riding(output, r), mcfl.riding(output, sigma_r)
    served = (implies(~out, member(sigma) & graph.to(sigma).reaches(v)) for v, out, sigma in ends)
    given = (
        (mcfl.valid() & graph.contains(output.edges) & mcfl.sites.allow(first_step))
        & for_all([f], implies(output.is_open(f), first_step.is_open(f)))
        & for_all([p], graph.to(r).reaches(s) & all_of(served))
        & for_all([p], implies(indirect, to_sigma_r.reaches(sigma_s)))
    )

    penalties = add(if_else(out, HALF * graph.to(r).distance(s)) for _, out, _ in ends)
    connection = add(if_else(~out, graph.to(sigma).distance(v)) for v, out, sigma in ends)
    share = 2 * penalties + connection + if_else(indirect, to_sigma_r.distance(sigma_s))
    S_mrob = mcfl.M * graph.length(output.edges)
    bound = mcfl.sites.cost(first_step) + S_mrob + total([p], pairs.demand(p) * share)

    within = to_r.distance(s) <= share
    by_facilities: list[Step] = [
        by_way_of("go from s to σ(s)", to_r, sigma_s, graph.to(sigma_s)),
        by_way_of("then to σ(r)", to_r, sigma_r, to_sigma_r),
        by_way_of("and from there to r", to_r, sigma_r, graph.to(sigma_r), back=True),
        Have("that path is paid for", within),
    ]
    each_pair: list[Step] = [
        no_farther("a pair can go directly", to_r, graph.to(r)),
        Given([], indirect, by_facilities),
        Have("one penalty pays for half of the direct path", to_r.reaches(s) & within),
    ]
    steps: list[Step] = [
        Given([p], TRUE, each_pair),
        NonNegative(
            "only facilities of step 1 are open",
            bound - mcfl.cost(output),
            using=[Summand([p], pairs.demand(p) * (share - to_r.distance(s)))],
        ),
    ]
    words = "the output is feasible, and costs at most the right side"
    return Claim(words, given, mcfl.feasible(output) & (mcfl.cost(output) <= bound), steps)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """It is not an expectation, so every run of the code is held to it too."""
    yield accounting(paths_are_paid)
    runs = Bound("Algorithm 2", experiment, sides, every_run=True).on(mcfl_cases(settings))
    yield replace(runs, supporting=True)


def _last_equality() -> Finding | None:
    edges = [("f", "s", 1), ("s", "r", 6)]
    instance = MCFL(edges=edges, pairs=[("s", "r")], facilities={"f": 0}, M=1)
    run = multi_commodity_facility_location(instance, Seeded(0))
    nearest = distances(instance.graph, run.pfl_open)
    summed = sum(nearest[s] + nearest[r] for s, r, _ in run.indirect)
    if summed == run.C_pfl:
        return None
    detail = (
        "A connected client whose partner was discarded counts in C_pfl, but not in the sum over "
        "P_ind. On the path f – s – r with lengths 1 and 6, and one pair (s, r), the sum is "
        f"{summed} and C_pfl is {run.C_pfl}. The lemma needs only ≤."
    )
    witness = {"sum": str(summed), "C_pfl": str(run.C_pfl), "instance": instance.to_dict()}
    title = "Lemma 7 ends in an equality that is only ≤"
    return Finding("lemma-7", title, detail, witness, kind="slip")


STATEMENT = Statement(
    id="lemma-7",
    text="APX ≤ O_pfl + S_mrob + 2·P_pfl + C_pfl + C_mrob.",
    gist="Algorithm 2, which links pairs, costs at most its two parts",
    checks=checks,
    findings=(_last_equality,),
)
