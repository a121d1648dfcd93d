"""What the checks of the paper's statements hand back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from certify.inequalities.results import Step
from reductions.display import displayed

ClaimVerdict: TypeAlias = Literal["proved", "checked", "assumed", "refuted", "undecided"]
FindingKind: TypeAlias = Literal["trap", "slip", "remark"]


@dataclass(frozen=True)
class Claim:
    """The verdict on one statement of the paper.

    `witness` holds JSON values: a point for an inequality, an instance for a lemma. `values` are
    named figures for display, such as the published constant and the margin.
    """

    id: str
    statement: str
    verdict: ClaimVerdict
    evidence: str
    command: str = ""
    steps: tuple[Step, ...] = ()
    witness: Mapping[str, object] | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    assumes: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        """The id as the paper writes it, such as Lemma 12."""
        return self.id.replace("-", " ").capitalize()

    def __bool__(self) -> bool:
        return self.verdict not in ("refuted", "undecided")

    def to_dict(self) -> dict[str, object]:
        return {
            "id": self.id,
            "statement": self.statement,
            "verdict": self.verdict,
            "evidence": self.evidence,
            "witness": None if self.witness is None else dict(self.witness),
            "values": dict(self.values),
            "assumes": list(self.assumes),
            "steps": [str(step) for step in self.steps],
            "command": self.command,
        }


@dataclass(frozen=True)
class Finding:
    """A place where the paper is terse or slips. `claim` is the id of the statement concerned.

    A `trap` makes code that is written straight from the text go wrong. A `slip` is a fault of
    print, with an evident repair. Anything else is a `remark`.
    """

    claim: str
    title: str
    detail: str
    witness: Mapping[str, object] | None = None
    command: str = ""
    kind: FindingKind = "remark"

    def to_dict(self) -> dict[str, object]:
        return {
            "claim": self.claim,
            "kind": self.kind,
            "title": self.title,
            "detail": self.detail,
            "witness": None if self.witness is None else dict(self.witness),
            "command": self.command,
        }


@dataclass(frozen=True)
class Review:
    """Verdicts on some of the paper's statements, and the findings that concern them."""

    claims: tuple[Claim, ...]
    findings: tuple[Finding, ...] = ()

    def __getitem__(self, claim_id: str) -> Claim:
        return {claim.id: claim for claim in self.claims}[claim_id]

    def __bool__(self) -> bool:
        return all(self.claims)

    def to_dict(self) -> dict[str, object]:
        return {
            "claims": [claim.to_dict() for claim in self.claims],
            "findings": [finding.to_dict() for finding in self.findings],
        }

    def _repr_html_(self) -> str | None:
        return displayed("result", self)


class Gap(NamedTuple):
    """The proved optima of Lemma 12's yes and no systems for k and s, as instances of `problem`."""

    k: int
    s: int
    elements: int
    problem: str
    yes: Fraction
    no: Fraction

    @property
    def ratio(self) -> Fraction:
        """An algorithm with a better ratio than this tells the two systems apart."""
        return self.no / self.yes


@dataclass(frozen=True)
class PaperReview(Review):
    """A review that also holds what the summary says and the page plots."""

    shares: Mapping[str, tuple[float, ...]] = field(default_factory=dict, repr=False)
    """For each bound that was checked, the share of it that each instance used."""
    gaps: tuple[Gap, ...] = field(default=(), repr=False)
    gists: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Each statement roughly, in plain words."""
