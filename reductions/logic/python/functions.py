"""The functions of Python's library that are read, each by one that does the same to terms."""

from __future__ import annotations

import ast
import collections
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import TypeAlias

from reductions.logic.python.arithmetic import absolute, as_integer, as_number, calculated
from reductions.logic.python.changes import made, with_defaults
from reductions.logic.python.contents import (
    collection_kind,
    entries,
    every,
    is_true,
    items,
    members,
    where,
)
from reductions.logic.python.context import Context
from reductions.logic.python.operators import new_set
from reductions.logic.python.ordering import backwards, first, first_or, joined, occurs, size
from reductions.logic.python.ranges import LONGEST_FIXED, length
from reductions.logic.python.sequences import (
    apart,
    as_tuple,
    in_order,
    in_sorted_order,
    numbered,
    sequence,
    successors,
    sum_of,
    tuples_from,
    unpacked,
    zipped,
)
from reductions.logic.python.strings import integer_in, spelled
from reductions.logic.python.values import (
    Frozen,
    Function,
    Lazy,
    Number,
    Part,
    Parts,
    Range,
    Record,
    Reference,
    Text,
    Truth,
    UnreadableError,
    Value,
    cases_of,
    described,
    fixed_integer,
    fresh,
    kind_of,
    listing,
    text,
    whole,
)
from reductions.logic.terms import FALSE, TRUE, ZERO, Term, equal, floor, if_else, number, truth

Model: TypeAlias = Callable[..., Value]
"""Takes the context, and then the arguments of the function that it stands for."""

_ABSENT = Record(object)
"""Stands for an argument that is left out, where None would be a value."""
_NO = Truth(FALSE)


def call(function: Value, /, *args: Value, **keywords: Value) -> Value:
    """function(*args, **keywords)."""
    if not isinstance(function, Function):
        raise UnreadableError(f"{described(function)} is called")
    return function.run(*args, **keywords)


def iterator(context: Context, make: Callable[[], Parts], kind: str = "iterator") -> Lazy:
    """An iterator over the parts that Python would make only when they are asked for."""
    with context.lazily() as reads:
        parts = tuple(make())
    return Lazy(kind, parts, reads, context.now())


def fixed_flag(value: Value) -> bool:
    """An argument that must be plainly True or False."""
    if not isinstance(value, Truth) or value.term not in (TRUE, FALSE):
        raise UnreadableError("this argument is read only as True or False")
    return value.term is TRUE


def _few(value: Value) -> int:
    if (count := fixed_integer(value)) is None or not 0 <= count <= 4:
        raise UnreadableError(
            "tuples are drawn only with a fixed length of at most 4; in place of a search through "
            "a gadget's solutions, write one out for each case"
        )
    return count


def flattened(context: Context, collections: Value) -> list[Part]:
    """The items of the items."""
    parts = []
    for outer in map(fresh, items(context, collections)):
        with context.under(outer.guard, outer.variables):
            for part in map(fresh, items(context, outer.value)):
                variables, order = (*outer.variables, *part.variables), (*outer.order, *part.order)
                parts.append(Part(variables, outer.guard & part.guard, part.value, order))
    return parts


def _len(context: Context, collection: Value, /) -> Value:
    if isinstance(collection, Lazy) and collection.kind == "iterator":
        raise UnreadableError("an iterator has no len(); wrap it in list()")
    return Number(length(context, items(context, collection)))


def _sum(context: Context, collection: Value, /, start: Value = _ABSENT) -> Value:
    if isinstance(start, Reference) and start.cell.kind is list:
        lists = joined([listing([start]), items(context, collection)])
        if any(kind_of(part.value) is not list for part in lists):
            raise UnreadableError("sum() joins only lists to a list")
        # With nothing to add, Python gives back the very list that it began with.
        start.cell.sealed = True
        return Frozen(list, tuple(flattened(context, Frozen(tuple, lists))))
    if any(isinstance(case, Truth) for _, case in cases_of(start)):
        raise UnreadableError("sum() starts from a bool, which stays one if nothing is added")
    amount = sum_of(context, items(context, collection))
    return (
        amount
        if start is _ABSENT
        else calculated(context, ast.Add(), as_number(context, start), amount)
    )


