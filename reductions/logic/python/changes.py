"""Making lists, sets and dicts, and changing them. One that is shared is changed for all."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from reductions.logic.binders import exists
from reductions.logic.python.contents import (
    all_differ,
    among,
    in_cell,
    includes,
    is_equal,
    is_plain,
    pair,
    plain_cases,
    possible,
    require_hashable,
    stored,
    under_key,
    where,
)
from reductions.logic.python.context import Context, Loop
from reductions.logic.python.ordering import backwards, first, first_or
from reductions.logic.python.values import (
    Cell,
    Choice,
    Part,
    Parts,
    Reference,
    UnreadableError,
    Value,
    described,
    fresh,
    narrowed,
    storable,
)
from reductions.logic.terms import FALSE, TRUE, all_of, any_of, equal


def single(value: Value) -> list[Part]:
    """The parts of one item."""
    return [Part((), TRUE, value, ())]


def made(context: Context, kind: type, parts: Parts = ()) -> Reference:
    """A new list, set or dict."""
    context.cells.append(cell := Cell(kind, context.frames, context.now()))
    reference = Reference(cell, cell.parameters)
    extend(context, reference, parts)
    return reference


def _changing(context: Context, target: Value, way: str) -> tuple[Reference, int]:
    """Note a change. Gives how many of the frames around it are also around the cell's making."""
    if not isinstance(target, Reference) or target.cell.sealed:
        raise UnreadableError(f"{described(target)} that this code did not make is changed")
    cell = target.cell
    if context.lazy_since is not None and cell.born < context.lazy_since:
        raise UnreadableError("a generator or a key function changes a collection; use a loop")
    depth = 0
    while depth < min(len(cell.frames), len(context.frames)):
        if cell.frames[depth] is not context.frames[depth]:
            break
        depth += 1
    shared = _width(context, depth)
    if target.args[:shared] != cell.parameters[:shared]:
        raise UnreadableError("a collection from another round of this loop is changed")
    context.use(cell, way)
    cell.version += 1
    cell.latest = None
    return target, depth


def _aimed(context: Context, target: Reference, depth: int, parts: Parts) -> list[Part]:
    """The parts for all rounds at once, each for the object that its round refers to."""
    keyed = [replace(p, value=(*target.key, p.value)) if target.key else p for p in parts]
    this_object = all_of(map(equal, target.cell.parameters, target.args))
    return [narrowed(p, this_object) for p in context.since(depth, list(map(fresh, keyed)))]


def _add(context: Context, target: Value, parts: Parts) -> Cell:
    reference, depth = _changing(context, target, "add")
    cell = reference.cell
    for part in parts:
        storable(part.value)
        if cell.kind is not list:
            require_hashable(pair(part)[0] if cell.kind is dict else part.value)
    if cell.kind is dict:
        keys = [replace(part, value=pair(part)[0]) for part in map(fresh, parts)]
        for loop, access in context.accesses(cell, keys):
            loop.writes.append(access)
    cell.parts += tuple(_aimed(context, reference, depth, parts))
    return cell


def extend(context: Context, target: Value, parts: Parts, *, if_absent: bool = False) -> None:
    """Add items, or to a dict pairs. With `if_absent`, a list takes only those that it lacks."""
    if isinstance(target, Reference):
        cell = target.cell
        if cell.parts and cell.without_repeats != if_absent:
            raise UnreadableError("this list takes some items only if it lacks them; use a set")
        if cell.defaults is not None:
            raise UnreadableError("a dict that makes its values on demand is also assigned to")
    _add(context, target, parts).without_repeats = if_absent


def assign(context: Context, target: Value, key: Value, value: Value) -> None:
    """target[key] = value."""
    if not isinstance(target, Reference) or target.cell.kind is not dict:
        raise UnreadableError(f"an item of {described(target)} is assigned; use a new dict")
    extend(context, target, single((key, value)))
    target.cell.latest = context.now(), context.frames, target, key, value


def remove(context: Context, target: Value, parts: Parts, *, must_hold: bool = False) -> None:
    """Take items out of a set. With `must_hold`, the code raises unless each is there."""
    reference, depth = _changing(context, target, "remove" if must_hold else "discard")
    cell = reference.cell
    if reference.key or cell.without_repeats or len(cell.parameters) > _width(context, depth):
        raise UnreadableError("an item is removed from a collection inside another")
    for part in parts:
        require_hashable(part.value)
    gone = context.since(depth, parts)
    outside, context.frames = context.frames, context.frames[:depth]
    try:
        if must_hold:
            there = includes(context, cell.parts, gone) & all_differ(context, gone)
            context.require(there, "what is removed is there")
        if cell.kind is list:
            context.require(all_differ(context, cell.parts), "this list has no repeats")
        cell.parts = tuple(where(context, cell.parts, lambda item: ~among(context, item, gone)))
    finally:
        context.frames = outside


