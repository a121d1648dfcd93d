"""What a solver found, and how much of it is established."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from reductions.display import displayed
from reductions.problems.solutions import Solution

Status: TypeAlias = Literal["optimal", "feasible", "infeasible", "unknown"]
Basis: TypeAlias = Literal["enumeration", "solver's word", "exact bound", "checked proof"]


@dataclass(frozen=True)
class Step:
    """One step of an algorithm's run, with what it produced as JSON values."""

    title: str
    values: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Result:
    """A solution, its exact cost, and bounds on the optimum."""

    status: Status
    method: str
    solution: Any = None
    cost: Fraction | None = None
    lower_bound: Fraction | None = None
    upper_bound: Fraction | None = None
    """With `lower_bound` it encloses the optimum. One of the two is `cost`."""
    basis: Basis | None = None
    """What the status `optimal` rests on."""
    guarantee: Fraction | None = None
    """The ratio to the optimum that this method supports on this input."""
    in_expectation: bool = False
    """Whether `guarantee` bounds the mean over the random choices, and not each run."""
    note: str | None = None
    """Why the result is infeasible, not optimal or without a guarantee."""
    steps: tuple[Step, ...] = ()
    seconds: float = field(default=0.0, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON, with exact numbers as strings."""
        data = {key: str(v) if isinstance(v, Fraction) else v for key, v in vars(self).items()}
        if isinstance(self.solution, Solution):
            data["solution"] = self.solution.to_dict()
        data["steps"] = [{"title": step.title, "values": step.values} for step in self.steps]
        data["seconds"] = round(self.seconds, 3)
        return data

    def _repr_html_(self) -> str | None:
        return displayed("result", self)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is the best that it had found."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result
