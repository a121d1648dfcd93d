"""One way in to every method: the exact engines, `approx` and the named algorithms."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from reductions.errors import InputError, shown, unknown
from reductions.problems.base import Problem
from solvers import approx
from solvers.exact import ENGINES, solve_exactly
from solvers.result import Result
from solvers.search import Search, run_search


def solve(
    instance: Problem[Any],
    *,
    method: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    params: Mapping[str, object] | None = None,
) -> Result:
    """Solve an instance: exactly by default, by `approx`, or by an algorithm's name.

    At the time limit the result is `feasible` or `unknown`. On Ctrl-C it is carried by the
    `Interrupted` that is raised.
    """
    if not isinstance(instance, Problem):
        raise InputError(f"expected an instance, found {shown(instance)}; see reductions.read")
    if method in ENGINES:
        if params:
            raise unknown(f"parameter of --method {method}", next(iter(params)), ())
        return solve_exactly(instance, engine=method, time_limit=time_limit)
    if method != "approx" and method not in approx.ALGORITHMS:
        raise unknown("method", method, dict.fromkeys([*ENGINES, "approx", *approx.ALGORITHMS]))
    return approximate(Search(instance, time_limit), method, seed, params or {})


def approximate(search: Search, method: str, seed: int, params: Mapping[str, object]) -> Result:
    """Run `approx` or a named algorithm."""
    return run_search(
        search,
        method,
        lambda: approx.run(search, method, seed=seed, params=params),
        lambda why: search.result(method, "exact bound", why),
    )
