"""Running a named algorithm, and `approx`: the best one, repeated, then local search."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from reductions.errors import InputError, LimitError
from reductions.problems.common.base import Problem, price
from reductions.problems.definitions.problem import DefinedProblem, asks_yes_or_no
from reductions.problems.fl import FacilityLocation
from solvers.approx import ALGORITHMS
from solvers.approx.by_problem import has_heuristics, heuristics_of, listed_edges, quick_budget
from solvers.approx.common.facility_table import not_metric
from solvers.approx.common.interface import Answer, Options, read_options, rounded_up, step
from solvers.approx.common.randomness import Seeded
from solvers.approx.local_search.defined import improve
from solvers.budget import StepBudget, running_under
from solvers.clock import OutOfTime
from solvers.result import Result
from solvers.search import Search

_STEPS, _STEPS_AN_EDGE = 12_000_000, 600
_REPEATS = 4
# On a larger graph, an algorithm that yields a bound of its own is not slowed by a better one.
_BOUND_EDGES = 15_000
# The work, as `_work` counts it, that `approx` will spend on the named algorithm.
_ALGORITHM_WORK = 60_000
# Past that work, the algorithm is left out once the bound has shown this ratio.
_GOOD_ENOUGH = 2


def run_method(search: Search, method: str, seed: int, params: Mapping[str, object]) -> Result:
    """Run a named algorithm, or "approx", on the search's instance, which must be feasible."""
    with running_under(search):
        if method == "approx" and isinstance(search.instance, DefinedProblem):
            return _run_on_definition(search, search.instance, seed, params)
        if method == "approx":
            return _run_approx(search, seed, params)
        return _run_named(search, method, seed, params)


def _best_run(search: Search, method: str, options: Options, seed: int, repeats: int) -> Answer:
    """The cheapest of some runs of an algorithm. A deterministic one runs only once."""
    answer = ALGORITHMS[method].load()
    instance, chance = search.instance, Seeded(seed)
    best: Answer = answer(instance, options, chance)
    search.offer(best.solution)
    deterministic = best.guarantee is not None and not best.in_expectation
    if repeats > 1 and not deterministic:
        least = price(instance, best.solution)
        for _ in range(repeats - 1):
            search.check_time()
            run = answer(instance, options, chance)
            if (cost := price(instance, run.solution)) < least:
                best, least = run, cost
                search.offer(best.solution)
    return best


def _run_named(search: Search, method: str, seed: int, params: Mapping[str, object]) -> Result:
    """The algorithm's own solution and guarantee, with a lower bound beside them."""
    instance = search.instance
    algorithm = ALGORITHMS[method]
    if instance.name not in algorithm.problems:
        others = [name for name, other in ALGORITHMS.items() if instance.name in other.problems]
        raise InputError(
            f"{method} solves {' and '.join(algorithm.problems)}, and this is {instance.name}; "
            f"use {' or '.join([*others, 'approx'])}"
        )
    options = read_options(method, algorithm.parameters, params)
    run = _best_run(search, method, options, seed, options.repeats or 1)
    # The run is complete, so its guarantee stands even if no time is left for a bound.
    with suppress(OutOfTime):
        if run.bound is not None:
            search.raise_bound(run.bound)
        worthwhile = run.bound is None or listed_edges(instance) <= _BOUND_EDGES
        if search.wants_bound and worthwhile and has_heuristics(instance):
            _raise_bound(search)
    return replace(
        search.result(method, "exact bound"),
        guarantee=run.guarantee,
        in_expectation=run.in_expectation,
        note=run.note,
        steps=run.steps,
    )


