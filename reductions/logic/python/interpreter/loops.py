"""Reading a `for` loop: round by round if it has a few, and otherwise all its rounds at once."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from reductions.logic.python.changes import rounds_keep_apart, single
from reductions.logic.python.interpreter.variables import Namespace, bound_names
from reductions.logic.python.ordering import before, earliest, occurs, positions
from reductions.logic.python.ranges import length
from reductions.logic.python.values import (
    Added,
    Assigned,
    Carried,
    Number,
    Part,
    Parts,
    Value,
    fresh,
    is_mutable,
    whole,
)
from reductions.logic.terms import FALSE, TRUE, ZERO, Term, all_of, number

Event: TypeAlias = Assigned | Added | Carried


@dataclass(frozen=True)
class Flow:
    """When statements run to their end, break, or return. Otherwise they continue or raise."""

    goes_on: Term = FALSE
    breaks: Term = FALSE
    returns: Term = FALSE

    def then(self, later: Flow) -> Flow:
        """The flow of these statements and the next."""
        return Flow(
            self.goes_on & later.goes_on,
            self.breaks | (self.goes_on & later.breaks),
            self.returns | (self.goes_on & later.returns),
        )

    def after_round(self, happens: Term, body: Flow) -> Flow:
        """The flow of a loop after one more round. It goes on if no round broke or returned."""
        breaks, returns = happens & body.breaks, happens & body.returns
        return self.then(Flow(~breaks & ~returns, breaks, returns))


ON = Flow(goes_on=TRUE)


@dataclass(frozen=True)
class Round:
    """What one part of a loop's collection led to."""

    part: Part
    flow: Flow
    events: Mapping[str, Sequence[Event]]
    """What was done to each variable, over all items of the part."""


