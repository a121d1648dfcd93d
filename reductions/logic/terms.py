"""Terms: truth values, exact numbers and elements of finite sets whose size is left open.

Equal terms are one object, so `is` and `==` compare terms as text. The term that says that two
values are equal is `equal(a, b)`. Quantifiers, sums and choices are in `binders`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import lru_cache, partial
from itertools import count
from typing import TypeAlias
from weakref import WeakValueDictionary

_serials = count()


@dataclass(frozen=True, eq=False)
class Sort:
    """The type of a term. Two sorts with one name are still different."""

    name: str
    serial: int = field(default_factory=lambda: next(_serials), init=False, repr=False)


TRUTH, NUMBER = Sort("truth"), Sort("number")


class Finite(Sort):
    """A finite set, which may be empty.

    Variables range over its members. Other terms of this sort may fall outside it, as a choice
    among nothing must, and `member` tells.
    """


class Union(Sort):
    """Tagged tuples: `Union("node", root=(), client=(C,))` has one root and a node per client."""

    tags: tuple[Tag, ...]

    def __init__(self, name: str, /, **fields: Sequence[Sort]) -> None:
        super().__init__(name)
        if not fields or any(s in (TRUTH, NUMBER) for sorts in fields.values() for s in sorts):
            raise TypeError("a union needs a tag, and its fields are elements of finite sets")
        self.tags = tuple(Tag(self, tag, tuple(sorts)) for tag, sorts in fields.items())


@dataclass(frozen=True, eq=False)
class Tag:
    """One kind of member of a union. Calling it makes such a member."""

    union: Union
    name: str
    fields: tuple[Sort, ...]

    def __call__(self, *args: Term) -> Term:
        _require(args, self.fields, self.name)
        return node(self, args, self.union)

    def marks(self, x: Term) -> Term:
        """Whether x has this tag."""
        _require([x], [self.union], self.name)
        if isinstance(x.head, Tag) or len(self.union.tags) == 1:
            return truth(x.head is self or len(self.union.tags) == 1)
        return node(HasTag(self), (x,), TRUTH)

    def field(self, x: Term, index: int) -> Term:
        """A field of x. Nothing is known of it if x has another tag."""
        _require([x], [self.union], self.name)
        if x.head is self:
            return x.args[index]
        return node(Field(self, index), (x,), self.fields[index])


@dataclass(frozen=True)
class HasTag:
    """The head of `tag.marks(x)`."""

    tag: Tag


@dataclass(frozen=True)
class Field:
    """The head of `tag.field(x, index)`."""

    tag: Tag
    index: int


@dataclass(frozen=True, eq=False)
class Symbol:
    """An unknown function of elements: a relation if it gives `TRUTH`, a constant if it takes none.

    Each one made is new, whatever its name.
    """

    name: str
    takes: Sequence[Sort]
    gives: Sort

    def __post_init__(self) -> None:
        if TRUTH in self.takes or NUMBER in self.takes:
            raise TypeError(f"the arguments of {self.name} must be elements of finite sets")

    def __call__(self, *args: Term) -> Term:
        _require(args, self.takes, self.name)
        return node(self, args, self.gives)


@dataclass(frozen=True)
class Variable:
    """The head of a variable."""

    name: str
    serial: int


class Op(Enum):
    """The built-in operations."""

    AND = "and"
    OR = "or"
    NOT = "not"
    IF = "if"
    EQUAL = "="
    AT_MOST = "≤"
    ADD = "+"
    MULTIPLY = "·"
    DIVIDE = "/"
    FLOOR = "floor"
    HOLD = "hold"
    MEMBER = "member"
    POSITION = "position"

    # An Enum's own hash is written in Python, and one is taken for every term that is made.
    __hash__ = object.__hash__


@dataclass(frozen=True, eq=False, repr=False, slots=True, weakref_slot=True)
class Term:
    """A head applied to arguments. Make one with this module's functions and operators.

    `&`, `|` and `~` are and, or and not. In arithmetic a truth value counts as 1 or 0.
    """

    head: Hashable
    args: tuple[Term, ...]
    sort: Sort
    free: frozenset[Term]
    """The variables in it, itself aside: see `variables_in`."""

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value in Python; use &, | and ~, or `is TRUE`")

    def __repr__(self) -> str:
        name = self.head.value if isinstance(self.head, Op) else getattr(self.head, "name", None)
        return f"{name or self.head}" + (f"({', '.join(map(repr, self.args))})" * bool(self.args))

    def __and__(self, other: Term) -> Term:
        return all_of([self, other])

    def __or__(self, other: Term) -> Term:
        return any_of([self, other])

    def __invert__(self) -> Term:
        _require([self], [TRUTH], "not")
        if self is TRUE or self is FALSE:
            return truth(self is FALSE)
        return self.args[0] if self.head is Op.NOT else node(Op.NOT, (self,), TRUTH)

    def __add__(self, other: Numeric) -> Term:
        return add([self, other])

    def __radd__(self, other: Numeric) -> Term:
        return add([other, self])

    def __neg__(self) -> Term:
        return multiply(-1, self)

    def __sub__(self, other: Numeric) -> Term:
        return add([self, -number(other)])

    def __rsub__(self, other: Numeric) -> Term:
        return add([other, -self])

    def __mul__(self, other: Numeric) -> Term:
        return multiply(self, other)

    def __rmul__(self, other: Numeric) -> Term:
        return multiply(other, self)

    def __truediv__(self, other: Numeric) -> Term:
        return divide(self, other)

    def __le__(self, other: Numeric) -> Term:
        return at_most(self, other)

    def __ge__(self, other: Numeric) -> Term:
        return at_most(other, self)

    def __lt__(self, other: Numeric) -> Term:
        return ~at_most(other, self)

    def __gt__(self, other: Numeric) -> Term:
        return ~at_most(self, other)


Numeric: TypeAlias = Term | int | Fraction

_terms: WeakValueDictionary[Hashable, Term] = WeakValueDictionary()


def node(head: Hashable, args: Sequence[Term], sort: Sort) -> Term:
    """The one term with this head and these arguments, unchecked and unsimplified."""
    key = (head, tuple(args), sort)
    if (term := _terms.get(key)) is None:
        term = _terms[key] = Term(*key, frozenset().union(*map(variables_in, args)))
    return term


def variables_in(term: Term) -> frozenset[Term]:
    """The free variables."""
    return frozenset([term]) if isinstance(term.head, Variable) else term.free


def _require(args: Sequence[Term], sorts: Sequence[Sort], where: str) -> None:
    given = [a.sort if isinstance(a, Term) else type(a) for a in args]
    if given != list(sorts):
        raise TypeError(f"{where} takes {list(sorts)}, not {given}")


def is_element(term: Term) -> bool:
    """Whether the term is neither a truth value nor a number."""
    return isinstance(term.sort, Finite | Union)


TRUE, FALSE = node(Op.AND, (), TRUTH), node(Op.OR, (), TRUTH)


def truth(value: bool) -> Term:
    """`TRUE` or `FALSE`."""
    return TRUE if value else FALSE


@lru_cache(maxsize=1024)
def _numeral(value: int | Fraction) -> Term:
    return node(Fraction(value), (), NUMBER)


def number(value: Numeric) -> Term:
    """A term of sort `NUMBER`. A numeral's head is its `Fraction`."""
    # A bool is refused, since it is most often `a == b` written for `equal(a, b)`.
    if type(value) in (int, Fraction) and not isinstance(value, Term):
        return _numeral(value)
    if not isinstance(value, Term) or is_element(value):
        raise TypeError(f"{value!r} is not a number")
    return value if value.sort is NUMBER else if_else(value, 1, 0)