def _run_approx(search: Search, seed: int, params: Mapping[str, object]) -> Result:
    """A good solution and a bound. It stops as soon as the two meet."""
    instance = search.instance
    heuristics = heuristics_of(instance)
    method = heuristics.algorithm
    options = read_options("approx", ALGORITHMS[method].parameters if method else (), params)
    budget = _full_budget(instance)
    _search_from(search, None, budget, heuristics.quick_rounds, seed)
    steps = [step("build a first solution", cost=_cost(search))]
    _raise_bound(search)

    run, work = None, _work(instance)
    if method and (params or _needs_algorithm(search, work)):
        repeats = options.repeats or max(1, min(_REPEATS, _ALGORITHM_WORK // work))
        try:
            run = _best_run(search, method, options, seed, repeats)
        except LimitError:
            if params:
                raise
        else:
            steps.append(step(f"run {method}", repeats=repeats, cost=price(instance, run.solution)))
            _search_from(search, run.solution, quick_budget(instance), 0, seed)
    if not search.solved and budget:
        _search_from(search, search.solution, budget, heuristics.rounds, seed + 1)
        steps.append(step("improve by local search", cost=_cost(search)))
    if heuristics.narrow_gap and (rounded := heuristics.narrow_gap(search)) is not None:
        _search_from(search, rounded, _full_budget(instance), 0, seed)
        steps.append(step("round a rough LP solution", bound=search.bound, cost=_cost(search)))
    result = replace(search.result("approx", "exact bound"), steps=tuple(steps))
    return _with_guarantee(instance, result, run)


def _run_on_definition(
    search: Search, instance: DefinedProblem[Any], seed: int, params: Mapping[str, object]
) -> Result:
    read_options("approx", (), params)
    improve(search, instance, Random(seed))
    if search.solution is None:
        return search.result("approx", "exact bound", "no solution was found; solve it exactly")
    if asks_yes_or_no(type(instance)):
        search.raise_bound(Fraction(0))
    return search.result("approx", "exact bound", "a plain local search gives no bound")


def _full_budget(instance: Problem[Any]) -> StepBudget:
    return StepBudget(_STEPS + _STEPS_AN_EDGE * listed_edges(instance))


def _raise_bound(search: Search) -> None:
    heuristics = heuristics_of(search.instance)
    search.assumes = heuristics.assumes
    search.raise_bound(heuristics.bound(search.instance, search.solution))


def _cost(search: Search) -> Fraction:
    return abs(search.loss or Fraction(0))


def _search_from(search: Search, start: Any, budget: StepBudget, rounds: int, seed: int) -> None:
    explore = heuristics_of(search.instance).explore
    for solution in explore(search.instance, start, budget, rounds, Random(seed)):
        if solution != search.solution:
            search.offer(solution)
        if search.solved:
            return


def _work(instance: Problem[Any]) -> int:
    """Roughly what one run of the named algorithm costs. Algorithm 1 runs once for each root."""
    size = instance.size()
    served = size.get("clients", size.get("pairs", 1))
    # Pricing a solution takes a search of the graph for each pair.
    searches = 3 + size.get("pairs", 0) // 10
    once = 200 + searches * listed_edges(instance) + served * size.get("facilities", 1) // 4
    return once * max(1, size["facilities"]) if instance.name == "cfl" else once


def _needs_algorithm(search: Search, work: int) -> bool:
    loss, bound = search.loss or 0, search.bound or 0
    return loss != bound and (work <= _ALGORITHM_WORK or loss > _GOOD_ENOUGH * bound)


def _with_guarantee(instance: Problem[Any], result: Result, run: Answer | None) -> Result:
    """The better of the algorithm's ratio and the one that the bound shows on this run."""
    if isinstance(instance, FacilityLocation) and (reason := not_metric(instance)):
        return replace(result, guarantee=None, note=reason)
    if result.status == "optimal":
        return result
    low, high = result.lower_bound, result.upper_bound
    shown = rounded_up(high / low) if low and high is not None else None
    if run and run.guarantee is not None and (shown is None or run.guarantee < shown):
        return replace(result, guarantee=run.guarantee, in_expectation=run.in_expectation)
    note = "no ratio follows from a lower bound of 0" if shown is None else None
    return replace(result, guarantee=shown, note=note)
