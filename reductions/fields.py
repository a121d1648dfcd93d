"""Checking the names, lists and tables that an instance is made of."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from fractions import Fraction
from numbers import Integral
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias, cast

from reductions.errors import InputError, shown
from reductions.exact_numbers import NumberLike, at_least, to_json
from reductions.tuple_names import TupleName

Name: TypeAlias = str | int | tuple["Name", ...]
# `Mapping` is invariant in its keys, so `Name` there would turn away a plain dict[str, int].
Amounts: TypeAlias = Mapping[Any, NumberLike]
Demands: TypeAlias = Amounts | Iterable[Name]

ONE = Fraction(1)
ZERO = Fraction(0)


class Pair(NamedTuple):
    """A source-sink pair and its demand."""

    s: str
    r: str
    demand: Fraction


def name(value: object, place: str) -> str:
    """A name is a string, an integer or a tuple of names; 1 and "1" are the same name."""
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        # Code that takes an instance only compares, sorts and prints its names, as a string allows.
        return cast(str, value if type(value) is TupleName else TupleName(_parts(value, place)))
    if isinstance(value, Integral) and not isinstance(value, bool):
        if int(value).bit_length() > 1000:
            raise InputError(f"{place}: this integer is too long for a name")
        return str(value)
    raise InputError(f"{place}: a name is a string or an integer, not {shown(value)}")


def _parts(value: tuple[object, ...], place: str) -> tuple[object, ...]:
    """A tuple's parts, checked. Its integers stay integers."""
    if all(type(part) is str or (type(part) is int and abs(part) < 2**64) for part in value):
        return value
    checked = [name(part, place) for part in value]
    return tuple(
        int(text) if isinstance(part, Integral) else text
        for part, text in zip(value, checked, strict=True)
    )


def listed(value: object, place: str) -> list[Any]:
    """The items of a list. A Python set is sorted, since its own order varies between runs."""
    if isinstance(value, (list, tuple)):
        return list(value)
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if isinstance(value, str | bytes | dict) or not isinstance(value, Iterable):
        raise InputError(f"{place}: expected a list, found {shown(value)}")
    return list(value)


def names(value: object, place: str) -> list[str]:
    """A list of names, repeats included."""
    return [item if type(item) is str else name(item, place) for item in listed(value, place)]


def distinct(value: object, place: str) -> tuple[str, ...]:
    """A list that declares each name once."""
    result = names(value, place)
    if len(set(result)) < len(result):
        seen: set[str] = set()
        for item in result:
            if item in seen:
                raise InputError(f"{place}: {shown(item)} is listed twice")
            seen.add(item)
    return tuple(result)


def known(items: Iterable[str], declared: Container[str], place: str, what: str) -> None:
    """Refuse a name that was never declared."""
    for item in items:
        if item not in declared:
            raise InputError(f"{place}: {shown(item)} is not {what}")


def table(value: object, place: str) -> dict[str, Any]:
    """An object whose keys are names."""
    if not isinstance(value, Mapping):
        raise InputError(f"{place}: expected an object of name: value, found {shown(value)}")
    return dict(zip(distinct(list(value), place), value.values(), strict=True))


def amounts(value: object, place: str) -> Mapping[str, Fraction]:
    """An object of name: non-negative number."""
    items = table(value, place).items()
    return MappingProxyType({key: at_least(0, item, f"{place}[{key!r}]") for key, item in items})


def demands(value: object, place: str) -> Mapping[str, Fraction]:
    """An object of name: demand, or a list in which each mention counts 1."""
    if isinstance(value, Mapping):
        return amounts(value, place)
    result: dict[str, Fraction] = {}
    for item in names(value, place):
        result[item] = result[item] + 1 if item in result else ONE
    return MappingProxyType(result)


def subsets(
    value: object, declared: Iterable[str], place: str, what: str
) -> Mapping[str, tuple[str, ...]]:
    """An object of name: list of declared names."""
    universe = set(declared)
    result = {}
    for key, members in table(value, place).items():
        try:
            result[key] = tuple(dict.fromkeys(names(members, "")))
            if not universe.issuperset(result[key]):
                known(result[key], universe, "", what)
        except InputError as error:
            raise InputError(f"{place}[{key!r}]{error}") from None
    return MappingProxyType(result)


def row(value: object, place: str, shape: str, *lengths: int) -> list[Any]:
    """A short list of fixed shape, such as [u, v, cost]."""
    if not isinstance(value, (list, tuple)) or len(value) not in lengths:
        raise InputError(f"{place}: expected {shape}, found {shown(value)}")
    return list(value)


def pairs(value: object, place: str) -> tuple[Pair, ...]:
    """A multiset of [s, r] or [s, r, demand]."""
    result = []
    for position, item in enumerate(listed(value, place)):
        here = f"{place}[{position}]"
        s, r, *rest = row(item, here, "[s, r] or [s, r, demand]", 2, 3)
        demand = at_least(0, rest[0], here) if rest else ONE
        result.append(Pair(name(s, here), name(r, here), demand))
    return tuple(result)


def amounts_to_json(values: Mapping[str, Fraction]) -> dict[str, int | str]:
    """The JSON for `amounts`."""
    return {key: to_json(value) for key, value in values.items()}


def demands_to_json(values: Mapping[str, Fraction]) -> list[str] | dict[str, int | str]:
    """The JSON for `demands`: a plain list when every demand is 1."""
    return list(values) if all(d == 1 for d in values.values()) else amounts_to_json(values)


def pairs_to_json(values: Iterable[Pair]) -> list[list[int | str]]:
    """The JSON for `pairs`."""
    return [[s, r] if demand == 1 else [s, r, to_json(demand)] for s, r, demand in values]
