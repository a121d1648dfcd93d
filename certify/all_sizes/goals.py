"""What must be proved of a rule that is written in Python. A verdict is only as good as this list.

The rule's own code is read on an instance of which nothing is known. Whatever could raise, the
feasibility of each map's answer, and the promise then each become a goal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import product
from types import FunctionType
from typing import TypeAlias

from certify.all_sizes.promises import Bound, Setting, Terms, Way, stated_gap, terms_of
from reductions.logic.models.base import ProblemModel, accepts
from reductions.logic.models.catalogue import model_of, reader_of_rules
from reductions.logic.models.fresh_names import FreshNames
from reductions.logic.models.unknowns import Spot
from reductions.logic.python.contents import is_true
from reductions.logic.python.context import Context, Fact, Place, Requirement
from reductions.logic.python.sequences import row_of
from reductions.logic.python.values import (
    Number,
    Record,
    Truth,
    UnreadableError,
    Value,
    cases_of,
    described,
)
from reductions.logic.terms import NUMBER, TRUE, Symbol, Term, all_of, floor
from reductions.rules.common.base import Reduction, defines, fresh_name
from reductions.rules.common.promises import Gap
from reductions.rules.common.yes_or_no import RuleWithK

Side: TypeAlias = tuple[ProblemModel, Record]
_MOST_TESTS = 2
WAYS: tuple[Way, ...] = ("forward", "backward")


@dataclass(frozen=True)
class Goal:
    """A statement that follows from the facts as soon as any one of the claims does."""

    statement: str
    """What the user is told was proved. Several goals may make up one statement."""
    detail: str
    claims: tuple[Term, ...]
    facts: tuple[Fact, ...]
    place: Place | None = None
    hints: tuple[Term, ...] = ()
    """Conditions that may help. They need not be true."""
    way: Way | None = None
    """The map that the goal is about."""
    judged_by: object = None
    """The method of the problem that says what is claimed, for a report."""


class Goals:
    """Reads one rule. `shows` is asked about side questions, and must say yes only with a proof."""

    def __init__(self, rule: Reduction, shows: Callable[[Term, Sequence[Fact]], bool]) -> None:
        self.rule = rule
        self.context = Context(lambda claim: shows(claim, self._facts(len(self.context.log))))
        self.reader = reader_of_rules(self.context, {fresh_name: FreshNames(), Gap: stated_gap})
        self.goals: list[Goal] = []
        self.statements: dict[str, None] = {}
        self.only_solvable = False
        """Whether instances that have no solution were left out."""
        self._listed = 0
        self._hints: tuple[Term, ...] = ()
        self._way: Way | None = None

    def read(self) -> None:
        """Fill in the goals. Raises `UnreadableError`, and leaves the line in `context.place`."""
        rule, context = self.rule, self.context
        source, target = (model_of(kind, self.reader) for kind in (rule.source, rule.target))
        self._require_plain_rule()
        self._rule = self.reader.record_of(rule)
        instance = source.any_instance(Spot.whole_instance(context))
        self.only_solvable = source.assume_solvable(instance)
        context.know(accepts(context, self._call("precondition", instance)))
        terms = terms_of(
            Setting(rule, self._rule, self.reader, instance, partial(self._any_k, source, instance))
        )
        self._list(self._built)
        for built in self._targets(instance, terms):
            for guard, result in cases_of(built):
                with self._supposing(guard):
                    self._both_ways(terms, (source, instance), target, result)
        if self.reader.has_read_state:
            self._require_no_changes(instance)

    @property
    def _built(self) -> str:
        return f"build raises nothing, and gives a valid {self.rule.target.name} instance"

    def _any_k(self, source: ProblemModel, instance: Record) -> Bound:
        """A bound on the source's cost: whole if all costs are, and at least 0 if all are."""
        start, k = len(self.context.log), Symbol("k", [], NUMBER)()
        is_whole = source.has_whole_costs(instance)
        from_zero = not source.may_cost_below_zero(instance)
        # Asking may have assumed that there is a solution, and the rule must work without one.
        self._forget(start)
        if from_zero:
            self.context.know(k >= 0)
        return Bound(Number(floor(k)) if is_whole else Number(k, None), from_zero)

    def _targets(self, instance: Record, terms: Terms) -> Iterator[Value]:
        """What `build` returns, while each outcome of its first tests is supposed in turn."""
        build = partial(self._call, "build", instance, *terms.extra_arguments)
        with self._supposing(TRUE):
            start, self.context.tests = len(self.context.log), {}
            built = build()
            if not (tests := list(self.context.tests)[:_MOST_TESTS]):
                yield built
                return
            self._forget(start)
        for case in map(all_of, product(*((test, ~test) for test in tests))):
            if not self.context.surely(~case):
                with self._supposing(case):
                    yield build()

    def _both_ways(self, terms: Terms, source: Side, model: ProblemModel, built: Value) -> None:
        made = terms.target_in(built)
        if not isinstance(made, Record) or made.kind is not self.rule.target:
            wanted = self.rule.target.__name__
            raise UnreadableError(f"build returns {described(made)}, and not {wanted}(...)")
        self._list(self._built)
        terms.require_sensible()
        self._list(terms.sensible)
        sides = source, (model, made)
        for way, (start, end) in zip(WAYS, (sides, sides[::-1]), strict=True):
            if defines(self.rule, way):
                with self._supposing(TRUE):
                    self._map(way, terms, source[1], start, end)

    def _require_plain_rule(self) -> None:
        """Nothing that `verify` calls may change the rule, or put another in its place."""
        if type(self.rule)._for_instance not in (Reduction._for_instance, RuleWithK._for_instance):
            raise UnreadableError("this rule changes with the instance's optimum")
        for name in ("precondition", "build", *WAYS, "size", "case"):
            method = getattr(getattr(self.rule, name), "__func__", None)
            if isinstance(method, FunctionType) and defines(self.rule, name):
                self.reader.require_whitelisted(method)

    def _require_no_changes(self, instance: Record) -> None:
        """`verify` calls these too. Code that can be read changes nothing that it did not make."""
        start = len(self.context.log)
        for name in ("size", "case"):
            try:
                self._call(name, instance)
            except UnreadableError as error:
                raise UnreadableError(
                    f"{name} must be read too, since it could change what the rule reads: {error}"
                ) from None
        self._forget(start)

    def _call(self, method: str, *args: Value) -> Value:
        result = self.reader.call_method(self._rule, method, *args)
        code = getattr(getattr(self.rule, method), "__code__", None)
        self.context.place = code and Place(code.co_filename, code.co_firstlineno)
        return result

    def _map(self, way: Way, terms: Terms, instance: Record, start: Side, end: Side) -> None:
        context = self.context
        given = start[0].any_solution(start[1])
        context.know(terms.covers(way, given.cost))
        args = instance, given.solution, *terms.extra_arguments
        self._way, self._hints = way, self._read_hint(f"{way}_hint", args)
        priced = end[0].priced(end[1], self._call(way, *args))
        feasible = f"{way} raises nothing, and gives a feasible solution"
        self._list(feasible)
        self._add(
            feasible, "the solution is feasible", [priced.feasible], end[0].method("feasible")
        )
        context.know(priced.feasible)
        claims = [terms.kept(way, given.cost, cost) for cost in (*priced.bounds, *priced.costs)]
        self._list(terms.words(way))
        self._add(terms.words(way), "", claims, end[0].method("objective"))
        self._way, self._hints = None, ()

    def _read_hint(self, name: str, args: Sequence[Value]) -> tuple[Term, ...]:
        """A hint gives conditions and nothing else: what it requires or learns is dropped."""
        if not hasattr(self.rule, name):
            return ()
        start = len(self.context.log)
        answer = self._call(name, *args)
        listed = [answer] if isinstance(answer, Truth) else row_of(self.context, answer)
        if not isinstance(listed, list | tuple):
            raise UnreadableError(f"{name} should return a condition, or a fixed list of them")
        hints = tuple(is_true(self.context, condition) for condition in listed)
        self._forget(start)
        return hints

    def _facts(self, end: int) -> tuple[Fact, ...]:
        return tuple(entry for entry in self.context.log[:end] if isinstance(entry, Fact))

    def _list(self, statement: str) -> None:
        """Make a goal of each new requirement. It may use only the facts that came before it."""
        self.statements[statement] = None
        for i, entry in list(enumerate(self.context.log))[self._listed :]:
            if isinstance(entry, Requirement):
                about = self._facts(i), entry.place, self._hints, self._way
                self.goals.append(Goal(statement, entry.why, (entry.claim,), *about))
        self._listed = len(self.context.log)

    def _add(
        self, statement: str, detail: str, claims: Sequence[Term], judged_by: FunctionType | None
    ) -> None:
        about = self._facts(len(self.context.log)), self.context.place, self._hints, self._way
        self.goals.append(Goal(statement, detail, tuple(claims), *about, judged_by))

    @contextmanager
    def _supposing(self, condition: Term) -> Iterator[None]:
        """Read on under one more hypothesis."""
        self._list(self._built)
        start = len(self.context.log)
        self.context.know(condition)
        outside = self.context.supposed
        self.context.supposed &= condition
        yield
        self.context.supposed = outside
        self._list(self._built)
        self._forget(start)

    def _forget(self, start: int) -> None:
        """Drop the log from here on, but for the facts that define symbols."""
        log = self.context.log
        log[start:] = [entry for entry in log[start:] if isinstance(entry, Fact) and entry.about]
        self._listed = len(log) if self._listed > start else self._listed
