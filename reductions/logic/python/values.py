"""The values that Python code has when it is run on terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from types import ModuleType
from typing import TypeAlias

from reductions.errors import GapcheckError
from reductions.logic.binders import one_point, renamed
from reductions.logic.terms import (
    FALSE,
    TRUE,
    Term,
    any_of,
    if_else,
    number,
    substitution,
)


class UnreadableError(GapcheckError):
    """The code has left the subset. The message says what it does, and what to write instead."""


@dataclass(frozen=True)
class Truth:
    """A bool."""

    term: Term


@dataclass(frozen=True)
class Number:
    """An exact number. Its `kind` is None if it may be an int or a Fraction."""

    term: Term
    kind: type[int] | type[Fraction] | None = int


@dataclass(frozen=True)
class Text:
    """A string, joined from fixed text, names of the instance, and integers in decimal."""

    pieces: tuple[str | Term, ...]


@dataclass(frozen=True)
class Choice:
    """One of several values. Exactly one guard holds, wherever Python computes the value."""

    cases: tuple[tuple[Term, Value], ...]


Order: TypeAlias = tuple[Term, ...]


@dataclass(frozen=True)
class Part:
    """One item of a collection, for all values of the variables that pass the guard.

    The items of all parts come in the lexicographic order of `order`, in which no two are tied.
    In a dict, the value is a (key, value) pair that was written, and later pairs replace it.
    """

    variables: tuple[Term, ...]
    guard: Term
    value: Value
    order: Order


Parts: TypeAlias = Sequence[Part]


@dataclass(frozen=True)
class Frozen:
    """A tuple, list, set, frozenset or dict that is never changed. A set's parts may repeat."""

    kind: type
    parts: tuple[Part, ...]
    from_set: bool = False
    """For a tuple, that it has each item once, in an order that is not known."""


@dataclass(frozen=True, eq=False)
class Frame:
    """One round of a loop, or one branch of an `if`."""

    variables: tuple[Term, ...]
    guard: Term
    order: Order


@dataclass(eq=False)
class Cell:
    """The lists, sets or dicts that one expression made: one in each round of the `frames`."""

    kind: type
    frames: tuple[Frame, ...]
    born: int
    parts: tuple[Part, ...] = ()
    version: int = 0
    sealed: bool = False
    without_repeats: bool = False
    """For a list, that an item was appended only if it was not there."""
    defaults: Cell | None = None
    """For a dict, the values that it made on demand, as (key, item) pairs."""
    automatic: bool = False
    """For a dict, that it is a defaultdict."""
    keys_unknown: bool = False
    """For a defaultdict, that a generator may or may not have added keys."""
    latest: tuple[int, tuple[Frame, ...], Reference, Value, Value] | None = None
    """For a dict, the time, frames, target, key and value of the last assignment."""

    @property
    def parameters(self) -> tuple[Term, ...]:
        """The variables that tell its objects apart."""
        return tuple(x for frame in self.frames for x in frame.variables)


@dataclass(frozen=True)
class Reference:
    """One object of a cell. For the value that a dict made on demand, `key` holds its key."""

    cell: Cell
    args: tuple[Term, ...]
    key: tuple[Value, ...] = ()


@dataclass(eq=False)
class Variable:
    """A local variable, with what was done to it in this round of the innermost loop."""

    name: str
    born: int
    history: tuple[Assigned | Added | Carried, ...] = ()
    version: int = 0


@dataclass(frozen=True)
class Assigned:
    """Assignments to a variable. The last one counts."""

    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Added:
    """Numbers that were added to a variable."""

    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Carried:
    """Whatever an earlier round left in a variable. A running total can still be added to."""

    is_total: bool


Reads: TypeAlias = dict[Cell | Variable, int]
"""What was read, with its version at the time."""


@dataclass(eq=False)
class Lazy:
    """An iterator, or a view of a dict. Its parts are right while nothing that it read changes."""

    kind: str
    """One of "iterator", "keys", "values" and "items"."""
    parts: tuple[Part, ...]
    reads: Reads
    born: int
    used: bool = False


@dataclass(frozen=True)
class Range:
    """The integers from `start` to `stop` − 1."""

    start: Term
    stop: Term


@dataclass(frozen=True, eq=False)
class Record:
    """An instance, a solution, the rule itself, or an object of a plain class."""

    kind: type
    fields: dict[str, Value] = field(default_factory=dict)
    content: Value = None
    """For a solution that can be used as a set, a dict or a tuple: that collection."""
    derived: Mapping[str, Callable[[], Value]] = field(default_factory=dict)
    """Attributes that are worked out only if they are used. They hide `fields`."""


@dataclass(frozen=True, eq=False)
class Function:
    """Something to call. `origin` is the Python object, if it is a builtin or a class."""

    run: Callable[..., Value]
    origin: object = None


Value: TypeAlias = (
    Truth
    | Number
    | Text
    | tuple["Value", ...]
    | Choice
    | Frozen
    | Reference
    | Lazy
    | Range
    | Record
    | Function
    | ModuleType
    | None
)

NOTHING = Choice(())
"""The value of an expression that raises."""


def whole(value: int) -> Number:
    """An int."""
    return Number(number(value))


