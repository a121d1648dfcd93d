"""The methods of lists, sets, dicts and strings that are read."""

from __future__ import annotations

import ast
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from reductions.logic.python.changes import (
    extend,
    looked_up_or,
    made,
    rearrange,
    remove,
    single,
)
from reductions.logic.python.contents import (
    among,
    entries,
    every,
    includes,
    is_equal,
    items,
    members,
    pair,
    require_hashable,
    where,
)
from reductions.logic.python.context import Context
from reductions.logic.python.functions import Model, iterator, pairs_of, sorted_parts
from reductions.logic.python.operators import combined, new_set, poured
from reductions.logic.python.ordering import backwards, size
from reductions.logic.python.sequences import index_of
from reductions.logic.python.strings import sliced, split, starts_with
from reductions.logic.python.values import (
    Frozen,
    Number,
    Part,
    Parts,
    Reference,
    Text,
    Truth,
    UnreadableError,
    Value,
    fixed_integer,
    fixed_text,
    kind_of,
    listing,
    whole,
)
from reductions.logic.terms import FALSE, truth

_NO, _ALL = Truth(FALSE), whole(-1)


def _count(context: Context, collection: Value, item: Value, /) -> Value:
    return Number(
        size(where(context, items(context, collection), partial(is_equal, context, item)))
    )


def _sort(context: Context, xs: Value, /, *, key: Value = None, reverse: Value = _NO) -> None:
    before = Frozen(tuple, tuple(items(context, xs)))
    with context.watching() as reads:
        parts = sorted_parts(context, before, key=key, reverse=reverse)
    if isinstance(xs, Reference) and xs.cell in reads:
        raise UnreadableError("the key looks at the list that is being sorted; use sorted()")
    rearrange(context, xs, parts)


def _hashed(context: Context, collection: Value) -> Parts:
    parts = members(context, collection)
    for part in parts:
        require_hashable(part.value)
    return parts


def _combining(operator: ast.operator, context: Context, own: Value, /, *others: Value) -> Value:
    parts: Parts = members(context, own)
    for other in others:
        parts = combined(context, operator, parts, members(context, other))
    return new_set(context, kind_of(own) or set, parts)


def _is_disjoint(context: Context, own: Value, other: Value, /) -> Value:
    parts = members(context, own)
    return Truth(every(context, _hashed(context, other), lambda x: ~among(context, x, parts)))


def _view(kind: str, shown: Callable[[Part], Value], context: Context, mapping: Value, /) -> Value:
    def parts() -> Parts:
        return [replace(part, value=shown(part)) for part in entries(context, mapping)]

    return iterator(context, parts, kind)


def _copy_dict(context: Context, mapping: Value, /) -> Value:
    if isinstance(mapping, Reference) and mapping.cell.automatic:
        raise UnreadableError("a defaultdict is copied; use dict()")
    return made(context, dict, entries(context, mapping))


def _update_dict(context: Context, mapping: Value, source: Value, /) -> None:
    with context.watching() as reads:
        pairs = pairs_of(context, source)
    if isinstance(mapping, Reference) and mapping.cell in reads:
        raise UnreadableError("a dict is updated from itself")
    extend(context, mapping, pairs)


def _fixed(value: Value) -> str:
    if (known := fixed_text(value)) is None:
        raise UnreadableError("this method is read only with a fixed string")
    return known


def _remove_prefix(context: Context, own: Text, prefix: Value, /) -> Value:
    return sliced(own, len(_fixed(prefix)), None) if starts_with(own, _fixed(prefix)) else own


def _split(context: Context, own: Text, /, sep: Value, maxsplit: Value = _ALL) -> Value:
    if (most := fixed_integer(maxsplit)) is None or abs(most) > sys.maxsize:
        raise UnreadableError("split() is read only with a fixed limit that fits in a machine word")
    return made(context, list, listing(split(own, _fixed(sep), most)))


_OF_SEQUENCES: dict[str, Model] = {
    "index": lambda c, own, item, /: index_of(c, own, item),
    "count": _count,
}
_OF_LISTS: dict[str, Model] = {
    "append": lambda c, own, item, /: extend(c, own, single(item)),
    "extend": lambda c, own, xs, /: extend(c, own, poured(c, xs, own)),
    "remove": lambda c, own, item, /: remove(c, own, single(item), must_hold=True),
    "copy": lambda c, own, /: made(c, list, items(c, own)),
    "sort": _sort,
    "reverse": lambda c, own, /: rearrange(c, own, backwards(items(c, own))),
}
_OF_SETS: dict[str, Model] = {
    "union": partial(_combining, ast.BitOr()),
    "intersection": partial(_combining, ast.BitAnd()),
    "difference": partial(_combining, ast.Sub()),
    "symmetric_difference": lambda c, own, other, /: _combining(ast.BitXor(), c, own, other),
    "copy": lambda c, own, /: _combining(ast.BitOr(), c, own),
    "issubset": lambda c, own, other, /: Truth(includes(c, _hashed(c, other), members(c, own))),
    "issuperset": lambda c, own, other, /: Truth(includes(c, members(c, own), _hashed(c, other))),
    "isdisjoint": _is_disjoint,
}
OF_MAPPINGS: dict[str, Model] = {
    "keys": partial(_view, "keys", lambda part: pair(part)[0]),
    "values": partial(_view, "values", lambda part: pair(part)[1]),
    "items": partial(_view, "items", lambda part: part.value),
    "get": lambda c, own, key, default=None, /: looked_up_or(c, own, key, default),
}
_OF_DICTS: dict[str, Model] = {"copy": _copy_dict, "update": _update_dict}

METHODS: dict[type, dict[str, Model]] = {
    tuple: _OF_SEQUENCES,
    list: _OF_SEQUENCES | _OF_LISTS,
    frozenset: _OF_SETS,
    set: {
        **_OF_SETS,
        "add": lambda c, own, item, /: extend(c, own, single(item)),
        "update": lambda c, own, xs, /: extend(c, own, poured(c, xs, own)),
        "discard": lambda c, own, item, /: remove(c, own, single(item)),
        "remove": lambda c, own, item, /: remove(c, own, single(item), must_hold=True),
        "difference_update": lambda c, own, xs, /: remove(c, own, poured(c, xs, own)),
    },
    dict: OF_MAPPINGS | _OF_DICTS,
    str: {
        "startswith": lambda c, own, prefix, /: Truth(truth(starts_with(own, _fixed(prefix)))),
        "removeprefix": _remove_prefix,
        "split": _split,
    },
}
"""Each takes the context and the object, and then the method's arguments."""
