"""What was checked, in numbers. A journal keeps them under flat keys such as "0/optima"."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self, TypeVar

T = TypeVar("T")


class Fate(StrEnum):
    """What became of one instance."""

    CHECKED = "instances"
    LARGE = "large"
    """Its target was built and known solutions were mapped, but nothing was solved."""
    INFEASIBLE = "infeasible"
    INAPPLICABLE = "inapplicable"
    """It is outside a rule's precondition."""
    EMPTY_CLAUSE = "empty_clause"
    """It has an empty clause, which textbooks leave out, and the rule raised an exception."""
    TOO_MANY_CANDIDATES = "too_many_candidates"
    """It is of medium size, and an own problem would have too many solutions to enumerate."""


def _add(total: Counter[T], more: Counter[T]) -> None:
    """`Counter.update`, without its tests of type, which a sweep would pay on every instance."""
    for key, n in more.items():
        total[key] += n


@dataclass
class LinkCounts:
    """The pairs of optima that were compared under one rule, and the solutions that it mapped."""

    optima: int = 0
    forward: int = 0
    backward: int = 0
    all_backward: int = 0
    """The instances on which every target solution was mapped back."""
    cases: Counter[str] = field(default_factory=Counter)

    def add(self, other: LinkCounts) -> None:
        """Count another piece too."""
        self.optima += other.optima
        self.forward += other.forward
        self.backward += other.backward
        self.all_backward += other.all_backward
        _add(self.cases, other.cases)


@dataclass
class Counts:
    """Rules and stages are counted by their positions in the chain."""

    fates: Counter[Fate] = field(default_factory=Counter)
    undecided: int = 0
    rejected: int = 0
    """The draws that a precondition turned down, and that were then made again."""
    links: dict[int, LinkCounts] = field(default_factory=lambda: defaultdict(LinkCounts))
    engines: dict[int, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    assumed: Counter[str] = field(default_factory=Counter)
    """For each assumption, the instances on which an optimum rests on it."""

    def add(self, other: Counts) -> None:
        """Count another piece too."""
        _add(self.fates, other.fates)
        self.undecided += other.undecided
        self.rejected += other.rejected
        _add(self.assumed, other.assumed)
        for position, link in other.links.items():
            self.links[position].add(link)
        for position, engines in other.engines.items():
            _add(self.engines[position], engines)

    def to_json(self) -> dict[str, int]:
        """The counts that are not 0."""
        flat = {fate.value: n for fate, n in self.fates.items()}
        flat |= {"undecided": self.undecided, "rejected": self.rejected}
        flat |= {f"assumed:{what}": n for what, n in self.assumed.items()}
        for i, link in self.links.items():
            flat |= {f"{i}/optima": link.optima, f"{i}/all backward": link.all_backward}
            flat |= {f"{i}/forward": link.forward, f"{i}/backward": link.backward}
            flat |= {f"{i}/case:{case}": n for case, n in link.cases.items()}
        for i, engines in self.engines.items():
            flat |= {f"{i}/engine:{engine}": n for engine, n in engines.items()}
        return {key: n for key, n in flat.items() if n}

    @classmethod
    def from_json(cls, line: Mapping[str, int], stages: int) -> Self:
        """The counts that `to_json` wrote, for a chain of that many problems."""
        flat = Counter(line)

        def under(prefix: str) -> Counter[str]:
            keys = (key for key in flat if key.startswith(prefix))
            return Counter({key.removeprefix(prefix): flat[key] for key in keys})

        counts = cls(
            fates=Counter({fate: flat[fate] for fate in Fate}),
            undecided=flat["undecided"],
            rejected=flat["rejected"],
            assumed=under("assumed:"),
        )
        for i in range(stages):
            counts.engines[i] = under(f"{i}/engine:")
            counts.links[i] = LinkCounts(
                optima=flat[f"{i}/optima"],
                forward=flat[f"{i}/forward"],
                backward=flat[f"{i}/backward"],
                all_backward=flat[f"{i}/all backward"],
                cases=under(f"{i}/case:"),
            )
        return counts