def text(*pieces: str | Term) -> Text:
    """A string, with its fixed pieces joined and its known integers spelled out."""
    joined: list[str | Term] = []
    for given in pieces:
        known = isinstance(given, Term) and isinstance(given.head, Fraction)
        piece = str(given.head) if isinstance(given, Term) and known else given
        if isinstance(piece, str) and joined and isinstance(joined[-1], str):
            joined[-1] += piece
        elif piece != "":
            joined.append(piece)
    return Text(tuple(joined))


def fixed_integer(value: Value) -> int | None:
    """The value, if it is an int that is the same on every instance."""
    if isinstance(value, Number) and value.kind is int and isinstance(value.term.head, Fraction):
        return int(value.term.head)
    return None


def fixed_text(value: Value) -> str | None:
    """The value, if it is a string that is the same on every instance."""
    if isinstance(value, Text) and all(isinstance(piece, str) for piece in value.pieces):
        return "".join(map(str, value.pieces))
    return None


def cases_of(value: Value) -> tuple[tuple[Term, Value], ...]:
    """The guarded cases of any value."""
    return value.cases if isinstance(value, Choice) else ((TRUE, value),)


def merged(cases: Iterable[tuple[Term, Value]]) -> Value:
    """The value that has these cases, of which exactly one holds."""
    guards: dict[Value, list[Term]] = {}
    for outer, given in cases:
        for inner, value in cases_of(given):
            if outer & inner is not FALSE:
                guards.setdefault(value, []).append(outer & inner)
    flat = [(any_of(alternatives), value) for value, alternatives in guards.items()]
    if len(flat) == 1:
        return flat[0][1]
    truths = [guard & value.term for guard, value in flat if isinstance(value, Truth)]
    if flat and len(truths) == len(flat):
        return Truth(any_of(truths))
    numbers = [(guard, value) for guard, value in flat if isinstance(value, Number)]
    if flat and len(numbers) == len(flat):
        term = numbers[-1][1].term
        for guard, value in reversed(numbers[:-1]):
            term = if_else(guard, value.term, term)
        kinds = {value.kind for _, value in numbers}
        return Number(term, kinds.pop() if len(kinds) == 1 else None)
    return Choice(tuple(flat))


def with_terms(value: Value, change: Callable[[Term], Term]) -> Value:
    """The value with each of its terms changed."""
    match value:
        case Truth(term) | Number(term):
            return replace(value, term=change(term))
        case Text(pieces):
            return text(*(change(p) if isinstance(p, Term) else p for p in pieces))
        case tuple():
            return tuple(with_terms(item, change) for item in value)
        case Choice(cases):
            return merged((change(guard), with_terms(case, change)) for guard, case in cases)
        case Frozen(parts=parts):
            return replace(value, parts=tuple(_changed(fresh(part), change) for part in parts))
        case Reference(cell, args, key):
            changed_key = tuple(with_terms(item, change) for item in key)
            return Reference(cell, tuple(map(change, args)), changed_key)
        case Range(start, stop):
            return Range(change(start), change(stop))
        case None:
            return None
    raise UnreadableError(f"{described(value)} is kept in a collection, or leaves a loop")


def storable(value: Value) -> Value:
    """The value, unless it is one that no collection may hold, such as an iterator."""
    with_terms(value, lambda term: term)
    return value


def _changed(part: Part, change: Callable[[Term], Term]) -> Part:
    order = tuple(map(change, part.order))
    return Part(part.variables, change(part.guard), with_terms(part.value, change), order)


def at(part: Part, values: Mapping[Term, Term], variables: Sequence[Term] = ()) -> Part:
    """The part with some variables replaced, and these as its own."""
    changed = _changed(part, substitution(values)) if values else part
    return replace(changed, variables=tuple(variables))


def fresh(part: Part) -> Part:
    """The same part, with variables that occur nowhere else."""
    new = renamed(part.variables)
    return at(part, dict(zip(part.variables, new, strict=True)), new)


def narrowed(part: Part, condition: Term) -> Part:
    """The items that meet a condition, without the variables that it determines."""
    left, guard, values = one_point(part.variables, part.guard & condition)
    return replace(at(part, values, left), guard=guard)


def listing(values: Iterable[Value]) -> tuple[Part, ...]:
    """The parts of a list of fixed length."""
    return tuple(Part((), TRUE, value, (number(i),)) for i, value in enumerate(values))


def kind_of(value: Value) -> type | None:
    """The Python type of a collection, and None for any other value."""
    match value:
        case tuple():
            return tuple
        case Frozen(kind):
            return kind
        case Reference(cell):
            return cell.kind
        case Range():
            return range
    return None


def is_mutable(value: Value) -> bool:
    """Whether the value is a list, set or dict that `+=` and the like change in place."""
    return all(isinstance(case, Reference) for _, case in cases_of(value))


def described(value: Value) -> str:
    """What a value is, for a message."""
    if (kind := value.kind if isinstance(value, Record) else kind_of(value)) is not None:
        return f"a {kind.__name__}"
    if isinstance(value, Lazy):
        return "an iterator" if value.kind == "iterator" else f"the {value.kind}() of a dict"
    words = {Truth: "a bool", Number: "a number", Text: "a string", Function: "a function"}
    return "None" if value is None else words.get(type(value), "this value")
