"""What `grade` returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

from certify.all_sizes.results import RuleProof
from certify.search.failure import Counterexample, Verdict
from certify.verify.results import Verification


class Status(StrEnum):
    """How the check of a submission went, whatever its verdict."""

    CHECKED = "checked"
    DOES_NOT_LOAD = "does not load"
    TIMED_OUT = "timed out"
    CRASHED = "crashed"
    INCOMPLETE = "incomplete"
    """It lacks a map that the task asks for."""
    NOT_CHECKED = "not checked"
    """It loads, and an error or Ctrl-C stopped the check."""
    NOT_OWN_WORK = "not own work"
    """Another rule or a solver does its work."""


@dataclass(frozen=True)
class Part:
    """One part of the score. It earns all of its points or none."""

    name: str
    out_of: Fraction
    passed: bool
    reason: str
    fault: Verification | None = None
    """The check that it did not pass, if that is the reason."""

    @property
    def score(self) -> Fraction:
        """The points that it earned."""
        return self.out_of if self.passed else Fraction(0)

    @property
    def counterexample(self) -> Counterexample | None:
        """The instance on which it went wrong."""
        return None if self.fault is None else self.fault.counterexample

    def to_dict(self) -> dict[str, Any]:
        """The part as JSON."""
        points = {"score": plain(self.score), "out_of": plain(self.out_of)}
        found = self.counterexample and self.counterexample.to_dict()
        why = {"reason": self.reason, "counterexample": found}
        return {"name": self.name, **points, "passed": self.passed, **why}


@dataclass(frozen=True)
class Submission:
    """One file's verification, or the error that kept it from being verified, and its marks."""

    name: str
    result: Verification | None
    error: str | None = None
    status: Status = Status.CHECKED
    parts: tuple[Part, ...] = ()
    """Empty without a task, since a submission then chooses what it is held to."""
    proof: RuleProof | None = None
    """How far a proof for all sizes got, if one was tried."""
    not_own_work: str | None = None
    """What does the work in its place."""
    printed: str = ""
    code: str = field(default="", repr=False)
    helpers: Mapping[str, str] = field(default_factory=dict, repr=False)
    """The code of the student's helper modules, by their names."""
    pictures: Mapping[str, str] = field(default_factory=dict, repr=False)
    """SVG for the instances of users' problems in its counterexamples, by their JSON as text."""

    @property
    def verdict(self) -> Verdict:
        """A file that could not be verified is undecided."""
        return "undecided" if self.result is None else self.result.verdict

    @property
    def proved(self) -> bool:
        """Whether the rule was proved for all sizes."""
        return self.proof is not None and self.proof.reason is None

    @property
    def score(self) -> Fraction | None:
        """The points that it earned, or None without a task."""
        return sum((part.score for part in self.parts), Fraction(0)) if self.parts else None

    @property
    def out_of(self) -> Fraction | None:
        """The points that it could have earned, or None without a task."""
        return sum((part.out_of for part in self.parts), Fraction(0)) if self.parts else None

    def to_dict(self) -> dict[str, Any]:
        """The row as JSON, with the keys of its verification."""
        return {
            "file": self.name,
            "verdict": self.verdict,
            "error": self.error,
            "status": self.status.value,
            "score": None if self.score is None else plain(self.score),
            "out_of": None if self.out_of is None else plain(self.out_of),
            "parts": [part.to_dict() for part in self.parts],
            "proved": self.proved,
            "proof": self.proof and self.proof.to_dict(),
            "not_own_work": self.not_own_work,
            "printed": self.printed,
            **({} if self.result is None else self.result.to_dict()),
        }


@dataclass(frozen=True)
class Grades:
    """One row for each submission, in the order of their names."""

    submissions: tuple[Submission, ...]
    skipped: dict[str, str] = field(default_factory=dict)
    """Everything else in the folder, with the reason why it was not marked."""

    def __bool__(self) -> bool:
        return all(submission.result for submission in self.submissions)

    def to_dict(self) -> dict[str, Any]:
        """The rows as JSON."""
        return {
            "submissions": [submission.to_dict() for submission in self.submissions],
            "skipped": [{"file": name, "reason": why} for name, why in self.skipped.items()],
        }


def plain(points: Fraction) -> int | float:
    """Points as a spreadsheet or Gradescope reads them."""
    return int(points) if points.denominator == 1 else round(float(points), 6)
