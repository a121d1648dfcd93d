"""What a proof needs to know of a problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from types import FunctionType
from typing import Any

from reductions.logic.models.unknowns import Spot
from reductions.logic.python.contents import is_true
from reductions.logic.python.context import Context
from reductions.logic.python.interpreter.reader import Reader
from reductions.logic.python.values import Part, Parts, Record, Text, Truth, Value, fresh
from reductions.logic.terms import FALSE, TRUTH, Symbol, Term
from reductions.problems.common.base import Problem


@dataclass(frozen=True)
class Given:
    """Any feasible solution, as a map receives it."""

    solution: Value
    cost: Term


@dataclass(frozen=True)
class Priced:
    """What a map returned. Its costs mean something only if it is feasible."""

    feasible: Term
    costs: Sequence[Term]
    """Terms that all equal its cost."""
    bounds: Sequence[Term] = ()
    """Terms that its cost is no worse than."""


class ProblemModel(ABC):
    """One problem. Its methods write to the log what they assume, and what they require."""

    def __init__(self, kind: type[Problem[Any]], reader: Reader) -> None:
        self.kind, self.reader, self.context = kind, reader, reader.context

    @abstractmethod
    def any_instance(self, spot: Spot) -> Record:
        """An instance of which nothing is known but that it is valid."""

    def assume_solvable(self, instance: Record) -> bool:
        """Leave out the instances that `verify` skips as plainly infeasible. Says if any are."""
        return False

    def has_whole_costs(self, instance: Record) -> bool:
        """Whether every solution's cost is surely an integer."""
        return False

    def may_cost_below_zero(self, instance: Record) -> bool:
        """Whether a solution's cost may be negative, as none is in a built-in problem."""
        return False

    def method(self, name: str) -> FunctionType | None:
        """The text behind `feasible` or `objective`, if the model reads one. A report quotes it."""
        return None

    @abstractmethod
    def construct(self, /, *args: Value, **keys: Value) -> Record:
        """The instance that the constructor makes."""

    @abstractmethod
    def any_solution(self, instance: Record) -> Given:
        """A solution of which nothing is known but that it is feasible."""

    @abstractmethod
    def priced(self, instance: Record, solution: Value) -> Priced:
        """Judge a solution. One of the wrong shape is a requirement that fails."""


def accepts(context: Context, answer: Value) -> Term:
    """Whether a precondition, or `valid`, says yes. A string is a reason for saying no."""
    verdict = context.by_cases(
        lambda case: Truth(FALSE if isinstance(case, Text) else is_true(context, case)), answer
    )
    return is_true(context, verdict)


def any_subset(parts: Parts) -> list[Part]:
    """Some of the items, of which nothing more is known."""
    chosen = []
    for part in map(fresh, parts):
        taken = Symbol("chosen", [x.sort for x in part.variables], TRUTH)(*part.variables)
        chosen.append(Part(part.variables, part.guard & taken, part.value, part.order))
    return chosen