def _width(context: Context, depth: int) -> int:
    return sum(len(frame.variables) for frame in context.frames[:depth])


def rearrange(context: Context, target: Value, parts: Parts) -> None:
    """Put a list's own items in another order."""
    reference, depth = _changing(context, target, "rearrange")
    cell = reference.cell
    if reference.key or cell.frames != context.frames or depth != len(cell.frames):
        raise UnreadableError("a list is sorted in place in a loop or a branch; use sorted()")
    cell.parts, cell.without_repeats = tuple(context.since(depth, parts)), False


def with_defaults(context: Context, kind: type) -> Reference:
    """defaultdict(kind), for a list or a set."""
    mapping = made(context, dict)
    mapping.cell.defaults, mapping.cell.automatic = _beside(context, mapping.cell, kind), True
    return mapping


def _beside(context: Context, owner: Cell, kind: type) -> Cell:
    context.cells.append(cell := Cell(kind, owner.frames, owner.born, sealed=owner.sealed))
    return cell


def on_demand(context: Context, mapping: Reference, kind: type, key: Value) -> Reference:
    """The list or set under a key, which is made empty if the dict lacks the key."""
    cell = mapping.cell
    if cell.defaults is None and not cell.parts:
        cell.defaults = _beside(context, cell, kind)
    if cell.defaults is None or cell.defaults.kind is not kind or mapping.key:
        raise UnreadableError("a dict that makes its values on demand is also assigned to")
    if cell.sealed:
        raise UnreadableError("a dict that this code did not make gets a new key")
    require_hashable(key)
    value = Reference(cell.defaults, mapping.args, (key,))
    if context.lazy_since is not None and cell.born < context.lazy_since:
        context.use(cell, "add")
        cell.keys_unknown, cell.version = True, cell.version + 1
    else:
        _add(context, mapping, single((key, value)))
        cell.latest = context.now(), context.frames, mapping, key, value
    return value


def looked_up(context: Context, mapping: Value, key: Value) -> Value:
    """mapping[key]."""
    if isinstance(mapping, Reference):
        cell = mapping.cell
        if cell.automatic and cell.defaults is not None:
            return on_demand(context, mapping, cell.defaults.kind, key)
        if cell.latest is not None:
            time, frames, target, written, value = cell.latest
            if (target, written) == (mapping, key) and context.frames[: len(frames)] == frames:
                context.use(cell, "read", since=time)
                return value
    return _for_each_case(
        context,
        key,
        lambda case: first(context, _candidates(context, mapping, case), "the dict has this key"),
    )


def looked_up_or(context: Context, mapping: Value, key: Value, default: Value) -> Value:
    """mapping.get(key, default)."""
    return _for_each_case(
        context, key, lambda case: first_or(context, _candidates(context, mapping, case), default)
    )


def _for_each_case(context: Context, key: Value, look: Callable[[Value], Value]) -> Value:
    """A key such as ("x", a if c else b) is looked up as two, each of which names one entry."""
    cases = plain_cases(context, key)
    return look(key) if len(cases) == 1 else context.by_cases(look, Choice(tuple(cases)))


def _candidates(context: Context, mapping: Value, key: Value) -> list[Part]:
    """The values that were written under the key, the latest first."""
    require_hashable(key)
    if isinstance(mapping, Reference) and mapping.cell.defaults is None:
        for loop, access in context.accesses(mapping.cell, single(key)):
            loop.lookups.append(access)
        pairs = in_cell(context, mapping, "look up")
    else:
        pairs = stored(context, mapping)
    written = under_key(context, pairs, key)
    sure = [p for p in written if not p.variables and context.simplified(p.guard) is TRUE]
    interchangeable = len(written) > 1 and is_plain(written)
    if sure and interchangeable and context.surely(includes(context, sure[:1], written)):
        return sure[:1]
    return backwards(possible(context, written))


def rounds_keep_apart(context: Context, loop: Loop) -> bool:
    """Whether no round of a loop looks up a key that another round writes.

    Then each lookup finds what was there before the loop, or what its own round wrote earlier.
    """
    if any(cell.defaults is not None for cell, ways in loop.uses.items() if "look up" in ways):
        return False
    clashes = []
    lookups = [(access, fresh(access.keys)) for access in loop.lookups]
    writes = [(access, fresh(access.keys)) for access in loop.writes]
    for (lookup, a), (write, b) in product(lookups, writes):
        if lookup.cell is write.cell:
            width = len(lookup.round.variables)
            alike = (
                all_of(map(equal, a.variables[:width], b.variables[:width]))
                if lookup.round is write.round
                else FALSE
            )
            both, variables = a.guard & b.guard & ~alike, (*a.variables, *b.variables)
            with context.under(both, variables):
                clashes.append(exists(variables, both & is_equal(context, a.value, b.value)))
    return context.surely(~any_of(clashes))
