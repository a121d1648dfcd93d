"""Lemma 3: the modified opening costs pay for joining the facilities to the tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from certify.claims.experiments import algorithm_1_runs
from certify.claims.experiments.algorithm_1_runs import Costs, experiment
from certify.claims.experiments.all_sizes import accounting
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.instances import cfl_cases
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.logic.binders import choose, exists, for_all, total
from reductions.logic.statements.base import Claim
from reductions.logic.statements.graphs import (
    EdgeSet,
    along,
    no_longer,
    same_component,
)
from reductions.logic.statements.networks import StatedCFL, StatedNetwork
from reductions.logic.steps import Charge, Given, Have, Induction, NonNegative, Step, Summand
from reductions.logic.terms import (
    TRUE,
    TRUTH,
    Symbol,
    Term,
    equal,
    if_else,
    implies,
    member,
    variable,
)


def sides(_: algorithm_1_runs.Given, run: Costs) -> tuple[Fraction, Fraction]:
    """The cost returned, and what pays for it."""
    return run.returned, run.tree + run.O_fl + run.C_fl


def opening_costs_pay() -> Claim:
    """The lemma for any sample, any tree T on it, and any facilities that serve the clients."""
    cfl = StatedCFL.any_instance()
    graph, V, M = cfl.graph, cfl.graph.nodes, cfl.M
    f, u, r = variable(V), variable(V), Symbol("r", [], V)()
    sampled, chosen = Symbol("sampled", [V], TRUTH), cfl.any_solution()
    is_open, T = chosen.is_open, chosen.edges
    hookup, served = graph.toward(lambda v: sampled(v) | equal(v, r)), graph.toward(is_open)
    given = (
        (cfl.valid() & member(r) & graph.contains(T))
        & for_all([u], implies(sampled(u) | T.touches(u), T.toward(r).reaches(u)))
        & for_all([f], implies(is_open(f), cfl.sites.has(f) & hookup.reaches(f)))
        & cfl.clients.reach(served)
    )

    def is_added(a: Term) -> Term:
        return exists([f], is_open(f) & hookup.leaves(f, a))

    tree = T | EdgeSet.of_arcs(V, lambda a, b: is_added(a) & equal(b, hookup.next(a)))
    returned, home = StatedNetwork(is_open, tree), tree.toward(r)
    O_fl = total([f], if_else(is_open(f), cfl.sites.o(f) + M * hookup.distance(f)))
    bound = M * graph.length(T) + O_fl + cfl.clients.pay(served)

    in_T = implies(T.toward(r).reaches(u), home.reaches(u))
    on_path = implies(hookup.visits(f, u), home.reaches(u))
    ends_in_T = Induction("each facility's path ends in T", [u], on_path, rank=hookup.rank(u))
    connected: list[Step] = [
        Induction("T is part of the tree", [u], in_T, rank=T.toward(r).rank(u)),
        Given([f], is_open(f), [ends_in_T]),
        Have("all is joined to r", for_all([u], implies(returned.holds(u), home.reaches(u)))),
    ]
    step = graph.c(u, hookup.next(u))
    added = total([u], if_else(is_added(u), step))
    paths = total([f], if_else(is_open(f), hookup.distance(f)))
    (owner,) = choose([f], is_open(f) & hookup.leaves(f, u))
    spare = hookup.distance(f) - along(hookup, f, graph.c)
    paid: list[Step] = [
        NonNegative(
            "only the paths from the facilities are added",
            graph.length(T) + added - graph.length(tree),
            charges=[Charge([u], to=[hookup.next(u)], when=is_added(u))],
        ),
        Given([f], is_open(f), [no_longer("a path costs its length", hookup, f, graph.c)]),
        NonNegative(
            "each added edge is on some facility's path",
            paths - added,
            charges=[Charge([u], to=[owner], when=is_added(u))],
            using=[Summand([f], if_else(is_open(f), spare))],
        ),
        Have("the paths pay for the tree", graph.length(tree) <= graph.length(T) + paths),
    ]
    is_edge = graph.edge(u, hookup.next(u)) & member(hookup.next(u))
    steps: list[Step] = [
        Have("each step of a path is an edge", for_all([u], implies(is_added(u), is_edge))),
        Given([], TRUE, connected),
        same_component("so the tree is connected", home, r, tree.toward(cfl.first(returned))),
        Have("the solution is feasible", cfl.feasible(returned)),
        Given([], TRUE, paid),
        NonNegative(
            "the modified opening costs pay for opening and for joining",
            bound - cfl.cost(returned),
            using=[Summand([], M * (graph.length(T) + paths - graph.length(tree)))],
        ),
    ]
    words = "joining the facilities to T is feasible, and costs at most M·c(T) + O_fl + C_fl"
    return Claim(words, given, cfl.feasible(returned) & (cfl.cost(returned) <= bound), steps)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """It is not an expectation, so every run of the code is held to it too."""
    yield accounting(opening_costs_pay)
    runs = Bound("Algorithm 1", experiment, sides, every_run=True).on(cfl_cases(settings))
    yield replace(runs, supporting=True)


STATEMENT = Statement(
    id="lemma-3",
    text="The solution that Algorithm 1 returns costs at most M·c(T) + O_fl + C_fl.",
    gist="Algorithm 1 costs at most the sum of its two parts",
    checks=checks,
)
