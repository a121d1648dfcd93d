"""What a collection holds, and when two values are equal. Each of the two needs the other."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations_with_replacement, product
from typing import TypeAlias

from reductions.logic.binders import exists
from reductions.logic.python.arithmetic import (
    as_number,
    branches,
    equal_numbers,
    less,
)
from reductions.logic.python.context import Context, given, unchanged
from reductions.logic.python.ordering import (
    arrangements,
    backwards,
    before,
    first_cases,
    joined,
    occurs,
    same_item,
    shuffled,
    tidied,
)
from reductions.logic.python.ranges import integers
from reductions.logic.python.strings import equal_texts
from reductions.logic.python.values import (
    Cell,
    Choice,
    Frozen,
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
    at,
    cases_of,
    described,
    fixed_text,
    fresh,
    kind_of,
    listing,
    merged,
    narrowed,
    text,
    with_terms,
)
from reductions.logic.terms import (
    FALSE,
    TRUE,
    ZERO,
    Sort,
    Term,
    all_of,
    any_of,
    equal,
    is_element,
    member,
    position,
    variable,
    variables_in,
    with_args,
)

SETS = (set, frozenset)
Same: TypeAlias = Callable[[Value, Value], Term]


def stored(context: Context, value: Value) -> list[Part]:
    """The parts as they were put in: a set's with repeats, and a dict's as all pairs written."""
    match value:
        case tuple():
            return list(listing(value))
        case Frozen(_, parts):
            return list(parts)
        case Reference():
            return in_cell(context, value)
        case Range(start, stop):
            return integers(context, start, stop)
        case Lazy():
            return _consumed(context, value)
        case Record(content=content) if content is not None:
            return stored(context, content)
        case Text() if (known := fixed_text(value)) is not None:
            return list(listing(map(text, known)))
    raise UnreadableError(f"{described(value)} is used as a collection")


def in_cell(context: Context, reference: Reference, way: str = "read") -> list[Part]:
    """The parts of a list, set or dict that the code made."""
    cell = reference.cell
    context.use(cell, way)
    if cell.keys_unknown:
        raise UnreadableError("a generator may have added keys to this defaultdict; use a loop")
    values = dict(zip(cell.parameters, reference.args, strict=True))
    parts = [at(part, values, part.variables) for part in map(fresh, cell.parts)]
    return under_key(context, parts, reference.key[0]) if reference.key else parts


def _consumed(context: Context, lazy: Lazy) -> list[Part]:
    in_later_loop = any(loop.started > lazy.born for loop in context.loops)
    if lazy.kind == "iterator" and (lazy.used or in_later_loop):
        raise UnreadableError("an iterator may be used up before this point; wrap it in list()")
    if not unchanged(lazy.reads):
        raise UnreadableError(f"{described(lazy)} reads what has changed since; wrap it in list()")
    lazy.used = True
    for read in lazy.reads:
        if isinstance(read, Cell):
            # The loops around its making have noted what it reads already.
            context.use(read, "read", since=lazy.born)
        context.watch(read)
    return list(lazy.parts)


def collection_kind(value: Value) -> type | None:
    """The type of a collection, or of the collection that a solution can be used as."""
    return kind_of(value.content if isinstance(value, Record) else value)


def pair(part: Part) -> tuple[Value, Value]:
    """The key and the value of a dict's part."""
    assert isinstance(part.value, tuple)
    key, value = part.value
    return key, value


def _of_cases(context: Context, choice: Choice, read: Callable[[Value], Parts]) -> list[Part]:
    collections = []
    for condition, case in choice.cases:
        if (guard := context.simplified(condition)) is not FALSE:
            with context.under(guard):
                collections.append([replace(p, guard=guard & p.guard) for p in read(case)])
    return list(tidied(joined(collections)))


def members(context: Context, value: Value) -> list[Part]:
    """What a collection holds, for uses to which order and repeats make no difference."""
    if isinstance(value, Choice):
        return _of_cases(context, value, partial(members, context))
    parts = stored(context, value)
    if collection_kind(value) is dict:
        return [replace(part, value=pair(part)[0]) for part in parts]
    return parts


