"""Checking one reduction on one instance: the target, the optima and the two maps."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Self, TypeAlias, TypeVar

from certify.runs.watchdog import WATCHDOG
from certify.search.options import Options
from certify.search.stage import LargeStage, Priced, Stage
from certify.user_code.copies import as_saved, copy_for_user, solution_as_saved
from certify.user_code.guard import Failed, guarded
from certify.user_code.loading import is_own
from certify.user_code.serialization import from_data, solution_data
from certify.verify.counts import LinkCounts
from reductions.errors import InfeasibleError, InputError, shown
from reductions.problems.common.base import Problem
from reductions.problems.common.saved import Saved
from reductions.rules.common.base import Reduction, defines, for_instance, unmet_precondition
from reductions.rules.common.promises import Breach, Promise, Sides
from reductions.rules.common.yes_or_no import RuleWithK, accepts, has_k, takes_k, target_and_promise
from solvers.exact.model import NO_POINT

T = TypeVar("T")
K: TypeAlias = int | Fraction


class StatedRule(NamedTuple):
    """A rule, and what it stated before it first ran. It cannot take that back later."""

    code: Reduction
    source: type[Problem[Any]]
    target: type[Problem[Any]]
    promise: Promise
    own: bool
    """Whether it is the user's, and so gets only copies."""

    @classmethod
    def of(cls, rule: Reduction) -> Self:
        """The rule as it stands now."""
        return cls(rule, rule.source, rule.target, copy(rule.promise), is_own(type(rule)))

    def lend(self, value: T) -> T:
        """An instance or a solution, in the form in which this rule may have it."""
        return copy_for_user(value) if self.own else value

    def why_inapplicable(self, instance: Problem[Any], options: Options) -> str | None:
        """Why the instance is outside the rule's precondition, if it is."""
        return guarded(options.call_seconds, unmet_precondition, self.code, self.lend(instance))

    def values_of_k(self, source: Stage) -> list[K | None]:
        """The optimum first, then both its sides and the extremes. None stands for no k."""
        if not (takes_k(self.code) or (isinstance(self.code, RuleWithK) and self.code.k is None)):
            return [None]
        costs = [priced.cost for priced in source.solutions(())[0]]
        if isinstance(source, LargeStage):
            values = [(max if source.instance.maximize else min)(costs, default=Fraction(1))]
        else:
            best = costs[0] if costs else Fraction(1)
            step, sizes = Fraction(1, best.denominator), source.instance.size()
            # How many things there are to choose is where a count ends, even if no solution does.
            most = max([*costs, Fraction(sizes.get("sets", next(iter(sizes.values()), 0)))])
            values = [best, best - step, best + step, Fraction(0), most, most + 1]
        allowed = (k for k in dict.fromkeys(values) if k >= 0 or any(cost < 0 for cost in costs))
        return [k.numerator if k.denominator == 1 else k for k in allowed]


