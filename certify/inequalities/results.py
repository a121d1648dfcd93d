"""What the prover hands back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from reductions.display import displayed

Verdict: TypeAlias = Literal["proved", "refuted", "undecided"]


@dataclass(frozen=True)
class Step:
    """One line of an argument. The deeper steps that follow it are its reasons."""

    text: str
    depth: int = 0
    latex: str = field(default="", repr=False)  # empty if `text` holds no formula
    obvious: bool = field(default=False, repr=False)  # then a finished proof leaves it out

    def __str__(self) -> str:
        return "  " * self.depth + self.text


@dataclass(frozen=True)
class Decision:
    """The prover's answer. A witness's values are exact: "7/2", or a formula such as "sqrt(2)"."""

    statement: Step
    verdict: Verdict
    evidence: str
    steps: tuple[Step, ...] = ()
    witness: Mapping[str, str] | None = None
    least_slack: str | None = None  # if undecided, about how near it came to failing

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def to_dict(self) -> dict[str, object]:
        return {
            "statement": self.statement.text,
            "verdict": self.verdict,
            "evidence": self.evidence,
            "witness": None if self.witness is None else dict(self.witness),
            "steps": [str(step) for step in self.steps],
            "least_slack": self.least_slack,
        }

    def _repr_html_(self) -> str | None:
        return displayed("result", self)


@dataclass(frozen=True)
class ExactOptimum:
    """Formulas for parameters, and for the value that they are proved to give."""

    value: str
    parameters: Mapping[str, str]
    optimal: bool  # whether it is also proved that no parameters do better
    evidence: Step

    def to_dict(self) -> dict[str, object]:
        return {"value": self.value, "parameters": dict(self.parameters), "optimal": self.optimal}


@dataclass(frozen=True)
class NumericalOptimum:
    """Where the search in floating point ended. Nothing is proved of it."""

    value: float
    parameters: Mapping[str, float]
    evidence: Step

    def to_dict(self) -> dict[str, object]:
        return {"value": self.value, "parameters": dict(self.parameters)}


@dataclass(frozen=True)
class Optimum:
    """Parameters that make a maximum of expressions small, or a minimum large.

    `parameters` are proved to reach `bound`. The optimum is proved to lie between `lower_bound`
    and `upper_bound`, one of which is `bound`; the other is None if it could not be proved.
    `exact` has a formula for the optimum if one was found, and otherwise `numerical` more digits.
    """

    statement: Step
    verdict: Verdict | Literal["unbounded"]
    evidence: str
    parameters: Mapping[str, Fraction] = field(default_factory=dict)
    bound: Fraction | None = None
    lower_bound: Fraction | None = None
    steps: tuple[Step, ...] = ()
    upper_bound: Fraction | None = None
    exact: ExactOptimum | None = None
    numerical: NumericalOptimum | None = None

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def to_dict(self) -> dict[str, object]:
        return {
            "statement": self.statement.text,
            "verdict": self.verdict,
            "evidence": self.evidence,
            "parameters": {name: str(value) for name, value in self.parameters.items()},
            "bound": None if self.bound is None else str(self.bound),
            "lower_bound": None if self.lower_bound is None else str(self.lower_bound),
            "upper_bound": None if self.upper_bound is None else str(self.upper_bound),
            "exact": self.exact and self.exact.to_dict(),
            "numerical": self.numerical and self.numerical.to_dict(),
            "steps": [str(step) for step in self.steps],
        }

    def _repr_html_(self) -> str | None:
        return displayed("result", self)
