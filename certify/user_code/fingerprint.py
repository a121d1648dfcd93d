"""A digest of users' code, by which a journal knows that the code is still the same."""

from __future__ import annotations

import hashlib
import inspect
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from certify.user_code.loading import MODULE_NAME, CodeFile, is_own
from certify.user_code.tracebacks import is_users_file

_IMPORT = re.compile(rb"^[ \t]+(?:import|from) (.{1,200})", re.MULTILINE)


def fingerprint(code: Any) -> str:
    """A digest that changes when a user's file, class or function does, or what it imports."""
    digest = hashlib.sha256()
    if isinstance(code, CodeFile):
        digest.update(code.source + str(code.wanted).encode())
        for name, module in sorted(sys.modules.items()):
            file = getattr(module, "__file__", None)
            if name != MODULE_NAME and file and is_users_file(file) and os.path.isfile(file):
                digest.update(Path(file).read_bytes())
        # A module beside the file may be imported only once a method is called.
        for imported in _IMPORT.findall(code.source):
            for word in re.findall(rb"\w+", imported):
                if (beside := Path(code.path).parent / f"{word.decode()}.py").is_file():
                    digest.update(beside.read_bytes())
    else:
        _digest(code, digest, set())
    return digest.hexdigest()


def _digest(value: Any, digest: Any, seen: set[int]) -> None:
    """Feed in a value and, as far as it is the user's, everything that it refers to."""
    if isinstance(value, str | bytes | int | float | None) or hasattr(value, "denominator"):
        digest.update(repr(value).encode())
        return
    if id(value) in seen:
        return
    seen.add(id(value))
    parts: Iterable[Any] = ()
    if isinstance(value, CodeType):
        parts = (value.co_code, *value.co_names, *value.co_consts)
    elif inspect.isfunction(value):
        if is_users_file(value.__code__.co_filename):
            closure = inspect.getclosurevars(value)
            parts = (value.__code__, value.__defaults__, *closure.nonlocals.values())
            parts += tuple(value.__globals__.get(name) for name in _names(value.__code__))
    elif isinstance(value, list | tuple | set | frozenset):
        parts = value if isinstance(value, list | tuple) else sorted(value, key=repr)
    elif isinstance(value, dict):
        parts = [part for item in value.items() for part in item]
    elif isinstance(value, type):
        own = [v for key, v in vars(value).items() if callable(v) or not key.startswith("_")]
        parts = (value.__name__, *value.__bases__, *own) if is_own(value) else (value.__name__,)
    elif not isinstance(value, ModuleType):
        parts = (type(value), getattr(value, "__func__", None), getattr(value, "__dict__", None))
    for part in parts:
        _digest(part, digest, seen)


def _names(code: CodeType) -> list[str]:
    inner = (c for c in code.co_consts if isinstance(c, CodeType))
    return [*code.co_names, *(name for c in inner for name in _names(c))]