@dataclass
class ForLoop:
    """One loop. `body` reads the round for an item, and adds what it returns to `returned`."""

    node: ast.For
    namespace: Namespace
    body: Callable[[Value], Flow]
    returned: list[Part]

    def over(self, parts: Parts) -> Flow:
        """Read the loop. Its flow goes on if no round broke or returned."""
        keys = (key for part in parts for key in part.order)
        if any(part.variables for part in parts) or not all(
            isinstance(key.head, Fraction) for key in keys
        ):
            return self._all_at_once(parts)
        return self._one_by_one(parts)

    def _one_by_one(self, parts: Parts) -> Flow:
        context, so_far = self.namespace.context, ON
        for part in parts:
            if (guard := context.simplified(so_far.goes_on & part.guard)) is not FALSE:
                with context.under(guard):
                    flow = self.body(part.value)
                so_far = so_far.after_round(part.guard, flow)
        return so_far

    def _all_at_once(self, parts: Parts) -> Flow:
        context, returned = self.namespace.context, len(self.returned)
        cells = [(cell, replace(cell)) for cell in context.cells]
        rounds = self._rounds(parts, lambda part: TRUE)
        breaks, returns = _exits(rounds)
        stops = [earliest(context, part) for part in (*breaks, *returns)]

        def reached(part: Part) -> Term:
            return all_of(~(stop.guard & before(stop.order, part.order)) for stop in stops)

        if (breaks and returns) or (stops and any(c.version != old.version for c, old in cells)):
            # Now that it is known where the loop stops, read it again up to there.
            for cell, old in cells:
                vars(cell).update(vars(old))
            del self.returned[returned:]
            rounds = self._rounds(parts, reached)
            breaks, returns = _exits(rounds)
        for name in rounds[0].events:
            self.namespace.append(name, _overall(rounds, name, reached))
        broke, gave = occurs(breaks), occurs(returns)
        return Flow(~broke & ~gave, broke, gave)

    def _rounds(self, parts: Parts, reached: Callable[[Part], Term]) -> list[Round]:
        namespace, context = self.namespace, self.namespace.context
        marks, counters = self._carried(), self._counters()
        histories = {name: namespace.variables[name].history for name in marks}
        placed = [(fresh(part), ZERO) for part in parts]
        if counters:
            # A counter ends as the collection's length, of which the code may then take a range.
            length(context, parts)
            placed = positions(context, parts)
        floor, place, rounds = namespace.floor, context.place, []
        with context.loop(partial(rounds_keep_apart, context)) as loop:
            for whole_part, position in placed:
                part = replace(whole_part, guard=whole_part.guard & reached(whole_part))
                with context.under(part.guard, part.variables, (number(loop.started), *part.order)):
                    namespace.floor = len(context.frames)
                    for name, mark in marks.items():
                        namespace.reset(name, (mark,))
                    for name, (start, step) in counters.items():
                        namespace.reset(name, ())
                        namespace.write(name, replace(start, term=start.term + step * position))
                    flow = self.body(part.value)
                    events = {name: self._events(name, floor) for name in marks}
                    for name, (_, step) in counters.items():
                        events[name] = [Added(tuple(context.since(floor, single(whole(step)))))]
                rounds.append(Round(part, flow, events))
            context.place = place
        namespace.floor = floor
        for name, history in histories.items():
            namespace.reset(name, history)
        return rounds

    def _events(self, name: str, floor: int) -> list[Event]:
        """What this round did to a variable, as seen from outside the loop."""
        since = self.namespace.context.since
        return [
            event if isinstance(event, Carried) else type(event)(tuple(since(floor, event.parts)))
            for event in self.namespace.variables[name].history[1:]
        ]

    def _carried(self) -> dict[str, Carried]:
        """The variables that the loop rebinds, and so cannot read from an earlier round."""
        namespace, bindings = self.namespace, list(bound_names([self.node.target, *self.node.body]))
        marks = {name: Carried(is_total=False) for name, updated in bindings if not updated}
        for name in dict.fromkeys(name for name, _ in bindings if name not in marks):
            if namespace.is_total(name):
                marks[name] = Carried(is_total=True)
            elif not is_mutable(value := namespace.read(name)):
                marks[name] = Carried(is_total=isinstance(value, Number))
        return marks

    def _counters(self) -> dict[str, tuple[Number, int]]:
        """The first value and the step of each variable that every round raises by a constant."""
        node, namespace, counters = self.node, self.namespace, {}
        if any(isinstance(part, ast.Break | ast.Continue | ast.Return) for part in ast.walk(node)):
            return {}
        bound = [name for name, _ in bound_names([node.target, *node.body])]
        for statement in node.body:
            match statement:
                case ast.AugAssign(ast.Name(id=name), ast.Add(), ast.Constant(value=int(step))) if (
                    type(step) is int and bound.count(name) == 1 and not namespace.is_total(name)
                ):
                    if isinstance(start := namespace.read(name), Number):
                        counters[name] = start, step
        return counters


def _exits(rounds: Sequence[Round]) -> tuple[list[Part], list[Part]]:
    """The rounds that would break, and those that would return."""

    def when(condition: Callable[[Flow], Term]) -> list[Part]:
        parts = [replace(r.part, guard=r.part.guard & condition(r.flow)) for r in rounds]
        return [replace(part, value=None) for part in parts if part.guard is not FALSE]

    return when(lambda flow: flow.breaks), when(lambda flow: flow.returns)


def _overall(rounds: Sequence[Round], name: str, reached: Callable[[Part], Term]) -> Event:
    """What the whole loop did to a variable."""
    kinds = {type(event) for done in rounds for event in done.events[name]}
    if len(kinds) > 1 or Carried in kinds:
        return Carried(is_total=False)
    parts = tuple(
        replace(part, guard=part.guard & reached(done.part))
        for done in rounds
        for event in done.events[name]
        if not isinstance(event, Carried)
        for part in event.parts
    )
    return Added(parts) if Added in kinds else Assigned(parts)
