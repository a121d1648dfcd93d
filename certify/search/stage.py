"""One instance along a chain: its optimum, and the solutions of it that are worth mapping."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import islice
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from certify.proofs.writer import solve_with_proof
from certify.runs.watchdog import WATCHDOG
from certify.search.options import Options
from reductions.errors import InfeasibleError, LimitError
from reductions.problems.common.base import (
    BuiltinProblem,
    Problem,
    candidate_bits,
    candidates_of,
    price,
    sample,
    why_infeasible,
)
from reductions.problems.common.solutions import Routing, Solution
from reductions.problems.definitions.problem import DefinedProblem, is_users, near
from reductions.rules.common.promises import no_worse
from solvers import solve
from solvers.exact.grounding.formulas import CannotGround
from solvers.result import Result

if TYPE_CHECKING:
    from solvers.exact.sampling import Sampler

# By default every solution is mapped if there are at most FEW, and otherwise SAMPLES of them.
FEW, SAMPLES = 250, 40
_OWN_CANDIDATES = 5000
_LARGE_SAMPLES = 3


class Undecided(Exception):
    """Nothing can be concluded on this instance, for the reason given."""


class Priced(NamedTuple):
    """A feasible solution and its cost."""

    solution: Any
    cost: Fraction


class Stage:
    """An instance, solved when its optimum is first asked for."""

    def __init__(self, instance: Problem[Any], options: Options) -> None:
        self.instance, self._options = instance, options

    def _watch(self, seconds: float = 0) -> None:
        """Only users' code runs against the clock, and their problem's methods are such code."""
        if is_users(type(self.instance)):
            WATCHDOG.allow(seconds + self._options.call_seconds)
        else:
            WATCHDOG.rest()

    @cached_property
    def _sampler(self) -> Sampler | None:
        if not isinstance(self.instance, DefinedProblem):
            return None
        # It loads the SAT solver, which would slow the start of every worker.
        from solvers.exact.sampling import Sampler

        self._watch(self._options.solve_seconds)
        try:
            return Sampler(self.instance, Random(self._options.seed))
        except (CannotGround, LimitError):
            return None

    @cached_property
    def only_enumerated(self) -> bool:
        """Whether the problem is a user's that has no formulation."""
        return is_users(type(self.instance)) and self._sampler is None

    @cached_property
    def result(self) -> Result:
        """The exact solve."""
        instance, seconds = self.instance, self._options.solve_seconds
        if not isinstance(instance, BuiltinProblem):
            WATCHDOG.allow(seconds + self._options.call_seconds)
            return solve(instance, time_limit=seconds)
        self._watch(seconds)
        try:
            if self._options.certify and not self.only_enumerated:
                return solve_with_proof(instance, time_limit=seconds).result
            return solve(instance, time_limit=seconds)
        except LimitError as error:
            return Result(status="unknown", method="none", note=str(error))

    @cached_property
    def solved(self) -> bool:
        """Whether the optimum, or that there is none, is known as surely as was asked."""
        result = self.result
        if result.status not in ("optimal", "infeasible"):
            return False
        # Without a basis, the definition alone shows that there is no solution.
        proved = result.basis in ("checked proof", None)
        return proved or not self._options.certify or self.only_enumerated

    @cached_property
    def optimum(self) -> Fraction | None:
        """The optimum, if it is known and there is one."""
        return self.result.cost if self.solved else None

    def price(self, solution: Any) -> Fraction:
        """A solution's cost. An image is often the optimum, which the solve has priced."""
        result = self.result
        if (
            isinstance(solution, Solution)
            and result.cost is not None
            and solution == result.solution
        ):
            return result.cost
        return price(self.instance, solution)

    def confirm(self, cost: Fraction) -> None:
        """A solution that beats the optimum shows that the solver, or `candidates`, is wrong."""
        optimum = self.optimum
        if self.solved and (optimum is None or not no_worse(self.instance, optimum, cost)):
            raise Undecided(
                f"a {self.instance.name} solution of cost {cost} beats the best that "
                f"{self.result.method} found, so that search is not to be trusted"
            )

    def best_known(self) -> Priced | None:
        """The best solution found, optimal or not."""
        result = self.result
        if result.cost is not None:
            return Priced(result.solution, result.cost)
        if result.status == "infeasible" or not isinstance(self.instance, BuiltinProblem):
            return None
        return next(self._priced([sample(self.instance, Random(self._options.seed))]), None)

    def solutions(self, carried: Iterable[Any]) -> tuple[list[Priced], bool]:
        """The solutions to map, the best first, and whether they are all that there are.

        `carried` are images under the neighbouring link, so that the composed map is checked.
        """
        if carried := list(carried):
            return self._solutions(carried)
        return self._own_solutions

    @cached_property
    def _own_solutions(self) -> tuple[list[Priced], bool]:
        return self._solutions(())

    def _solutions(self, carried: Iterable[Any]) -> tuple[list[Priced], bool]:
        best, cap = self.best_known(), self._options.solutions
        if best is None or cap == 1:
            return [best] if best else [], False
        few, rng = cap or FEW, Random(self._options.seed)
        own = not isinstance(self.instance, BuiltinProblem)
        # A defined problem's solutions are slow to price, and its sampler soon finds a few.
        spare_bits = 0 if isinstance(self.instance, DefinedProblem) else 4
        if own or candidate_bits(self.instance) <= math.log2(few) + spare_bits:
            budget = max(_OWN_CANDIDATES, few) if own else 16 * few
            candidates = list(islice(candidates_of(self.instance), budget + 1))
            feasible = self._priced(candidates)
            listed = [p for p in islice(feasible, None if own else few + 1) if p != best]
            if len(listed) < few:
                return [best, *listed], len(candidates) <= budget
            if own:
                return [best, *rng.sample(listed, (cap or SAMPLES) - 1)], False
        count = cap or SAMPLES
        others = _distinct(
            [best.solution],
            islice(carried, count // 4),
            self._by_solver(count // 4, best.cost),
            self._near_misses(best, count, rng),
            self._by_solver(count // 4),
        )
        return list(islice(self._priced(others), count)), False

    def _by_solver(self, count: int, no_worse_than: Fraction | None = None) -> Iterator[Any]:
        """Solutions of a defined problem, which chance would seldom find."""
        if self._sampler is not None:
            self._watch(self._options.solve_seconds)
            with suppress(LimitError):
                yield from list(islice(self._sampler.solutions(no_worse_than), count))

    def _near_misses(self, best: Priced, count: int, rng: Random) -> Iterator[Any]:
        """Random solutions, and blends of them with the best: a fault often needs a near miss."""
        assert isinstance(self.instance, BuiltinProblem)
        if isinstance(self.instance, DefinedProblem):
            for _ in range(count // 2):
                yield sample(self.instance, rng)
                yield near(self.instance, best.solution, rng)
            return
        for _ in range(2 * count):
            drawn = sample(self.instance, rng)
            yield drawn
            yield _blend(best.solution, drawn, rng)

    def _priced(self, solutions: Iterable[Any]) -> Iterator[Priced]:
        own = is_users(type(self.instance))
        for solution in solutions:
            if own:
                WATCHDOG.allow(self._options.call_seconds)
            try:
                yield Priced(solution, price(self.instance, solution))
            except InfeasibleError:
                continue


class LargeStage(Stage):
    """An instance that is too large to solve. Only solutions that are known are mapped."""

    def __init__(
        self, instance: Problem[Any], options: Options, known: Iterable[Any] | None = None
    ) -> None:
        """`known` is None for a target, whose solutions come from a map."""
        super().__init__(instance, options)
        self.result = Result(status="unknown", method="none")
        self._known, self._is_source = list(known or ()), known is not None

    def _solutions(self, carried: Iterable[Any]) -> tuple[list[Priced], bool]:
        """Those that were planted, those that a map gave, and a few random ones."""
        instance, rng = self.instance, Random(self._options.seed)
        known = [*self._known, *islice(carried, _LARGE_SAMPLES)]
        if self._is_source and not known and self._sampler is not None:
            # A solution that is easy to find is as good as a planted one.
            known = [*self._by_solver(1, self._sampler.ideal), *self._by_solver(1)]
        if isinstance(instance, BuiltinProblem) and why_infeasible(instance) is None:
            known += [sample(instance, rng) for _ in range(_LARGE_SAMPLES)]
        return list(self._priced(known)), False


def _distinct(*groups: Iterable[Hashable]) -> Iterator[Hashable]:
    seen = set()
    for group in groups:
        for item in group:
            if item not in seen:
                seen.add(item)
                yield item


def _blend(best: Solution, other: Solution, rng: Random) -> Solution:
    """`best` with a part dropped, or with one taken from `other`. It may be infeasible."""
    parts = {key: list(items) for key, items in vars(best).items()}
    key = rng.choice(list(parts))
    offered = getattr(other, key)
    if isinstance(best, Routing):
        swapped = {(p[0], p[-1]): p for p in rng.sample(offered, min(len(offered), 2))}
        return Routing(swapped.get((path[0], path[-1]), path) for path in best.paths)
    if parts[key] and rng.random() < 0.6:
        parts[key].remove(rng.choice(parts[key]))
    elif offered:
        parts[key].append(rng.choice(offered))
    return type(best).from_dict(parts)