def items(context: Context, value: Value) -> list[Part]:
    """What a loop over the collection meets, in that order."""
    if isinstance(value, Choice):
        return _of_cases(context, value, partial(items, context))
    kind, parts = collection_kind(value), members(context, value)
    if kind in SETS or (isinstance(value, Frozen) and value.from_set):
        return shuffled(context, without_repeats(context, parts))
    if kind is dict or (isinstance(value, Reference) and value.cell.without_repeats):
        return without_repeats(context, parts)
    return parts


def entries(context: Context, mapping: Value) -> list[Part]:
    """The (key, value) pairs of a dict."""
    if isinstance(mapping, Choice):
        return _of_cases(context, mapping, partial(entries, context))
    if collection_kind(mapping) is not dict:
        raise UnreadableError(f"{described(mapping)} is used as a dict")
    written = stored(context, mapping)
    keys = [replace(part, value=pair(part)[0]) for part in written]
    if context.surely(all_differ(context, keys)):
        return written
    if is_plain(written) and context.surely(all_differ(context, written, partial(_clash, context))):
        return without_repeats(context, written)

    def entry(key: Value) -> Value:
        return key, merged(first_cases(context, backwards(under_key(context, written, key)))[0])

    return context.mapped(without_repeats(context, keys), entry)


def _clash(context: Context, a: Value, b: Value) -> Term:
    """Whether two pairs give one key different values."""
    assert isinstance(a, tuple)
    assert isinstance(b, tuple)
    return is_equal(context, a[0], b[0]) & ~is_equal(context, a[1], b[1])


def is_plain(parts: Parts) -> bool:
    """Whether items that are equal cannot be told apart, so that any one can stand for the rest."""
    try:
        require_alike(parts)
        for part in parts:
            require_hashable(part.value)
    except UnreadableError:
        return False
    return True


def where(context: Context, parts: Parts, test: Callable[[Value], Term]) -> list[Part]:
    """The items that pass a test."""
    kept = []
    for part in map(fresh, parts):
        with context.under(part.guard, part.variables):
            condition = test(part.value)
        if condition is not FALSE:
            kept.append(narrowed(part, condition))
    return [part for part in kept if part.guard is not FALSE]


def possible(context: Context, parts: Parts) -> list[Part]:
    """Of several parts, those that cannot be proved empty. Fewer cases make for shorter proofs."""
    return [part for part in parts if len(parts) == 1 or not context.surely(~occurs([part]))]


def every(context: Context, parts: Parts, test: Callable[[Value], Term]) -> Term:
    """Whether all items pass a test."""
    return ~occurs(where(context, parts, lambda item: ~test(item)))


def under_key(context: Context, pairs: Parts, key: Value) -> list[Part]:
    """The values of the pairs that have this key."""

    def matches(written: Value) -> Term:
        assert isinstance(written, tuple)
        return is_equal(context, written[0], key)

    return [replace(part, value=pair(part)[1]) for part in where(context, pairs, matches)]


def among(context: Context, item: Value, parts: Parts) -> Term:
    """Whether some item of the parts equals this one."""
    return any_of(
        guard & occurs(where(context, split_cases(parts), partial(is_equal, context, case)))
        for guard, case in cases_of(item)
    )


def split_cases(parts: Parts) -> list[Part]:
    """The same items, with a part for each case of a value."""
    return [
        replace(part, guard=part.guard & guard, value=case)
        for part in parts
        for guard, case in cases_of(part.value)
    ]


def contains(context: Context, collection: Value, item: Value) -> Term:
    """item in collection."""
    match collection, item:
        case Choice(), _:
            inside = context.by_cases(lambda case: Truth(contains(context, case, item)), collection)
            return is_true(context, inside)
        case Text(), _:
            raise UnreadableError("`in` on a string looks for a substring; use a tuple as the name")
        case Range(start, stop), Number(term, kind) if kind is int:
            return ~less(context, term, start) & less(context, term, stop)
    is_view = isinstance(collection, Lazy) and collection.kind in ("keys", "items")
    if collection_kind(collection) in (*SETS, dict) or is_view:
        require_hashable(item)
    return among(context, item, members(context, collection))