ZERO, ONE = number(0), number(1)


def variable(sort: Sort, name: str = "x") -> Term:
    """A new variable, which ranges over the members of a finite set or a union."""
    if not isinstance(sort, Finite | Union):
        raise TypeError("a variable ranges over a finite set; for a number use a Symbol")
    return node(Variable(name, next(_serials)), (), sort)


def _connective(op: Op, parts: Iterable[Term]) -> Term:
    decisive = FALSE if op is Op.AND else TRUE
    flat: dict[Term, None] = {}
    for part in parts:
        if not isinstance(part, Term) or part.sort is not TRUTH:
            raise TypeError(f"{op.value} takes truth values, not {part!r}")
        for operand in part.args if part.head is op else (part,):
            flat[operand] = None
    if decisive in flat or any(p.head is Op.NOT and p.args[0] in flat for p in flat):
        return decisive
    return next(iter(flat)) if len(flat) == 1 else node(op, list(flat), TRUTH)


def all_of(parts: Iterable[Term]) -> Term:
    """The conjunction."""
    return _connective(Op.AND, parts)


def any_of(parts: Iterable[Term]) -> Term:
    """The disjunction."""
    return _connective(Op.OR, parts)


def conjuncts(term: Term) -> tuple[Term, ...]:
    """The parts of a conjunction, or else the term alone."""
    return term.args if term.head is Op.AND else (term,)


