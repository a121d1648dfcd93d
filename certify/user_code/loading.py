"""Users' Python files and classes: running one, and telling theirs from gapcheck's."""

from __future__ import annotations

import inspect
import linecache
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from certify.runs.watchdog import WATCHDOG
from certify.user_code.notebooks import forgiving, python_of
from certify.user_code.tampering import JUDGE
from certify.user_code.tracebacks import explain
from reductions.errors import InputError

MODULE_NAME = "gapcheck_user_file"
_LOAD_SECONDS = 10.0
_MAX_BYTES = 10_000_000
# A notebook holds its pictures too.
_MAX_NOTEBOOK_BYTES = 100_000_000


def _is_notebook(path: str) -> bool:
    return path.lower().endswith(".ipynb")


@dataclass(frozen=True)
class CodeFile:
    """A file's text, which travels to the workers, and the name in it that is wanted."""

    path: str
    source: bytes
    wanted: str | None

    @classmethod
    def read(cls, given: str | os.PathLike[str]) -> CodeFile:
        """Read FILE.py, a notebook or FILE:Name, without running it."""
        path, wanted = os.fspath(given), None
        before, colon, after = path.rpartition(":")
        if colon and after.isidentifier() and not os.path.exists(path):
            path, wanted = before, after
        is_notebook = _is_notebook(path)
        most = _MAX_NOTEBOOK_BYTES if is_notebook else _MAX_BYTES
        try:
            with open(path, "rb") as file:
                source = file.read(most + 1)
        except IsADirectoryError:
            raise InputError(f"{path} is a folder; name one Python file in it") from None
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        if len(source) > most:
            raise InputError(f"{path} is over {most:,} bytes, too long for a Python file")
        if not is_notebook:
            return cls(path, source, wanted)
        code = cls(path, python_of(source, path).encode(errors="backslashreplace"), wanted)
        code._keep_lines()
        return code

    @property
    def text(self) -> str:
        """The code, with Python's own ends of lines."""
        return re.sub(r"\r\n?", "\n", self.source.decode("utf-8-sig", errors="replace"))

    def _keep_lines(self) -> None:
        """Messages quote these lines, which a notebook's file and a worker's disk do not have."""
        lines = [f"{line}\n" for line in self.text.split("\n")]
        linecache.cache[self.path] = (len(self.source), None, lines, self.path)

    def run(self) -> ModuleType:
        """Run the file as a module of its own, whatever it is called."""
        module = sys.modules[MODULE_NAME] = ModuleType(MODULE_NAME)
        module.__file__ = self.path
        sys.path.append(str(Path(self.path).resolve().parent))
        self._keep_lines()
        JUDGE.remember()
        WATCHDOG.allow(_LOAD_SECONDS)
        try:
            code = forgiving(self.source, self.path) if _is_notebook(self.path) else self.source
            exec(compile(code, self.path, "exec", dont_inherit=True), vars(module))
        except SyntaxError as error:
            raise InputError(f"{error.filename}, line {error.lineno or 1}: {error.msg}") from None
        except BaseException as error:
            raise InputError(explain(error)) from None
        if self.wanted is not None and not hasattr(module, self.wanted):
            raise InputError(f"{self.path} does not define {self.wanted}")
        return module


def own_modules(*things: Any) -> list[str]:
    """The user's modules that these rules, functions or instances and their problems come from."""
    kinds = [x if isinstance(x, type) or inspect.isroutine(x) else type(x) for x in things]
    kinds += [
        getattr(kind, side)
        for kind in kinds
        for side in ("source", "target")
        if hasattr(kind, side)
    ]
    parts = (part for kind in kinds for part in getattr(kind, "__mro__", [kind]))
    return [part.__module__ for part in parts if hasattr(part, "__module__") and is_own(part)]


def is_own(thing: Any) -> bool:
    """Whether a class or function is the user's own."""
    package = thing.__module__.partition(".")[0]
    built_in = package in ("reductions", "solvers", "certify") and "." in thing.__module__
    return not built_in and package not in sys.stdlib_module_names
