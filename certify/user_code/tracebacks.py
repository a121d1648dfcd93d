"""Finding the user's own line when something goes wrong."""

from __future__ import annotations

import linecache
import os
import sysconfig
import traceback
from collections.abc import Iterable
from pathlib import Path

from certify.runs.worker import Died
from certify.text import count
from reductions.errors import GapcheckError

_HOME = Path(__file__).resolve().parents[2]
_NOT_THE_USERS = (
    *(str(_HOME / package) + os.sep for package in ("reductions", "solvers", "certify")),
    *(sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib")),
    "<frozen",
)


def is_users_file(file: str) -> bool:
    """Whether a file is the user's, and not gapcheck's or a library's."""
    return not file.startswith(_NOT_THE_USERS)


def _place(frames: Iterable[tuple[str, int | None, str]]) -> str:
    """The first of these frames that is in the user's code."""
    for file, line, function in frames:
        if is_users_file(file) and file != "<string>":
            inside = "" if function == "<module>" else f", in {function}"
            text = linecache.getline(file, line or 0).strip()
            return f"{file}, line {line}{inside}" + (f": {text[:100]}" if text else "")
    return ""


def passes_through_users_code(error: BaseException) -> bool:
    """Whether the user's code was running when the exception was raised."""
    return any(is_users_file(frame.filename) for frame in traceback.extract_tb(error.__traceback__))


def explain(error: BaseException) -> str:
    """An exception in one line, with the user's own line where there is one."""
    frames = reversed(traceback.extract_tb(error.__traceback__))
    place = _place((frame.filename, frame.lineno, frame.name) for frame in frames)
    what = str(error)[:500]
    if not isinstance(error, GapcheckError):
        what = type(error).__name__ + (f": {what}" if what else "")
    if isinstance(error, TypeError) and "__init__() takes 1 positional argument" in what:
        what += "; a built-in problem takes its keys by name, as in edges=..."
    if isinstance(error, KeyError) and [type(key) for key in error.args] == [int]:
        what += f"; if that is a name, instances and solutions keep it as the string '{error}'"
    return f"{what} ({place})" if place else what


def explain_death(death: Died) -> str:
    """Why a worker gave no answer, with the user's own line where there is one."""
    what = "no answer in time" if death.timed_out else f"Python ended with status {death.status}"
    if death.seconds:
        what += f", after {count(death.seconds, 'second')}"
    place = _place(death.frames)
    return f"{what} ({place})" if place else what