def implies(condition: Term, consequence: Term) -> Term:
    """The implication."""
    return ~condition | consequence


def if_else(condition: Term, then: Numeric, otherwise: Numeric = 0) -> Term:
    """One of two terms of the same sort."""
    a, b = (x if isinstance(x, Term) else number(x) for x in (then, otherwise))
    if a.sort is not b.sort:
        a, b = number(a), number(b)
    _require([condition], [TRUTH], "if")
    if condition is TRUE or condition is FALSE or a is b:
        return b if condition is FALSE else a
    if a.sort is TRUTH and {a, b} & {TRUE, FALSE}:
        if a is TRUE or b is FALSE:
            return condition | b if a is TRUE else condition & a
        return ~condition & b if a is FALSE else ~condition | a
    return node(Op.IF, (condition, a, b), a.sort)


def equal(left: Numeric, right: Numeric) -> Term:
    """Whether two terms of the same sort have the same value."""
    a, b = (x if isinstance(x, Term) else number(x) for x in (left, right))
    if a.sort is not b.sort:
        a, b = number(a), number(b)
    if a is b or (isinstance(a.head, Fraction) and isinstance(b.head, Fraction)):
        return truth(a is b)
    if isinstance(a.head, Tag) and isinstance(b.head, Tag):
        return all_of(map(equal, a.args, b.args)) if a.head is b.head else FALSE
    for x, y in ((a, b), (b, a)):
        if x is TRUE or x is FALSE:
            return y if x is TRUE else ~y
    return node(Op.EQUAL, (a, b), TRUTH)


def at_most(left: Numeric, right: Numeric) -> Term:
    """left ≤ right."""
    a, b = number(left), number(right)
    if isinstance(a.head, Fraction) and isinstance(b.head, Fraction):
        return truth(a.head <= b.head)
    return TRUE if a is b else node(Op.AT_MOST, (a, b), TRUTH)


def _scaled(term: Term) -> tuple[Fraction, Term]:
    """The term as a numeral times the rest."""
    if isinstance(term.head, Fraction):
        return term.head, ONE
    if term.head is Op.MULTIPLY and isinstance(term.args[0].head, Fraction):
        return term.args[0].head, term.args[1]
    return Fraction(1), term


def add(parts: Iterable[Numeric]) -> Term:
    """The sum of a fixed list, with like terms collected."""
    return _sum(tuple(map(number, parts)))


@lru_cache(maxsize=8192)
def _sum(parts: tuple[Term, ...]) -> Term:
    coefficients: dict[Term, Fraction] = {}
    for part in parts:
        for factor, rest in map(_scaled, part.args if part.head is Op.ADD else [part]):
            coefficients[rest] = coefficients.get(rest, 0) + factor
    left = [multiply(factor, rest) for rest, factor in coefficients.items() if factor]
    return node(Op.ADD, left, NUMBER) if len(left) > 1 else left[0] if left else ZERO


def multiply(left: Numeric, right: Numeric) -> Term:
    """The product. It is pushed into sums and cases, so that o·(1 if c else 2) is linear."""
    return _product(number(left), number(right))


@lru_cache(maxsize=8192)
def _product(left: Term, right: Term) -> Term:
    (p, a), (q, b) = _scaled(left), _scaled(right)
    factor = p * q
    for x, y in ((a, b), (b, a)):
        if x.head is Op.ADD:
            return add(multiply(factor, multiply(part, y)) for part in x.args)
        if x.head is Op.IF and y is not ONE:
            then, otherwise = (multiply(part, y) for part in x.args[1:])
            return multiply(factor, if_else(x.args[0], then, otherwise))
    rest = b if a is ONE else a if b is ONE else node(Op.MULTIPLY, (a, b), NUMBER)
    if rest is ONE or factor == 0:
        return number(factor)
    return rest if factor == 1 else node(Op.MULTIPLY, (number(factor), rest), NUMBER)