class RuleCheck:
    """One rule applied to one stage. Making it builds the target. A fault raises `Failed`."""

    def __init__(
        self, rule: StatedRule, source: Stage, options: Options, k: K | None = None
    ) -> None:
        """`k` is the source's, for a rule that is to be told one."""
        self.source, self.counts, self._options, self.k = source, LinkCounts(), options, k
        self._last_arguments = (k,) if takes_k(rule.code) else ()

        def best_cost() -> Any:
            if k is not None:
                return k
            # Lemma 12 needs a k. If the optimum is out of reach, any cover will do.
            best = source.best_known()
            return best and best.cost

        fitted = for_instance(rule.code, source.instance, best_cost)
        self._rule = rule = rule if fitted is rule.code else StatedRule.of(fitted)
        # What `build` does to its copy must not show in the promise or in the declared size.
        self._for_maps, self._for_claims = rule.lend(source.instance), rule.lend(source.instance)
        stage = LargeStage if isinstance(source, LargeStage) else Stage
        self.target = stage(self._build(), options)

    def _call(self, code: Callable[..., T], *arguments: Any, invalid: str = "exception") -> T:
        return guarded(self._options.call_seconds, code, *arguments, invalid=invalid)

    def _judge(self, method: Callable[..., T], *arguments: Any) -> T:
        """Ask the promise, whose formulas may be users' code."""
        WATCHDOG.allow(self._options.call_seconds)
        return method(*arguments)

    def _build(self) -> Problem[Any]:
        rule, malformed = self._rule, "malformed-target"
        built = self._call(
            rule.code.build, self._for_maps, *self._last_arguments, invalid=malformed
        )
        built, promise = self._call(
            target_and_promise, rule.promise, rule.target, built, self.k or 0, invalid=malformed
        )
        self._rule = rule._replace(promise=promise)
        if isinstance(built, Mapping):
            built = self._call(from_data, rule.target, built, invalid=malformed)
        if not isinstance(built, rule.target):
            message = f"build should return a {rule.target.name} instance, not {shown(built)}"
            raise Failed(malformed, message)
        if rule.own:
            built = self._call(as_saved, rule.target, built, invalid=malformed)
        self._saved = Saved(built)
        with_k = self._last_arguments if self._last_arguments and accepts(rule.code.size, 2) else ()
        declared = self._call(rule.code.size, self._for_claims, *with_k)
        actual = built.size() if declared else {}
        for what, bound in declared.items():
            if what not in actual:
                raise InputError(f"size names {what!r}, but {built.name} counts {list(actual)}")
            if actual[what] > bound:
                message = f"the target has {actual[what]} {what}, but size declares at most {bound}"
                raise Failed("size-exceeded", message)
        judged: Problem[Any] = self._saved.instance
        return judged

    def check_optima(self) -> None:
        """Solve both sides, count the instance's cases, and judge the optima if they are known."""
        source, target, promise = self.source, self.target, self._rule.promise
        self._sides = sides = Sides(
            source.instance, target.instance, source.optimum, target.optimum, self._for_claims
        )
        cases = [self._call(self._rule.code.case, self._for_claims)]
        if source.solved:
            cases.append(self._judge(promise.case, sides))
        for case in cases:
            if case is not None:
                self.counts.cases[str(case)] += 1
        if not (source.solved and target.solved):
            return
        if source.optimum is not None and target.optimum is not None:
            breach = self._judge(promise.optima, sides, source.optimum, target.optimum)
        elif breach := self._judge(promise.unsolvable, sides):
            side, stage = ("source", source) if source.optimum is None else ("target", target)
            if stage.result.note not in (None, NO_POINT):
                why = f"{breach.message}. In the {side}, {stage.result.note}"
                breach = breach._replace(message=why)
        if breach is not None:
            raise Failed(*breach)
        self.counts.optima += 1

    def check_forward(self, carried: Iterable[Any]) -> list[Any]:
        """Map source solutions forward, those of `carried` among them, and return the images."""
        if not defines(self._rule.code, "forward"):
            return []
        covers = self._rule.promise.covers_forward
        images, _ = self._map_each(self.source, carried, covers, self._forward)
        self.counts.forward += len(images)
        return images

    def check_backward(self, carried: Iterable[Any]) -> list[Any]:
        """Map target solutions back, those of `carried` among them, and return the images."""
        if not defines(self._rule.code, "backward"):
            return []
        covers = self._rule.promise.covers_backward
        images, all_of_them = self._map_each(self.target, carried, covers, self._backward)
        self.counts.backward += len(images)
        self.counts.all_backward += all_of_them
        return images

    def _map_each(
        self,
        start: Stage,
        carried: Iterable[Any],
        covers: Callable[[Sides, Fraction], bool],
        check: Callable[[Priced], Any],
    ) -> tuple[list[Any], bool]:
        WATCHDOG.rest()
        solutions, all_of_them = start.solutions(carried)
        images = []
        for priced in solutions:
            start.confirm(priced.cost)
            if self._judge(covers, self._sides, priced.cost):
                try:
                    images.append(check(priced))
                except Failed as failure:
                    failure.solution = solution_data(priced.solution)
                    failure.map = "forward" if start is self.source else "backward"
                    raise
        return images, all_of_them

    def _forward(self, priced: Priced) -> Any:
        def judge(image: Any) -> Breach | None:
            cost = self.target.price(image)
            self.target.confirm(cost)
            return self._rule.promise.forward(self._sides, priced.cost, cost)

        return self._map("forward", self._rule.code.forward, priced, self.target.instance, judge)

    def _backward(self, priced: Priced) -> Any:
        judge = partial(self._rule.promise.backward, self._sides, priced.solution, priced.cost)
        return self._map("backward", self._rule.code.backward, priced, self.source.instance, judge)

    def _map(
        self,
        way: str,
        code: Callable[..., Any],
        priced: Priced,
        end: Problem[Any],
        judge: Callable[[Any], Breach | None],
    ) -> Any:
        infeasible = f"{way}-infeasible"
        given = priced.solution if way == "forward" else self._saved.with_tuples(priced.solution)
        arguments = (self._for_maps, self._rule.lend(given), *self._last_arguments)
        image = self._call(code, *arguments, invalid=infeasible)
        try:
            image = self._as_judged(way, end, image)
            breach = judge(image)
        except InfeasibleError as error:
            start = self.source if way == "forward" else self.target
            cost = f" of cost {priced.cost}" if priced.cost or has_k(type(start.instance)) else ""
            what = f"a solution{cost} maps {way} to an infeasible one"
            breach = Breach(infeasible, f"{what}: {error}")
        if breach is not None:
            raise Failed(*breach, mapped=solution_data(image))
        return image

    def _as_judged(self, way: str, end: Problem[Any], image: Any) -> Any:
        """What a map gave, as it would come back from a file."""
        try:
            image = self._saved.with_strings(image) if way == "forward" else image
            return solution_as_saved(end, image) if self._rule.own else image
        except InputError as error:
            message = f"{way} should return a solution of {end.name}: {error}"
            if (wanted := getattr(end, "solution_type", None)) is not None:
                message = f"{way} should return {wanted.__name__}(...), not {shown(image)}"
            raise Failed(f"{way}-infeasible", message) from None
