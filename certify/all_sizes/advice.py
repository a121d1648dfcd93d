"""What to tell the author of a rule that was not proved."""

from __future__ import annotations

import ast
import linecache
from collections.abc import Sequence
from pathlib import Path
from types import FunctionType

from certify.all_sizes.promises import Way
from certify.user_code.tracebacks import is_users_file
from reductions.logic.python.context import Place
from reductions.logic.python.interpreter.source import syntax_of

REWORD = (
    "The rule may well be right, but only a subset of Python can be proved. Reword that line; "
    "docs/all-sizes.md lists what is read."
)
MORE_TIME = "More time may help: raise --time-limit, or leave it out."
NO_MORE_TIME = "The search for a proof came to its end, so more time would not help."
ADD_A_PRECONDITION = (
    "If the rule is right only on some instances, let a method precondition(self, instance) "
    "return True on just those."
)


def at(place: Place | None) -> str:
    """The line, to stand before what is said of it."""
    if place is None:
        return ""
    text = linecache.getline(*place).strip()[:100]
    file = place.file if is_users_file(place.file) else Path(place.file).name
    return f"{file}, line {place.line}: {text}\n  " if text else f"{file}, line {place.line}: "


def quoted(method: FunctionType) -> str:
    """A problem's `feasible` or `objective`: its text if that is short, or else its name."""
    subject = "that means" if method.__name__ == "feasible" else "the cost of its solution is"
    match syntax_of(method).body:
        case [ast.Return(ast.expr() as value)] | [ast.Expr(), ast.Return(ast.expr() as value)]:
            return f"{subject} {ast.unparse(value)}"
    return f"{subject} {method.__qualname__}()"


def add_a_map(way: Way) -> str:
    """For a rule that lacks this map."""
    start, end = ("source", "target") if way == "forward" else ("target", "source")
    return (
        f"A proof needs both maps. Add {way}(self, instance, solution), from a solution of the "
        f"{start} to one of the {end}."
    )


def on_hints(way: Way, proved: Sequence[bool]) -> str:
    """For a goal that stayed open, after each of these conditions was proved or not."""
    if not proved:
        return (
            f"If it is right as it is, add a method {way}_hint with the arguments of {way}. Let it "
            "return a condition from your own proof, which gapcheck will prove first and then use."
        )
    if all(proved):
        return (
            f"All that {way}_hint returns was proved, and is not enough. Add the next step of your "
            "proof to its list."
        )
    fates = (f"condition {i} was {'not ' * (not done)}proved" for i, done in enumerate(proved, 1))
    return (
        f"Of {way}_hint, {', '.join(fates)}. Check that each is true, and put a smaller step "
        "before the first that was not proved."
    )
