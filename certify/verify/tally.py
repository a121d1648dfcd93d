"""Adding up the pieces of a `verify` run into its verdict."""

from __future__ import annotations

import time
from collections import Counter
from fractions import Fraction
from typing import Any

from certify.verify.results import Counterexample, LinkReport, StageReport, Verdict, Verification


class Tally:
    """The run so far. `chain` is what `VerifyJob.describe` gave."""

    def __init__(self, chain: dict[str, Any], searched: str, total: int) -> None:
        self.chain, self.searched, self.total = chain, searched, total
        self.counts: Counter[str] = Counter()
        self.failure: dict[str, Any] | None = None
        self.confirmed = False
        self.reason: str | None = None
        self._stages: list[dict[str, Any]] = []
        self._started = time.monotonic()

    @property
    def seen(self) -> int:
        """How many instances were checked or skipped."""
        return sum(self.counts[key] for key in ("instances", "infeasible", "inapplicable"))

    def add(self, result: dict[str, Any]) -> None:
        """Take in one piece's result."""
        self.counts.update(result["counts"])
        self.failure = result.get("failure")
        self.reason = self.reason or result.get("reason")
        self._stages = result.get("stages", []) if self.total == 1 else []

    def _verdict(self) -> tuple[Verdict, str | None]:
        if self.confirmed:
            return "refuted", None
        if self.reason is not None:
            more = self.counts["undecided"] - 1
            return "undecided", self.reason + (f" (and {more:,} more)" if more > 0 else "")
        if self.failure is not None or self.seen != self.total:
            return "undecided", f"only {self.seen:,} of {self.total:,} instances were reached"
        if not self.counts["instances"]:
            return "undecided", "no instance was checked"
        for link in self.chain["links"]:
            if link["needs_backward"] and "backward" not in link["maps"]:
                return "undecided", "this promise is about the map back, and there is no backward"
        return "holds", None

    def _under(self, prefix: str) -> dict[str, int]:
        keys = sorted(key for key in self.counts if key.startswith(prefix))
        return {key.removeprefix(prefix): self.counts[key] for key in keys}

    def _stage(self, position: int, problem: str) -> StageReport:
        known = self._stages[position] if position < len(self._stages) else {}
        cost, bound = (known.get(key) for key in ("cost", "lower_bound"))
        return StageReport(
            problem=problem,
            engines=self._under(f"{position}/engine:"),
            size=known.get("size"),
            cost=None if cost is None else Fraction(cost),
            lower_bound=None if bound is None else Fraction(bound),
        )

    def _link(self, position: int, link: dict[str, Any]) -> LinkReport:
        mapped = {way: self.counts[f"{position}/{way}"] for way in link["maps"]}
        return LinkReport(
            name=link["name"],
            promise=link["promise"],
            optima=self.counts[f"{position}/optima"],
            forward=mapped.get("forward"),
            backward=mapped.get("backward"),
            all_backward=self.counts[f"{position}/all backward"],
            cases=dict.fromkeys(link["cases"], 0) | self._under(f"{position}/case:"),
        )

    def result(self) -> Verification:
        """The verdict as it stands."""
        verdict, reason = self._verdict()
        found = None
        if self.failure is not None:
            details = {key: value for key, value in self.failure.items() if key != "instance"}
            found = Counterexample(data=self.failure["instance"], **details)
        return Verification(
            verdict=verdict,
            instances=self.counts["instances"],
            counterexample=found,
            reason=reason,
            searched=self.searched,
            skipped={key: self.counts[key] for key in ("infeasible", "inapplicable")},
            stages=tuple(self._stage(*item) for item in enumerate(self.chain["problems"])),
            links=tuple(self._link(*item) for item in enumerate(self.chain["links"])),
            seconds=time.monotonic() - self._started,
        )
