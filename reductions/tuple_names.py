"""Tuples as names, such as ("mid", u, v), and the strings that stand for them in a file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any, Self

# Until this process has made such a name, no instance needs to be searched for them.
TUPLE_NAMES = SimpleNamespace(in_use=False)


class TupleName(tuple[Any, ...]):
    """A tuple that serves as a name. It equals the plain tuple, and sorts among strings."""

    __slots__ = ()

    def __new__(cls, parts: Iterable[Any]) -> Self:
        """The name with these parts."""
        TUPLE_NAMES.in_use = True
        return super().__new__(cls, parts)

    def __str__(self) -> str:
        return _text(self)

    def __lt__(self, other: object) -> bool:
        return rank(self) < rank(other)

    def __le__(self, other: object) -> bool:
        return rank(self) <= rank(other)

    def __gt__(self, other: object) -> bool:
        return rank(self) > rank(other)

    def __ge__(self, other: object) -> bool:
        return rank(self) >= rank(other)


def rank(value: object) -> tuple[int, Any]:
    """A key that sorts numbers, then strings, then tuples."""
    if isinstance(value, tuple):
        return 2, tuple(map(rank, value))
    return int(isinstance(value, str)), value


def _text(part: object) -> str:
    """Different tuples get different texts, since a string that is no plain word is quoted."""
    if isinstance(part, tuple):
        return f"({','.join(map(_text, part))})"
    return part if isinstance(part, str) and part.isidentifier() else repr(part)


def _names_in(data: object) -> set[str | TupleName]:
    names: set[str | TupleName] = set()
    waiting = [data]
    for item in waiting:
        if isinstance(item, (str, TupleName)):
            names.add(item)
        elif isinstance(item, (list, tuple)):
            waiting += item
        elif isinstance(item, dict):
            waiting += (*item, *item.values())
    return names


def strings_for_tuples(data: object) -> dict[Any, str]:
    """For each tuple that is a name in `data`, a string that is no other name there."""
    names = _names_in(data) if TUPLE_NAMES.in_use else set()
    strings = {}
    for name in names:
        if isinstance(name, TupleName):
            text = str(name)
            while text in names:
                text += "'"
            strings[name] = text
    return strings


def renamed(data: Any, new: Mapping[Any, Any]) -> Any:
    """`data`, with each name that is a key of `new` replaced."""
    if isinstance(data, str | TupleName):
        return new.get(data, data)
    if isinstance(data, list):
        return [renamed(item, new) for item in data]
    if isinstance(data, tuple):
        return tuple(renamed(item, new) for item in data)
    if isinstance(data, Mapping):
        return {renamed(key, new): renamed(item, new) for key, item in data.items()}
    return data


def without_tuples(data: Any) -> Any:
    """`data` as it goes into a file, where every name is a string."""
    strings = strings_for_tuples(data)
    return renamed(data, strings) if strings else data