def _extreme(
    largest: bool, context: Context, /, *args: Value, key: Value = None, default: Value = _ABSENT
) -> Value:
    if not args or (len(args) > 1 and default is not _ABSENT):
        raise UnreadableError("min() and max() take a collection, or several values")
    parts = items(context, args[0] if len(args) == 1 else args)
    numbers = [(p, p.value.term) for p in parts if isinstance(p.value, Number)]
    if key is None and len(numbers) == len(parts):
        # Which of two equal numbers is taken cannot be seen, so ties need no order.
        ranked = [
            replace(part, order=(-term if largest else term, number(i)))
            for i, (part, term) in enumerate(numbers)
        ]
    else:
        ranked = in_sorted_order(context, parts, _key(key), descending=largest)
    if default is _ABSENT:
        return first(context, ranked, f"{'max' if largest else 'min'}() has something to choose")
    return first_or(context, ranked, default)


def _key(function: Value) -> Callable[[Value], Value]:
    return (lambda item: item) if function is None else partial(call, function)


def sorted_parts(
    context: Context, collection: Value, /, *, key: Value = None, reverse: Value = _NO
) -> list[Part]:
    """The parts of sorted(collection)."""
    parts = items(context, collection)
    return in_sorted_order(context, parts, _key(key), descending=fixed_flag(reverse))


def _sorted(context: Context, xs: Value, /, *, key: Value = None, reverse: Value = _NO) -> Value:
    return made(context, list, sorted_parts(context, xs, key=key, reverse=reverse))


def _next(context: Context, source: Value, default: Value = _ABSENT, /) -> Value:
    if not isinstance(source, Lazy) or source.kind != "iterator":
        raise UnreadableError(f"next() is given {described(source)}, and not an iterator")
    if default is _ABSENT:
        return first(context, items(context, source), "next() finds an item")
    return first_or(context, items(context, source), default)


def pairs_of(context: Context, source: Value) -> list[Part]:
    """The pairs that dict(source) takes."""
    if collection_kind(source) is dict:
        return entries(context, source)
    return context.mapped(items(context, source), lambda row: tuple(unpacked(context, row, 2)))


def _dict(context: Context, source: Value = (), /, **named: Value) -> Value:
    pairs = listing((text(key), value) for key, value in named.items())
    return made(context, dict, joined([pairs_of(context, source), pairs]))


def _from_keys(context: Context, keys: Value, value: Value = None, /) -> Value:
    return made(context, dict, [replace(p, value=(p.value, value)) for p in items(context, keys)])


def _read_only(context: Context, mapping: Value, /) -> Value:
    if not isinstance(mapping, Reference) or mapping.cell.automatic:
        raise UnreadableError("MappingProxyType() is read only on a plain dict that this code made")
    # The proxy would show a later change, so there may be none.
    mapping.cell.sealed = True
    return Frozen(dict, tuple(entries(context, mapping)))


def _defaultdict(context: Context, factory: Value, /) -> Value:
    if not isinstance(factory, Function) or factory.origin not in (list, set):
        raise UnreadableError("a defaultdict is read only with list or set")
    return with_defaults(context, list if factory.origin is list else set)


def _range(context: Context, a: Value, b: Value = _ABSENT, step: Value = _ABSENT, /) -> Value:
    if b is _ABSENT:
        return Range(ZERO, as_integer(context, a))
    if step is _ABSENT or fixed_integer(step) == 1:
        return Range(as_integer(context, a), as_integer(context, b))
    start, stop, stride = map(fixed_integer, (a, b, step))
    if start is None or stop is None or not stride or range(start, stop, stride)[LONGEST_FIXED:]:
        raise UnreadableError("a range with a step is read only if it is short and fixed")
    return Frozen(range, listing(map(whole, range(start, stop, stride))))


def _enumerate(context: Context, collection: Value, /, start: Value = _ABSENT) -> Value:
    offset = ZERO if start is _ABSENT else as_integer(context, start)
    return iterator(context, lambda: numbered(context, items(context, collection), offset))


def _zip(context: Context, /, *sources: Value, strict: Value = _NO) -> Value:
    def rows() -> Parts:
        lists = [items(context, source) for source in sources]
        for other in lists[1:] if fixed_flag(strict) else ():
            context.require(equal(size(lists[0]), size(other)), "zip() gets equal lengths")
        return zipped(context, lists) if lists else []

    return iterator(context, rows)


def _map(context: Context, function: Value, collection: Value, /) -> Value:
    return iterator(
        context, lambda: context.mapped(items(context, collection), partial(call, function))
    )


