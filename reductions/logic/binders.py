"""Terms that bind variables: quantifiers, sums, choices and shortest paths.

A binder's body is kept in its head, with a parameter for each element that it takes from outside.
Those elements are the term's arguments. So a substitution never enters a body and cannot capture a
variable, and the degree of the best facility is the same function as the degree of any other.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import product
from typing import TypeAlias

from reductions.logic.terms import (
    FALSE,
    NUMBER,
    TRUE,
    TRUTH,
    ZERO,
    Numeric,
    Op,
    Sort,
    Tag,
    Term,
    Union,
    Variable,
    add,
    all_of,
    any_of,
    conjuncts,
    is_element,
    member,
    node,
    number,
    substitute,
    substitution,
    variable,
    variables_in,
    with_args,
)

Variables: TypeAlias = Sequence[Term]


class Kind(Enum):
    """What a binder computes. All but the first three belong to `Paths`."""

    EXISTS = "exists"
    SUM = "sum"
    CHOICE = "choice"
    REACHES = "reaches"
    DISTANCE = "distance"
    NEXT = "next"
    RANK = "rank"
    VISITS = "visits"
    PREVIOUS = "previous"
    END = "end"


@dataclass(frozen=True)
class Scope:
    """Bodies whose only variables are the parameters and the bound ones."""

    parameters: tuple[Term, ...]
    bound: tuple[Term, ...]
    bodies: tuple[Term, ...]

    def at(self, args: Sequence[Term], values: Sequence[Term]) -> tuple[Term, ...]:
        """The bodies, with `args` for the parameters and `values` for the bound variables."""
        given = dict(zip(self.parameters + self.bound, (*args, *values), strict=True))
        return tuple(map(substitution(given), self.bodies))


@dataclass(frozen=True)
class Binder:
    """The head of a term that binds variables. `index` tells the parts of one choice apart."""

    kind: Kind
    scope: Scope
    index: int = 0

    @property
    def name(self) -> str:
        """The kind, for printing."""
        return self.kind.value


def enclose(variables: Variables, bodies: Sequence[Term]) -> tuple[Scope, tuple[Term, ...]]:
    """The scope of these bodies, and the largest elements in them that do not depend on it."""
    inside = frozenset(variables)
    if len(inside) < len(variables) or not all(isinstance(x.head, Variable) for x in variables):
        raise TypeError("a binder takes distinct variables")
    done = {x: node(Variable("bound", -1 - i), (), x.sort) for i, x in enumerate(variables)}
    outside: list[Term] = []

    def lifted(term: Term) -> Term:
        if term not in done:
            if is_element(term) and inside.isdisjoint(term.free) and not _is_literal(term):
                outside.append(term)
                done[term] = node(Variable("parameter", -len(outside)), (), term.sort)
            else:
                done[term] = with_args(term, [lifted(arg) for arg in term.args])
        return done[term]

    enclosed = tuple(map(lifted, bodies))
    parameters, bound = (tuple(done[x] for x in xs) for xs in (outside, variables))
    return Scope(parameters, bound, enclosed), tuple(outside)


def _is_literal(term: Term) -> bool:
    return isinstance(term.sort, Union) and term.head in term.sort.tags and not term.args


def renamed(variables: Variables) -> tuple[Term, ...]:
    """New variables of the same sorts."""
    return tuple(variable(x.sort) for x in variables)


def opened(term: Term) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """New variables for a quantifier, sum or choice, and its bodies in terms of them."""
    assert isinstance(term.head, Binder)
    variables = renamed(term.head.scope.bound)
    return variables, term.head.scope.at(term.args, variables)


def by_tag(sorts: Sequence[Sort]) -> Iterator[tuple[tuple[Term, ...], tuple[Term, ...]]]:
    """The tuples of these sorts, one combination of tags at a time.

    Each comes as new variables over plain finite sets, and the tuple in terms of them.
    """

    def shapes(sort: Sort) -> list[tuple[tuple[Term, ...], Term]]:
        if isinstance(sort, Union):
            return [(xs, tag(*fields)) for tag in sort.tags for xs, fields in by_tag(tag.fields)]
        x = variable(sort)
        return [((x,), x)]

    for parts in product(*map(shapes, sorts)):
        yield tuple(x for xs, _ in parts for x in xs), tuple(value for _, value in parts)


def one_point(variables: Variables, guard: Term) -> tuple[list[Term], Term, dict[Term, Term]]:
    """Eliminate each variable x for which the guard says x = t.

    Gives the variables that are left, the guard on them, and the value of each other one. The
    solutions of the old guard and the new correspond one to one.
    """
    left, values = list(variables), dict[Term, Term]()
    while found := next(_equations(left, guard), None):
        x, value = found
        left.remove(x)
        values = {y: substitute(t, {x: value}) for y, t in values.items()} | {x: value}
        guard = member(value) & substitute(guard, {x: value})
    return left, guard, values


def _equations(variables: Variables, guard: Term) -> Iterator[tuple[Term, Term]]:
    """Variables, each with a term that the guard forces it to equal."""
    sides = [part.args for part in conjuncts(guard) if part.head is Op.EQUAL]
    forced = [(a, b) for left, right in sides for a, b in ((left, right), (right, left))]
    for x, value in forced:
        if x in variables and x not in variables_in(value):
            yield x, value
        elif isinstance(x.head, Tag):
            forced += [(field, x.head.field(value, i)) for i, field in enumerate(x.args)]


def exists(variables: Variables, body: Term) -> Term:
    """Whether some members satisfy the body."""
    variables, body, _ = one_point(variables, all_of([body]))
    known = {part for x in variables for part in conjuncts(member(x))}
    body = all_of(part for part in conjuncts(body) if part not in known)
    if not variables or body is FALSE:
        return body
    scope, args = enclose(variables, [body])
    return node(Binder(Kind.EXISTS, scope), args, TRUTH)


def for_all(variables: Variables, body: Term) -> Term:
    """Whether all members satisfy the body."""
    if not variables:
        return all_of([body])
    return ~exists(variables, all_of(~p for p in body.args) if body.head is Op.OR else ~body)


def total(variables: Variables, body: Numeric) -> Term:
    """The sum over all members. A truth value is counted."""
    term = number(body)
    if not variables or term is ZERO:
        return term
    shapes = list(by_tag([x.sort for x in variables]))
    if not any(unknown for unknown, _ in shapes):
        return add(substitute(term, dict(zip(variables, xs, strict=True))) for _, xs in shapes)
    scope, args = enclose(variables, [term])
    return node(Binder(Kind.SUM, scope), args, NUMBER)


def choose(variables: Variables, where: Term, key: Numeric = 0) -> tuple[Term, ...]:
    """The first members of least key that satisfy `where`; anything at all if there are none.

    A proof does not know which are first, but it knows that the same text makes the same choice.
    """
    scope, args = enclose(variables, [any_of([where]), number(key)])
    return tuple(node(Binder(Kind.CHOICE, scope, i), args, x.sort) for i, x in enumerate(variables))


@dataclass(frozen=True)
class Paths:
    """A shortest path from each node to the goal. Together the paths form a forest."""

    scope: Scope
    args: tuple[Term, ...]

    @staticmethod
    def to(
        goal: Callable[[Term], Term],
        nodes: Sort,
        edge: Callable[[Term, Term], Term],
        length: Callable[[Term, Term], Numeric] = lambda u, v: 0,
    ) -> Paths:
        """Paths whose steps from u to v satisfy `edge(u, v)`. A negative length counts as 0."""
        u, v = variable(nodes), variable(nodes)
        bodies = [TRUE & goal(u), TRUE & edge(u, v), number(length(u, v))]
        return Paths(*enclose([u, v], bodies))

    @property
    def nodes(self) -> Sort:
        """The sort of the nodes."""
        return self.scope.bound[0].sort

    def _term(self, kind: Kind, sort: Sort, *points: Term) -> Term:
        if any(x.sort is not self.nodes for x in points):
            raise TypeError(f"{kind.value} takes nodes of sort {self.nodes.name}")
        return node(Binder(kind, self.scope), (*self.args, *points), sort)

    def is_goal(self, v: Term) -> Term:
        """Whether paths may end at v."""
        return self.scope.at(self.args, [v, v])[0]

    def reaches(self, v: Term) -> Term:
        """Whether v has a path."""
        return self._term(Kind.REACHES, TRUTH, v)

    def distance(self, v: Term) -> Term:
        """The length of v's path, or 0 if it has none."""
        return self._term(Kind.DISTANCE, NUMBER, v)

    def next(self, v: Term) -> Term:
        """The node after v."""
        return self._term(Kind.NEXT, self.nodes, v)

    def rank(self, v: Term) -> Term:
        """A number that falls with each step, even one of length 0. Inductions run on it."""
        return self._term(Kind.RANK, NUMBER, v)

    def visits(self, v: Term, u: Term) -> Term:
        """Whether u is on v's path."""
        return self._term(Kind.VISITS, TRUTH, v, u)

    def leaves(self, v: Term, u: Term) -> Term:
        """Whether v's path takes the step from u to the next node."""
        return self.visits(v, u) & ~self.is_goal(u)

    def previous(self, v: Term, u: Term) -> Term:
        """The node before u on v's path."""
        return self._term(Kind.PREVIOUS, self.nodes, v, u)

    def end(self, v: Term) -> Term:
        """The last node of v's path."""
        return self._term(Kind.END, self.nodes, v)
