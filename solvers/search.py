"""The state that every search keeps: the best solution, the best bound and the clock."""

from __future__ import annotations

import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from reductions.errors import LimitError
from reductions.fields import ONE
from reductions.problems.common.base import Problem, price, why_infeasible
from solvers.clock import Clock, OutOfTime
from solvers.result import Basis, Interrupted, Result

# A local search that the exact engines may call. It is given a solution to improve, or None to
# find one, and returns a solution, or None if it has no way to find one.
LocalSearch: TypeAlias = Callable[["Search", Any], Any]


class NumericalTrouble(Exception):
    """The LP solver's answers were too poor to go on with."""


class SolverFailure(NumericalTrouble, LimitError):
    """A solver library returned an error."""


class NoSolution(Exception):
    """The instance is infeasible, for the reason given."""


class Search:
    """A search reports here as it goes, so that it can be stopped at any moment.

    Searches minimise *loss*: the cost, negated for a problem that is maximised.
    """

    def __init__(
        self, instance: Problem[Any], time_limit: float | None = None, *, wants_bound: bool = True
    ) -> None:
        self.instance, self.wants_bound = instance, wants_bound
        self.sign = -1 if instance.maximize else 1
        self.solution: Any = None
        self.loss: Fraction | None = None
        self.bound: Fraction | None = None
        self.clock = Clock(time_limit)
        # The unchecked statements that `bound` rests on.
        self.assumes: tuple[str, ...] = ()

    def beside(self, instance: Problem[Any] | None = None) -> Search:
        """A new search on the same clock, of this instance or of another."""
        other = Search(self.instance if instance is None else instance)
        other.clock = self.clock
        return other

    def take_from(self, other: Search) -> None:
        """Adopt the solution and the bound of a search of the same instance, where better."""
        if other.solution is not None:
            self.offer(other.solution)
        if self.bound is not None and self.loss is not None and self.bound > self.loss:
            self.bound = None
        if other.bound is not None and (self.bound is None or other.bound > self.bound):
            self.bound, self.assumes = other.bound, other.assumes

    @property
    def solved(self) -> bool:
        """Whether the bound shows that the solution is optimal."""
        return self.loss is not None and self.loss == self.bound

    def offer(self, solution: Any) -> bool:
        """Price a feasible solution by the problem's definition. True if it is the best so far."""
        loss = price(self.instance, solution)
        if self.sign < 0:
            loss = -loss
        if self.loss is not None and loss >= self.loss:
            return False
        self.solution, self.loss = solution, loss
        return True

    def raise_bound(self, bound: Fraction) -> None:
        """Record that no solution has a smaller loss."""
        if self.bound is None or bound > self.bound:
            self.bound = bound

    def check_time(self) -> None:
        """Raise `OutOfTime` once the limit has passed."""
        self.clock.check_time()

    def result(self, method: str, basis: Basis, note: str | None = None) -> Result:
        """The state as a result. It is optimal only if the bound meets the exact cost."""
        loss, bound = self.loss, self.bound
        optimal = self.solved
        if not optimal and loss is not None and bound is not None and bound > loss:
            bound, note = None, "the solver's bound contradicts a solution, so it was discarded"
        cost, other = loss, bound
        if self.sign < 0:
            cost, other = (None if x is None else -x for x in (loss, bound))
        return Result(
            status="optimal" if optimal else "unknown" if loss is None else "feasible",
            method=method,
            solution=self.solution,
            cost=cost,
            lower_bound=other if self.sign > 0 else cost,
            upper_bound=cost if self.sign > 0 else other,
            basis=basis if optimal else None,
            guarantee=ONE if optimal else None,
            note=None if optimal else note,
            assumes=self.assumes if bound else (),
            seconds=time.monotonic() - self.clock.started,
        )


def run_search(
    search: Search, method: str, work: Callable[[], Result], so_far: Callable[[str], Result]
) -> Result:
    """The result of `work`, or else of `so_far`, which is told why the work was cut short."""
    try:
        if (reason := why_infeasible(search.instance)) is not None:
            raise NoSolution(reason)
        return work()
    except NoSolution as error:
        return Result(status="infeasible", method=method, note=str(error))
    except OutOfTime:
        return so_far("the time limit was reached")
    except SolverFailure as error:
        return so_far(str(error))
    except NumericalTrouble:
        return so_far("floating point could not separate the costs; try --method sat")
    except KeyboardInterrupt:
        raise Interrupted(so_far("interrupted")) from None
