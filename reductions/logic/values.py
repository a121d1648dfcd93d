"""The value of a term on one finite instance."""

from __future__ import annotations

import math
import operator
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product, repeat
from typing import Any, TypeAlias

from reductions.logic.binders import Binder, Kind, Scope
from reductions.logic.terms import (
    NUMBER,
    TRUTH,
    Field,
    HasTag,
    Op,
    Sort,
    Symbol,
    Tag,
    Term,
    Union,
    Variable,
)

Value: TypeAlias = Any
"""A bool, an exact number, a member of a finite set, None outside it, or (tag, *fields)."""


@dataclass(frozen=True)
class Forest:
    """The nodes that reach the goal, each after the next node on its path."""

    distance: Mapping[Value, Fraction]
    next: Mapping[Value, Value]

    def path(self, v: Value) -> list[Value]:
        """The nodes from v to the goal; none if there is no path."""
        nodes = [v] if v in self.distance else []
        while nodes and nodes[-1] in self.next:
            nodes.append(self.next[nodes[-1]])
        return nodes


def default(sort: Sort) -> Value:
    """The value that stands where a term has no sensible one."""
    if isinstance(sort, Union):
        return (sort.tags[0], *map(default, sort.tags[0].fields))
    return False if sort is TRUTH else 0 if sort is NUMBER else None


class Structure:
    """The members of each finite set, in order, and a Python function for each symbol.

    A function is called only on members, and once for each tuple of them.
    """

    def __init__(
        self,
        sets: Mapping[Sort, Sequence[Hashable]],
        functions: Mapping[Symbol, Callable[..., Value]],
    ) -> None:
        self.sets, self.functions = sets, functions
        self._places: dict[Sort, dict[Value, int]] = {}
        self._results: dict[_Function, dict[tuple[Value, ...], Value]] = defaultdict(dict)

    def members(self, sort: Sort) -> Mapping[Value, int]:
        """Each member of the sort, with its place."""
        if sort not in self._places:
            if isinstance(sort, Union):
                tuples = ((tag, product(*map(self.members, tag.fields))) for tag in sort.tags)
                listed: Sequence[Value] = [(tag, *xs) for tag, fields in tuples for xs in fields]
            else:
                listed = self.sets[sort]
            self._places[sort] = {x: place for place, x in enumerate(listed)}
        return self._places[sort]

    def value(self, term: Term, variables: Mapping[Term, Value] | None = None) -> Value:
        """The term's value, given the values of its variables."""
        return _compiled(term)(self, dict(variables or {}))

    def function(self, term: Term, variables: Sequence[Term]) -> Callable[[Any], Value]:
        """The term's value, as a function of a tuple of values for its variables."""
        return partial(_applied(_compiled(term), variables), self)

    def extended(self, functions: Mapping[Symbol, Callable[..., Value]]) -> Structure:
        """The same instance with more symbols. What is computed of the old ones is shared."""
        larger = Structure(self.sets, {**functions, **self.functions})
        larger._places = self._places
        for symbol in self.functions:
            function = _function(symbol, symbol.gives)
            larger._results[function] = self._results[function]
        return larger

    def call(self, function: _Function, args: tuple[Value, ...]) -> Value:
        """function(self, args), computed once."""
        results = self._results[function]
        if args not in results:
            results[args] = function(self, args)
        return results[args]


# A term is turned into a Python function once, since it is evaluated on thousands of instances.
_Code: TypeAlias = Callable[[Structure, dict[Term, Value]], Value]
_Function: TypeAlias = Callable[[Structure, tuple[Value, ...]], Value]
_cached = lru_cache(maxsize=2**15)
# A subterm of this size is evaluated once, however often it occurs.
_SHARED = 40

_OPERATIONS: dict[Hashable, Callable[..., Value]] = {
    Op.EQUAL: operator.eq,
    Op.AT_MOST: operator.le,
    Op.ADD: lambda *parts: sum(filter(None, parts)),
    Op.MULTIPLY: lambda a, b: a * b if a and b else 0,
    Op.DIVIDE: lambda a, b: Fraction(a) / b if b else 0,
    Op.FLOOR: math.floor,
    Op.HOLD: lambda a: a,
}


def _plain(value: Value) -> Value:
    """An int for a whole fraction, which is many times faster."""
    return value.numerator if type(value) is Fraction and value.denominator == 1 else value


@_cached
def _compiled(term: Term) -> _Code:
    code = _translated(term, [_compiled(arg) for arg in term.args])
    if _size(term) < _SHARED:
        return code

    def once(structure: Structure, known: dict[Term, Value]) -> Value:
        if term not in known:
            known[term] = code(structure, known)
        return known[term]

    return once


@_cached
def _size(term: Term) -> int:
    return min(_SHARED, 1 + sum(map(_size, term.args)))


