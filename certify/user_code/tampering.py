"""Noticing that users' code has replaced a part of gapcheck, such as a problem's `cost`.

Instances are copied for users' code. Classes and modules cannot be, so they are compared.
"""

from __future__ import annotations

import sys
from collections.abc import Mapping
from contextlib import suppress
from operator import is_
from types import ModuleType
from typing import Any

from reductions.errors import InputError

_PACKAGES = ("reductions", "solvers", "certify")
# Python itself adds these to a class, when it is copied or inspected.
_ADDED_BY_PYTHON = {"__slotnames__", "__annotations__", "__annotations_cache__"}


class Snapshot:
    """What the names in gapcheck's modules and classes stood for when they were first seen."""

    def __init__(self) -> None:
        self._modules: dict[ModuleType, dict[str, Any]] = {}
        self._classes: dict[type, dict[str, Any]] = {}

    def remember(self, *problems: type) -> None:
        """Take in the modules that are loaded by now, and the methods of users' own problems."""
        for name, module in list(sys.modules.items()):
            if name.partition(".")[0] in _PACKAGES and module not in self._modules:
                members = vars(module).items()
                self._modules[module] = {k: v for k, v in members if not k.startswith("__")}
                for _, value in members:
                    if isinstance(value, type) and value.__module__ == name:
                        self._classes[value] = _behaviour(value)
        for problem in problems:
            self._classes.setdefault(problem, _behaviour(problem))

    def require_unchanged(self) -> None:
        """Raise an `InputError` that names what was replaced, if anything was."""
        for module, before in self._modules.items():
            _compare(module.__name__, before, vars(module))
        for cls, before in self._classes.items():
            members = vars(cls)
            _compare(cls.__name__, before, members)
            if len(members) > len(before) and members.keys() - before.keys() - _ADDED_BY_PYTHON:
                # A new member of a class hides the one that it inherits.
                now = _behaviour(cls)
                new = now.keys() - before.keys()
                hiding = (name for name in new if any(hasattr(b, name) for b in cls.__bases__))
                _compare(cls.__name__, dict.fromkeys(hiding), now)
        self.remember()


def _behaviour(cls: type) -> dict[str, Any]:
    """A class's members. A user's class may count or cache in its other attributes."""
    ours = cls.__module__.partition(".")[0] in _PACKAGES
    return {
        name: value
        for name, value in vars(cls).items()
        if name not in _ADDED_BY_PYTHON and (ours or callable(value) or name == "maximize")
    }


def _compare(owner: str, before: Mapping[str, Any], now: Mapping[str, Any]) -> None:
    # This runs after every piece of work, on thousands of names.
    with suppress(KeyError):
        if all(map(is_, map(now.__getitem__, before), before.values())):
            return
    for name, value in before.items():
        if name not in now or now[name] is not value:
            raise InputError(
                f"your code changed {owner}.{name}, which the check itself uses; leave it as it is"
            )


JUDGE = Snapshot()
"""The snapshot of this process."""