def require_hashable(value: Value) -> None:
    """Refuse what a set or a dict's keys cannot hold."""
    match value:
        case tuple():
            inner: Iterable[Value] = value
        case Choice(cases):
            inner = (case for _, case in cases)
        case Frozen(kind, parts) if kind in (tuple, frozenset):
            inner = (part.value for part in parts)
        case Truth() | Number() | Text() | None:
            inner = ()
        case _:
            raise UnreadableError(f"{described(value)} is used as a key, or put in a set")
    for item in inner:
        require_hashable(item)


def is_true(context: Context, value: Value) -> Term:
    """bool(value)."""
    match value:
        case Truth(term):
            return context.simplified(term)
        case Choice():
            result = context.by_cases(lambda case: Truth(is_true(context, case)), value)
            return result.term if isinstance(result, Truth) else FALSE
        case Number(term):
            return ~equal_numbers(context, term, ZERO)
        case Text():
            return ~equal_texts(context, value, text())
        case None:
            return FALSE
    if collection_kind(value) is None and not (
        isinstance(value, Lazy) and value.kind != "iterator"
    ):
        raise UnreadableError(f"{described(value)} is used as a condition")
    return occurs(stored(context, value))


def _family(value: Value) -> object:
    """Values of different families are never equal."""
    if isinstance(value, Truth | Number):
        return Number
    if isinstance(value, Text) or value is None:
        return type(value)
    if (kind := kind_of(value)) not in (tuple, list, *SETS):
        raise UnreadableError(f"{described(value)} is compared with ==")
    return set if kind in SETS else kind


def is_equal(context: Context, a: Value, b: Value) -> Term:
    """a == b."""
    if isinstance(a, Choice) or isinstance(b, Choice):
        return is_true(context, context.by_cases(lambda *ab: Truth(is_equal(context, *ab)), a, b))
    if (family := _family(a)) is not _family(b):
        return FALSE
    match a, b:
        case None, None:
            return TRUE
        case Truth(x), Truth(y):
            return equal(x, y)
        case Text() as s, Text() as t:
            return equal_texts(context, s, t)
        case tuple() as s, tuple() as t:
            return _equal_tuples(context, s, t)
    if family is Number:
        return equal_numbers(context, as_number(context, a).term, as_number(context, b).term)
    left, right = (members if family is set else items)(context, a), members(context, b)
    if family is set:
        return includes(context, left, right) & includes(context, right, left)
    if not left or not right:
        return ~occurs([*left, *right])
    return is_equal(context, arrangements(left), arrangements(items(context, b)))


def _equal_tuples(context: Context, a: tuple[Value, ...], b: tuple[Value, ...]) -> Term:
    if len(a) != len(b):
        return FALSE
    result = TRUE
    for x, y in zip(a, b, strict=True):
        if result is not FALSE:
            result &= is_equal(context, x, y)
    return result


def includes(context: Context, larger: Parts, smaller: Parts) -> Term:
    """Whether each item of `smaller` is among those of `larger`."""
    return every(context, smaller, lambda item: among(context, item, larger))


def all_differ(context: Context, parts: Parts, same: Same | None = None) -> Term:
    """Whether no two items are equal, or the same in another sense."""
    same = same or partial(is_equal, context)
    clashes = []
    copies = [(fresh(part), fresh(part)) for part in parts]
    for (i, (a, _)), (j, (_, b)) in combinations_with_replacement(enumerate(copies), 2):
        both = a.guard & b.guard & (~same_item(a, b) if i == j else TRUE)
        if both is not FALSE:
            with context.under(both, variables := (*a.variables, *b.variables)):
                clashes.append(exists(variables, both & same(a.value, b.value)))
    return ~any_of(clashes)


def without_repeats(context: Context, parts: Parts) -> list[Part]:
    """Each item once. If there may be repeats among any number, the order is left unknown."""
    if context.surely(all_differ(context, parts)):
        return list(parts)
    require_alike(parts)
    if not any(part.variables for part in parts):
        return first_of_equals(context, parts, partial(is_equal, context))
    distinct: list[Part] = []
    for part in _by_pattern(context, parts):
        if not context.surely(all_differ(context, [part])):
            (part,) = first_of_equals(context, [part], partial(is_equal, context))
        earlier = list(distinct)
        distinct += where(context, [part], lambda item: ~among(context, item, earlier))  # noqa: B023
    return shuffled(context, distinct)


