"""Exact optima: 0/1 formulations, and the enumeration, ILP and SAT engines."""

from __future__ import annotations

from typing import Any

from reductions.problems.base import Problem
from solvers.result import Result
from solvers.search import Search, run_search

ENGINES = {
    "auto": "Exact: enumeration for tiny instances, SAT for formulas, otherwise ILP.",
    "enumerate": "Exact: try every solution, from the problem's definition.",
    "ilp": "Exact: the 0/1 formulation, on HiGHS.",
    "sat": "Exact: the 0/1 formulation, by core-guided MaxSAT.",
}


def solve_exactly(
    instance: Problem[Any],
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    start: Any = None,
) -> Result:
    """The optimum by one of `ENGINES`, beginning from the solution `start` if one is known."""
    from solvers.exact.engines import ExactRun

    search = Search(instance, time_limit)
    exact = ExactRun(search, engine)

    def work() -> Result:
        if start is not None:
            search.offer(start)
        exact.run()
        return so_far("the solver stopped short of a proof")

    def so_far(why: str) -> Result:
        return search.result(exact.method, exact.basis, why)

    return run_search(search, exact.method, work, so_far)
