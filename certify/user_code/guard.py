"""Calling users' code against the clock, so that whatever it raises becomes a verdict."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from certify.runs.watchdog import WATCHDOG
from certify.user_code.tracebacks import explain
from reductions.errors import InfeasibleError, InputError, LimitError, TooManyDigits

CALL_SECONDS = 5.0

T = TypeVar("T")


class Failed(Exception):
    """A rule or an algorithm is wrong on this instance.

    For a fault in a map, `map` is its name, `solution` is the JSON of what it was given, and
    `mapped` that of its answer.
    """

    def __init__(self, kind: str, message: str, *, mapped: Any = None) -> None:
        super().__init__(message)
        self.kind, self.message, self.mapped = kind, message, mapped
        self.solution: Any = None
        self.map: str | None = None


def guarded(
    seconds: float, call: Callable[..., T], *arguments: Any, invalid: str = "exception"
) -> T:
    """The call's result. If gapcheck refuses what it builds, the fault's kind is `invalid`."""
    WATCHDOG.allow(seconds)
    try:
        return call(*arguments)
    except (MemoryError, TooManyDigits, LimitError) as error:
        raise LimitError(explain(error)) from None
    except (InputError, InfeasibleError) as error:
        raise Failed(invalid, explain(error)) from None
    except (Exception, SystemExit) as error:
        raise Failed("exception", explain(error)) from None
