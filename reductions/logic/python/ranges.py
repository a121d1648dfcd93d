"""Lengths and ranges. A range is listed as the positions of collections that are that long.

So a loop never runs more often than the instance has items, however large its numbers are.
"""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

from reductions.logic.binders import opened
from reductions.logic.python.arithmetic import FEW, is_count, least, less, linear
from reductions.logic.python.context import Context
from reductions.logic.python.ordering import joined, positions, size
from reductions.logic.python.values import Number, Part, Parts, UnreadableError, listing
from reductions.logic.terms import ONE, TRUE, ZERO, Op, Term, number, position, variables_in

LONGEST_FIXED = 64
"""The most items that a range or a repetition of fixed length may have."""


def length(context: Context, parts: Parts) -> Term:
    """How many items there are. The parts are remembered, in case a range is made of this."""
    context.measured[size(parts)] = [replace(part, value=None) for part in parts]
    return size(parts)


def integers(context: Context, start: Term, stop: Term) -> list[Part]:
    """The parts of range(start, stop)."""
    if isinstance(count := (stop - start).head, Fraction):
        return _numbered(context, _blank(max(0, int(count))), start)
    if (parts := _as_long_as(context, stop - start)) is not None:
        return _numbered(context, parts, start)
    if (most := -least(context, start - stop)) <= FEW:
        return [
            Part((), less(context, start + i, stop), Number(start + i), (number(i),))
            for i in range(math.ceil(most))
        ]
    for spare in range(3):
        if (parts := _as_long_as(context, stop + spare)) is not None:
            return _between(context, _numbered(context, parts, ZERO), start, stop)
    raise UnreadableError(
        "this range is not as long as any collection, so its loop may take exponential time; "
        "loop over a collection, or over range(len(...))"
    )


def _between(context: Context, parts: Parts, start: Term, stop: Term) -> list[Part]:
    if least(context, start) < 0:
        context.require(start >= 0, "this range does not start below 0")
    kept = []
    for part in parts:
        assert isinstance(part.value, Number)
        inside = ~less(context, part.value.term, start) & less(context, part.value.term, stop)
        kept.append(replace(part, guard=part.guard & inside))
    return kept


def _numbered(context: Context, parts: Parts, start: Term) -> list[Part]:
    return [replace(part, value=Number(i + start)) for part, i in positions(context, parts)]


def _blank(count: int) -> Parts:
    if count > LONGEST_FIXED:
        raise UnreadableError(f"a range of fixed length is read only up to {LONGEST_FIXED} items")
    return listing([None] * count)


def _remembered(context: Context, term: Term) -> Parts | None:
    parts = context.measured.get(term)
    for part in parts or ():
        mentioned = {x for key in (part.guard, *part.order) for x in variables_in(key)}
        if not mentioned <= {*context.variables, *part.variables}:
            return None
    return parts


def _as_long_as(context: Context, term: Term) -> Parts | None:
    """Parts with this many items: a block for each term of the sum, in the order written."""
    if (parts := _remembered(context, term)) is not None:
        return parts
    blocks: list[Parts] = []
    for atom, times in linear(term).items():
        block = _blank(1) if atom is ONE else _remembered(context, atom) or _counted(atom)
        if block is None or times.denominator != 1 or not 0 <= times <= LONGEST_FIXED:
            return None
        blocks += [block] * int(times)
    return joined(blocks)


def _counted(atom: Term) -> Parts | None:
    if atom.head is Op.IF and atom.args[1:] == (ONE, ZERO):
        return [Part((), atom.args[0], None, ())]
    if not is_count(atom):
        return None
    variables, (body,) = opened(atom)
    guard = body.args[0] if body.head is Op.IF else TRUE
    return [Part(variables, guard, None, tuple(map(position, variables)))]