def divide(left: Numeric, right: Numeric) -> Term:
    """The exact quotient, and 0 if the divisor is 0."""
    a, b = number(left), number(right)
    if isinstance(b.head, Fraction):
        return multiply(1 / b.head if b.head else 0, a)
    return node(Op.DIVIDE, (a, b), NUMBER)


def floor(value: Numeric) -> Term:
    """The greatest integer that is at most the value."""
    a = number(value)
    if isinstance(a.head, Fraction):
        return number(math.floor(a.head))
    return node(Op.FLOOR, (a,), NUMBER)


def hold(value: Numeric) -> Term:
    """The same number, kept in one piece: the rule for sums does not open the sums in it."""
    a = number(value)
    return a if isinstance(a.head, Fraction) else node(Op.HOLD, (a,), NUMBER)


def member(x: Term) -> Term:
    """Whether x is a member of its sort."""
    if isinstance(x.sort, Union):
        return match(x, {tag: lambda *fields: all_of(map(member, fields)) for tag in x.sort.tags})
    if not isinstance(x.sort, Finite):
        raise TypeError(f"{x!r} is not an element")
    return node(Op.MEMBER, (x,), TRUTH)


def position(x: Term) -> Term:
    """The place of x in its finite set. A proof knows only that no two members share one."""
    if not isinstance(x.sort, Finite):
        raise TypeError(f"{x!r} is not an element of a finite set")
    return node(Op.POSITION, (x,), NUMBER)


def match(
    x: Term, cases: Mapping[Tag, Callable[..., Numeric]], otherwise: Numeric | None = None
) -> Term:
    """The case for x's tag, applied to x's fields."""
    if not isinstance(x.sort, Union) or (otherwise is None and set(cases) != set(x.sort.tags)):
        raise TypeError("match takes a member of a union, and a case for every tag or a default")
    result = otherwise
    for tag, case in reversed(list(cases.items())):
        value = case(*(tag.field(x, i) for i in range(len(tag.fields))))
        result = value if result is None else if_else(tag.marks(x), value, result)
    assert result is not None
    return result if isinstance(result, Term) else number(result)


_BUILDERS: dict[Op, Callable[..., Term]] = {
    Op.AND: lambda *parts: all_of(parts),
    Op.OR: lambda *parts: any_of(parts),
    Op.NOT: Term.__invert__,
    Op.IF: if_else,
    Op.EQUAL: equal,
    Op.AT_MOST: at_most,
    Op.ADD: lambda *parts: add(parts),
    Op.MULTIPLY: multiply,
    Op.DIVIDE: divide,
    Op.FLOOR: floor,
    Op.HOLD: hold,
    Op.MEMBER: member,
    Op.POSITION: position,
}


def with_args(term: Term, args: Sequence[Term]) -> Term:
    """The term's head on other arguments of the same sorts, simplified."""
    match term.head:
        case Op() as op:
            return _BUILDERS[op](*args)
        case HasTag(tag):
            return tag.marks(args[0])
        case Field(tag, index):
            return tag.field(args[0], index)
    return node(term.head, args, term.sort)


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """The term with its variables replaced, all at once."""
    return substitution(values)(term)


def substitution(values: Mapping[Term, Term]) -> Callable[[Term], Term]:
    """The same for many terms. What they share is worked out once."""
    _require(list(values.values()), [x.sort for x in values], "a substitution")
    if not all(isinstance(x.head, Variable) for x in values):
        raise TypeError("only variables can be replaced")
    return partial(_substituted, dict(values), frozenset(values))


def _substituted(done: dict[Term, Term], replaced: frozenset[Term], term: Term) -> Term:
    if term not in done:
        if term.free.isdisjoint(replaced):
            return term
        done[term] = with_args(term, list(map(partial(_substituted, done, replaced), term.args)))
    return done[term]


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """Each subterm once, in reading order. The bodies of binders are not entered."""
    seen: set[Term] = set()
    stack = list(terms)[::-1]
    while stack:
        if (term := stack.pop()) not in seen:
            seen.add(term)
            yield term
            stack += reversed(term.args)