def _translated(term: Term, args: list[_Code]) -> _Code:
    match head := term.head:
        case Variable():
            return lambda s, known: known[term]
        case Fraction():
            numeral = _plain(head)
            return lambda s, known: numeral
        case Op.AND | Op.OR:
            return _connected(head is Op.OR, args)
        case Op.IF:
            condition, then, otherwise = args
            return lambda s, known: then(s, known) if condition(s, known) else otherwise(s, known)
        case Op.MEMBER:
            return lambda s, known: args[0](s, known) in s.members(term.args[0].sort)
        case Op.POSITION:
            return lambda s, known: s.members(term.args[0].sort).get(args[0](s, known), 0)
        case Op.NOT:
            (negated,) = args
            return lambda s, known: not negated(s, known)
        case Op() if len(args) == 2:
            operation, (left, right) = _OPERATIONS[head], args
            return lambda s, known: operation(left(s, known), right(s, known))
        case Op():
            operation = _OPERATIONS[head]
            return lambda s, known: operation(*[arg(s, known) for arg in args])
        case Tag():
            return lambda s, known: (head, *[arg(s, known) for arg in args])
        case HasTag(tag):
            return lambda s, known: args[0](s, known)[0] is tag
        case Field(tag, index):
            junk = default(term.sort)
            return lambda s, known: x[1 + index] if (x := args[0](s, known))[0] is tag else junk
        case Symbol() | Binder():
            return _called(_function(head, term.sort), term.args, args)
    raise TypeError(f"{term!r} has no meaning")


def _connected(either: bool, parts: list[_Code]) -> _Code:
    """Or, or else and. It is split in halves, since two calls are quicker than a loop."""
    if len(parts) < 2:
        return parts[0] if parts else lambda s, known: not either
    half = len(parts) // 2
    left, right = _connected(either, parts[:half]), _connected(either, parts[half:])
    if either:
        return lambda s, known: left(s, known) or right(s, known)
    return lambda s, known: left(s, known) and right(s, known)


def _called(function: _Function, terms: Sequence[Term], args: list[_Code]) -> _Code:
    """Most of the time goes here, so the usual arguments have short cuts."""
    if len(terms) > 1 and all(isinstance(x.head, Variable) for x in terms):
        values = operator.itemgetter(*terms)
        return lambda s, known: s.call(function, values(known))
    match args:
        case []:
            return lambda s, known: s.call(function, ())
        case [only]:
            return lambda s, known: s.call(function, (only(s, known),))
        case [first, second]:
            return lambda s, known: s.call(function, (first(s, known), second(s, known)))
    return lambda s, known: s.call(function, tuple([arg(s, known) for arg in args]))


@_cached
def _bodies(scope: Scope) -> list[_Function]:
    """Each body, as a function of the parameters and then the bound variables."""
    return [_applied(_compiled(term), scope.parameters + scope.bound) for term in scope.bodies]


def _applied(code: _Code, variables: Sequence[Term]) -> _Function:
    match variables:
        case [x]:
            return lambda s, values: code(s, {x: values[0]})
        case [x, y]:
            return lambda s, values: code(s, {x: values[0], y: values[1]})
        case [x, y, z]:
            return lambda s, values: code(s, {x: values[0], y: values[1], z: values[2]})
    return lambda s, values: code(s, dict(zip(variables, values, strict=True)))


@_cached
def _function(head: Symbol | Binder, sort: Sort) -> _Function:
    if isinstance(head, Symbol):
        return partial(_symbol, head)
    scope, split = head.scope, len(head.scope.parameters)
    body = _bodies(scope)[0]

    def tuples(s: Structure, args: tuple[Value, ...]) -> Iterator[tuple[Value, ...]]:
        return product(*zip(args), *[s.members(x.sort) for x in scope.bound])

    def choice(s: Structure, args: tuple[Value, ...]) -> Value:
        eligible = (values for values in tuples(s, args) if body(s, values))
        best = min(eligible, key=partial(_bodies(scope)[1], s), default=None)
        return default(sort) if best is None else best[split + head.index]

    if head.kind is Kind.EXISTS:
        return lambda s, args: any(map(body, repeat(s), tuples(s, args)))
    if head.kind is Kind.SUM:
        return lambda s, args: sum(filter(None, map(body, repeat(s), tuples(s, args))))
    if head.kind is Kind.CHOICE:
        return choice
    forest = _dijkstra(scope)
    return lambda s, args: _along(s.call(forest, args[:split]), head.kind, args[split], args[-1])


def _symbol(symbol: Symbol, s: Structure, args: tuple[Value, ...]) -> Value:
    if all(map(operator.contains, map(s.members, symbol.takes), args)):
        value = s.functions[symbol](*args)
        return bool(value) if symbol.gives is TRUTH else _plain(value)
    return default(symbol.gives)


@_cached
def _dijkstra(scope: Scope) -> _Function:
    """Of two nodes that are equally near, the earlier is settled first."""
    goal, edge, length = _bodies(scope)

    def forest(s: Structure, given: tuple[Value, ...]) -> Forest:
        nodes = s.members(scope.bound[0].sort)
        waiting: dict[Value, Value] = {v: 0 for v in nodes if goal(s, (*given, v, v))}
        distance: dict[Value, Value] = {}
        after: dict[Value, Value] = {}
        while waiting:
            v = min(waiting, key=lambda v: (waiting[v], nodes[v]))
            distance[v] = waiting.pop(v)
            for u in nodes:
                if u not in distance and edge(s, (*given, u, v)):
                    through = distance[v] + max(0, length(s, (*given, u, v)))
                    if u not in waiting or through < waiting[u]:
                        waiting[u], after[u] = through, v
        return Forest(distance, after)

    return forest


def _along(forest: Forest, kind: Kind, v: Value, u: Value) -> Value:
    match kind:
        case Kind.REACHES:
            return v in forest.distance
        case Kind.DISTANCE:
            return forest.distance.get(v, 0)
        case Kind.NEXT:
            return forest.next.get(v, v)
    path = forest.path(v)
    match kind:
        case Kind.RANK:
            return len(path)
        case Kind.VISITS:
            return u in path
        case Kind.PREVIOUS:
            return path[path.index(u) - 1] if u in path else v
    return path[-1] if path else v