def _filter(context: Context, function: Value, collection: Value, /) -> Value:
    def kept() -> Parts:
        with context.loop():
            test = _key(function)
            return where(context, items(context, collection), lambda x: is_true(context, test(x)))

    return iterator(context, kept)


def _product(context: Context, /, *sources: Value, repeat: Value = _ABSENT) -> Value:
    lists = [items(context, source) for source in sources]
    return iterator(
        context, lambda: tuples_from(lists * (1 if repeat is _ABSENT else _few(repeat)))
    )


def _drawn(relation: Callable[..., Term], context: Context, source: Value, /, r: Value) -> Value:
    parts = items(context, source)
    return iterator(context, lambda: tuples_from([parts] * _few(r), relation))


def _int(context: Context, value: Value, /) -> Value:
    if isinstance(value, Text):
        return integer_in(value)
    given = as_number(context, value)
    towards_zero = if_else(given.term >= 0, floor(given.term), -floor(-given.term))
    return given if given.kind is int else Number(towards_zero)


def _fraction(context: Context, top: Value = _ABSENT, bottom: Value = _ABSENT, /) -> Value:
    value = Number(ZERO if top is _ABSENT else as_number(context, top).term, Fraction)
    return (
        value
        if bottom is _ABSENT
        else calculated(context, ast.Div(), value, as_number(context, bottom))
    )


def _isinstance(context: Context, value: Value, kinds: Value, /) -> Value:
    wanted = [k.origin if isinstance(k, Function) else None for k in _as_sequence(kinds)]
    own = value.kind if isinstance(value, Number) else kind_of(value)
    own = {Truth: bool, Text: str, type(None): type(None)}.get(type(value), own)
    plain = [kind for kind in (str, int, bool, tuple, list) if kind in wanted]
    if own is None or len(plain) < len(wanted):
        raise UnreadableError("isinstance() is read only for str, int, bool, tuple and list")
    return Truth(truth(issubclass(own, tuple(plain))))


def _as_sequence(value: Value) -> Sequence[Value]:
    return value if isinstance(value, tuple) else [value]


FUNCTIONS: dict[object, Model] = {
    len: _len,
    any: lambda c, xs, /: Truth(occurs(where(c, members(c, xs), partial(is_true, c)))),
    all: lambda c, xs, /: Truth(every(c, members(c, xs), partial(is_true, c))),
    sum: _sum,
    min: partial(_extreme, False),
    max: partial(_extreme, True),
    sorted: _sorted,
    next: _next,
    iter: lambda c, xs, /: iterator(c, lambda: items(c, xs)),
    reversed: lambda c, xs, /: iterator(c, lambda: backwards(sequence(c, xs))),
    list: lambda c, xs=(), /: made(c, list, items(c, xs)),
    tuple: lambda c, xs=(), /: as_tuple(items(c, xs)),
    set: lambda c, xs=(), /: new_set(c, set, members(c, xs)),
    frozenset: lambda c, xs=(), /: new_set(c, frozenset, members(c, xs)),
    dict: _dict,
    (dict, "fromkeys"): _from_keys,
    collections.defaultdict: _defaultdict,
    MappingProxyType: _read_only,
    range: _range,
    enumerate: _enumerate,
    zip: _zip,
    map: _map,
    filter: _filter,
    bool: lambda c, x, /: Truth(is_true(c, x)),
    str: lambda c, x, /: spelled(c, x),
    int: _int,
    abs: lambda c, x, /: absolute(c, x),
    Fraction: _fraction,
    math.floor: lambda c, x, /: Number(floor(as_number(c, x).term)),
    math.ceil: lambda c, x, /: Number(-floor(-as_number(c, x).term)),
    isinstance: _isinstance,
    print: lambda c, /, *xs: None,
    itertools.product: _product,
    itertools.combinations: partial(_drawn, in_order),
    itertools.permutations: partial(_drawn, apart),
    itertools.pairwise: lambda c, xs, /: iterator(c, lambda: successors(c, items(c, xs))),
    itertools.chain: lambda c, /, *xs: iterator(c, lambda: joined([items(c, x) for x in xs])),
    (itertools.chain, "from_iterable"): lambda c, xs, /: iterator(c, lambda: flattened(c, xs)),
}
"""By the function itself, or by a class and the name of its method."""
