"""Python's binary operators and comparisons."""

from __future__ import annotations

import ast
import builtins
from dataclasses import replace
from functools import partial

from reductions.logic.python.arithmetic import (
    as_integer,
    as_number,
    calculated,
    less,
    require_machine_sized,
)
from reductions.logic.python.changes import extend, made, remove
from reductions.logic.python.contents import (
    SETS,
    among,
    contains,
    entries,
    includes,
    is_equal,
    items,
    members,
    pair,
    require_alike,
    require_hashable,
    where,
)
from reductions.logic.python.context import Context
from reductions.logic.python.ordering import before, joined
from reductions.logic.python.ranges import integers
from reductions.logic.python.sequences import like, one_kind, sort_key, tuples_from
from reductions.logic.python.values import (
    Frozen,
    Lazy,
    Number,
    Part,
    Parts,
    Reference,
    Text,
    Truth,
    UnreadableError,
    Value,
    cases_of,
    described,
    kind_of,
    text,
)
from reductions.logic.terms import FALSE, ZERO, Term, equal, truth


def _set_kind(value: Value) -> type | None:
    """The type of set that an operator gives with this on its left, if it takes it."""
    if isinstance(value, Lazy) and value.kind == "keys":
        return set
    return kind if (kind := kind_of(value)) in SETS else None


def new_set(context: Context, kind: type, parts: Parts) -> Value:
    """A set or a frozenset."""
    if kind is set:
        return made(context, set, parts)
    for part in parts:
        require_hashable(part.value)
    return Frozen(frozenset, tuple(parts))


def combined(context: Context, operator: ast.operator, a: Parts, b: Parts) -> Parts:
    """The union, intersection, difference or symmetric difference."""

    def without(left: Parts, right: Parts) -> list[Part]:
        return where(context, left, lambda item: ~among(context, item, right))

    for part in b:
        require_hashable(part.value)
    match operator:
        case ast.BitOr():
            return joined([a, b])
        case ast.BitAnd():
            require_alike([*a, *b])
            return where(context, a, lambda item: among(context, item, b))
        case ast.Sub():
            return without(a, b)
        case ast.BitXor():
            return joined([without(a, b), without(b, a)])
    raise UnreadableError("sets are combined with |, &, - and ^")


def binary(context: Context, operator: ast.operator, a: Value, b: Value) -> Value:
    """a + b, and the other binary operators."""
    match operator, a, b:
        case ast.BitAnd(), Truth(x), Truth(y):
            return Truth(x & y)
        case ast.BitOr(), Truth(x), Truth(y):
            return Truth(x | y)
        case ast.BitXor(), Truth(x), Truth(y):
            return Truth(~equal(x, y))
        case _, Truth() | Number(), Truth() | Number():
            return calculated(context, operator, as_number(context, a), as_number(context, b))
        case ast.Add(), Text(x), Text(y):
            return text(*x, *y)
        case ast.Add(), tuple() as left, tuple() as right:
            return (*left, *right)
        case ast.Add(), _, _ if kind_of(a) is kind_of(b) in (list, tuple):
            return like(context, a, joined([items(context, a), items(context, b)]))
        case ast.Mult(), _, _ if {kind_of(a), kind_of(b)} & {list, tuple}:
            return (
                _repeated(context, a, b)
                if kind_of(a) in (list, tuple)
                else _repeated(context, b, a)
            )
        case ast.BitOr(), _, _ if kind_of(a) is kind_of(b) is dict and not _has_defaults(a, b):
            return made(context, dict, joined([entries(context, a), entries(context, b)]))
    if (
        (kind := _set_kind(a)) is not None
        and _set_kind(b) is not None
        and not (kind is frozenset and isinstance(b, Lazy))
    ):
        parts = combined(context, operator, members(context, a), members(context, b))
        return new_set(context, kind, parts)
    raise UnreadableError(f"this operator is not read on {described(a)} and {described(b)}")


def _repeated(context: Context, row: Value, times: Value) -> Value:
    """row * times, which is [x for _ in range(times) for x in row]."""
    require_machine_sized(context, count := as_integer(context, times))
    pairs = tuples_from([integers(context, ZERO, count), items(context, row)])
    return like(context, row, [replace(part, value=pair(part)[1]) for part in pairs])


def _has_defaults(*values: Value) -> bool:
    return any(isinstance(value, Reference) and value.cell.automatic for value in values)


def in_place(context: Context, operator: ast.operator, target: Value, operand: Value) -> Value:
    """The value of `target` after `target += operand` and the like."""
    match operator, kind_of(target):
        case ast.Add(), builtins.list:
            extend(context, target, poured(context, operand, target))
        case ast.BitOr(), builtins.set if kind_of(operand) in SETS:
            extend(context, target, members(context, operand))
        case ast.Sub(), builtins.set if kind_of(operand) in SETS:
            remove(context, target, members(context, operand))
        case ast.BitOr(), builtins.dict:
            extend(context, target, entries(context, operand))
        case _, builtins.list | builtins.set | builtins.dict:
            raise UnreadableError(f"this operator is not read in place on {described(target)}")
        case _:
            return binary(context, operator, target, operand)
    return target


def poured(context: Context, source: Value, target: Value) -> list[Part]:
    """The items to add to the target. An iterator would see them arrive, so it may not look."""
    with context.watching() as reads:
        parts = (members if kind_of(target) is set else items)(context, source)
    is_lazy = any(isinstance(case, Lazy) for _, case in cases_of(source))
    if is_lazy and isinstance(target, Reference) and target.cell in reads:
        raise UnreadableError("a generator looks at the collection that it is added to")
    return parts


def compared(context: Context, operator: ast.cmpop, a: Value, b: Value) -> Value:
    """a < b, and the other comparisons."""
    match operator:
        case ast.Eq() | ast.NotEq():
            result = is_equal(context, a, b)
        case ast.In() | ast.NotIn():
            result = contains(context, b, a)
        case _:
            return context.by_cases(partial(_plainly_compared, context, operator), a, b)
    return Truth(~result if isinstance(operator, ast.NotEq | ast.NotIn) else result)


def _plainly_compared(context: Context, operator: ast.cmpop, a: Value, b: Value) -> Value:
    if isinstance(operator, ast.Is | ast.IsNot):
        identical = _identical(a, b)
        return Truth(identical if isinstance(operator, ast.Is) else ~identical)
    if isinstance(operator, ast.Gt | ast.GtE):
        a, b = b, a
    strict = isinstance(operator, ast.Lt | ast.Gt)
    if _set_kind(a) and _set_kind(b):
        smaller, larger = members(context, a), members(context, b)
        within = includes(context, larger, smaller)
        return Truth(within & ~includes(context, smaller, larger) if strict else within)
    if isinstance(a, Truth | Number) and isinstance(b, Truth | Number):
        x, y = as_number(context, a).term, as_number(context, b).term
        return Truth(less(context, x, y) if strict else ~less(context, y, x))
    (kind, left), (other, right) = sort_key(context, a), sort_key(context, b)
    one_kind([kind, other])
    return Truth(before(left, right) if strict else ~before(right, left))


def _identical(a: Value, b: Value) -> Term:
    if a is None or b is None:
        return truth(a is b)
    if isinstance(a, Truth) or isinstance(b, Truth):
        return equal(a.term, b.term) if isinstance(a, Truth) and isinstance(b, Truth) else FALSE
    raise UnreadableError("`is` is read only beside None, True or False; use ==")
