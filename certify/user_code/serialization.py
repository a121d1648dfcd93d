"""Instances as JSON, for users' own problems as well as the built-in ones.

An own instance is written as the arguments of its constructor, read back from the attributes of
the same names. They stand under "fields" as plain JSON. Where that loses a type, "types" gives
it by the value's path, in which * is any position: {"edges/*": "tuple"}.

Version 1 wrapped each such value instead, as in {"$tuple": [0, 1]}. That *tagged* form is still
read, and is the step between a value and its plain JSON.
"""

from __future__ import annotations

import inspect
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from reductions.errors import InputError, shown
from reductions.exact_numbers import number
from reductions.generators.instance_data import Data
from reductions.problems.common.base import BuiltinProblem, Problem
from reductions.problems.common.solutions import Solution
from reductions.problems.definitions.field_kinds import Entries
from reductions.tuple_names import TupleName

_VERSION = 2
_COLLECTIONS: dict[str, type] = {"$tuple": tuple, "$set": set, "$frozenset": frozenset}
_TAGS = (*_COLLECTIONS, "$fraction", "$dict", "$repr")

_Path: TypeAlias = tuple[str | int, ...]


def _tagged(value: Any) -> Any:
    """One of an unknown type becomes its `repr`, which cannot be read back."""
    if isinstance(value, Solution):
        return value.to_dict()
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, Fraction):
        return {"$fraction": str(value)}
    if isinstance(value, list):
        return [_tagged(item) for item in value]
    if isinstance(value, Mapping):
        return {"$dict": [[_tagged(key), _tagged(item)] for key, item in value.items()]}
    for tag, kind in _COLLECTIONS.items():
        if type(value) is kind or (kind is tuple and isinstance(value, Entries | TupleName)):
            items: Any = value
            return {tag: [*map(_tagged, items if kind is tuple else sorted(items, key=repr))]}
    return {"$repr": shown(value)}


def _unwrapped(value: Any) -> tuple[str | None, Any]:
    tag = next(iter(value), None) if isinstance(value, dict) else None
    return (tag, value[tag]) if tag in _TAGS else (None, value)


def _plain(value: Any, path: _Path, tags: dict[_Path, str | None]) -> Any:
    """A tagged value without its tags, which are entered in `tags`."""
    tags[path], value = _unwrapped(value)
    if isinstance(value, list):
        return [_plain(item, (*path, i), tags) for i, item in enumerate(value)]
    return value


def _written(path: _Path, any_position: bool = False) -> str:
    return "/".join("*" if any_position and isinstance(step, int) else str(step) for step in path)


def _types(tags: Mapping[_Path, str | None]) -> dict[str, str]:
    alike: dict[str, set[str | None]] = defaultdict(set)
    for path, tag in tags.items():
        alike[_written(path, True)].add(tag)
    return {
        _written(path, len(alike[_written(path, True)]) == 1): tag.removeprefix("$")
        for path, tag in tags.items()
        if tag is not None
    }


def _value(data: Any, path: _Path, types: Mapping[str, str]) -> Any:
    """The value of plain JSON with its types, or of tagged JSON."""
    tag, data = _unwrapped(data)
    if named := types.get(_written(path)) or types.get(_written(path, True)):
        tag = f"${named}"
    if isinstance(data, list):
        data = [_value(item, (*path, i), types) for i, item in enumerate(data)]
    elif isinstance(data, dict):
        data = {key: _value(item, (*path, key), types) for key, item in data.items()}
    if tag is None:
        return data
    if tag == "$fraction":
        return number(data, _written(path))
    if tag == "$dict":
        return dict(data)
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](data)
    raise InputError(f"{shown(data)} was not saved in a form that can be read back")


def solution_data(solution: Any) -> Any:
    """Any solution as plain JSON, for people to read."""
    if isinstance(solution, Solution):
        return solution.to_dict()
    if isinstance(solution, Mapping) and {*map(type, solution)} in ({str}, {int}, set()):
        return {str(key): solution_data(value) for key, value in solution.items()}
    return _plain(_tagged(solution), (), {})


def version_1_data(instance: Problem[Any]) -> Data:
    """An instance as version 1 wrote it. A journal holds a digest of this."""
    if isinstance(instance, BuiltinProblem):
        return instance.to_dict()
    names = inspect.signature(type(instance)).parameters
    fields = {name: _tagged(getattr(instance, name, instance)) for name in names}
    return {"problem": instance.name, "version": 1, "fields": fields}


def to_data(instance: Problem[Any]) -> Data:
    """Any instance as JSON."""
    data = version_1_data(instance)
    if isinstance(instance, BuiltinProblem):
        return data
    tags: dict[_Path, str | None] = {}
    fields = {name: _plain(value, (name,), tags) for name, value in data["fields"].items()}
    return data | {"version": _VERSION, "fields": fields, "types": _types(tags)}


def from_data(kind: type[Problem[Any]], data: Mapping[str, Any]) -> Problem[Any]:
    """An instance of `kind` from its JSON."""
    if issubclass(kind, BuiltinProblem):
        return kind.from_dict(data)
    if data.get("problem") != kind.name or not isinstance(data.get("fields"), dict):
        raise InputError(f'expected {{"problem": "{kind.name}", "fields": {{...}}}}')
    if (version := data.get("version", 1)) not in (1, _VERSION):
        raise InputError(f"version: this release reads 1 and {_VERSION}, not {shown(version)}")
    try:
        types = data.get("types", {})
        return kind(**{name: _value(x, (name,), types) for name, x in data["fields"].items()})
    except Exception as error:
        raise InputError(f"fields: {kind.name} cannot be built from them: {error}") from None