def require_alike(parts: Parts) -> None:
    """Refuse equal items of different types, such as 1 and True, of which Python keeps one."""
    types: dict[tuple[int, ...], object] = {}
    waiting: list[tuple[tuple[int, ...], Value]] = [((), part.value) for part in parts]
    for path, value in waiting:
        match value:
            case Truth() | Number():
                kind = value.kind if isinstance(value, Number) else bool
                if types.setdefault(path, kind) is not kind:
                    raise UnreadableError("a set or a dict's keys mix bools, ints and Fractions")
            case tuple():
                waiting += [((*path, i), item) for i, item in enumerate(value)]
            case Choice(cases):
                waiting += [(path, case) for _, case in cases]
            case Frozen(_, inner):
                waiting += [((*path, i), part.value) for part in inner for i in range(len(inner))]


def first_of_equals(context: Context, parts: Parts, same: Same) -> list[Part]:
    """The items that are not the same as any before them."""
    kept = []
    for part in map(fresh, parts):
        with context.under(part.guard, part.variables):
            earlier = [
                replace(other, guard=other.guard & before(other.order, part.order))
                for other in map(fresh, parts)
            ]
            repeated = occurs(where(context, earlier, partial(same, part.value)))
        kept.append(replace(part, guard=part.guard & ~repeated))
    if any(part.variables for part in parts):
        context.know(
            every(context, parts, lambda x: occurs(where(context, kept, partial(same, x))))
        )
    return kept


def _by_pattern(context: Context, parts: Parts) -> list[Part]:
    """The same set of items, with one part for each pattern, such as ("mid", u, v)."""
    patterns: dict[Value, Part] = {}
    others: list[Part] = []
    blanks: dict[tuple[Sort, int], Term] = {}
    for part in map(fresh, parts):
        for case, value in plain_cases(context, part.value):
            guard, holes = part.guard & case, dict[Term, Term]()
            pattern = with_terms(value, partial(_blanked, set(part.variables), holes, blanks))
            with context.under(guard, part.variables):
                in_scope = all(variables_in(term) <= set(context.variables) for term in holes)
                if not (in_scope and context.surely(all_of(map(member, holes)))):
                    others.append(replace(part, guard=guard, value=value))
                    continue
            arises = exists(part.variables, guard & all_of(map(equal, holes.values(), holes)))
            arises |= patterns[pattern].guard if pattern in patterns else FALSE
            variables = tuple(holes.values())
            # Variables range over members, so a pattern that arises for each has no guard left.
            arises = given(set(map(member, variables)), arises)
            patterns[pattern] = Part(variables, arises, pattern, tuple(map(position, variables)))
    return [fresh(part) for part in (*patterns.values(), *others) if part.guard is not FALSE]


def _blanked(
    bound: set[Term], holes: dict[Term, Term], blanks: dict[tuple[Sort, int], Term], term: Term
) -> Term:
    """The term, with a blank for each element that depends on the bound variables."""
    if variables_in(term).isdisjoint(bound):
        return term
    if not is_element(term):
        return with_args(term, [_blanked(bound, holes, blanks, arg) for arg in term.args])
    if term not in holes:
        holes[term] = blanks.setdefault((term.sort, len(holes)), variable(term.sort))
    return holes[term]


def plain_cases(context: Context, value: Value) -> list[tuple[Term, Value]]:
    """The cases of a value, in none of which anything is left to choose."""
    match value:
        case Choice(cases):
            return [(g & h, plain) for g, case in cases for h, plain in plain_cases(context, case)]
        case tuple():
            return [
                (all_of(guard for guard, _ in row), tuple(item for _, item in row))
                for row in product(*(plain_cases(context, item) for item in value))
            ]
        case Number(term, kind):
            return [(guard, Number(case, kind)) for guard, case in branches(context, term)]
        case Text(pieces):
            options: list[Sequence[tuple[Term, str | Term]]] = [
                [(TRUE, p)] if isinstance(p, str) else branches(context, p) for p in pieces
            ]
            return [
                (all_of(guard for guard, _ in row), text(*(piece for _, piece in row)))
                for row in product(*options)
            ]
    return [(TRUE, value)]
