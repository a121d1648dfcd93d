"""Every random choice of a named algorithm is made here, so that its runs can be listed."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from random import Random
from typing import Protocol, TypeVar

from reductions.errors import LimitError

T = TypeVar("T")


class Chance(Protocol):
    """A source of random choices."""

    def pick(self, weights: Sequence[Fraction]) -> int:
        """A position, with probability in proportion to its weight."""

    def coin(self, p: Fraction) -> bool:
        """True with probability p, or always if p is above 1."""
        return p >= 1 or (p > 0 and self.pick((p, 1 - p)) == 0)


class Seeded(Chance):
    """Pseudo-random choices."""

    def __init__(self, seed: int) -> None:
        self._rng = Random(seed)

    def pick(self, weights: Sequence[Fraction]) -> int:
        """A position, with probability in proportion to its weight."""
        totals = list(accumulate(weights))
        return bisect_right(totals, Fraction(self._rng.random()) * totals[-1])


def sample(demands: Iterable[tuple[T, Fraction]], rate: Fraction, chance: Chance) -> list[T]:
    """Take each item independently, with probability rate·demand, or 1 if that is more.

    For unit demands this is the paper's rule. For any demands it is low enough for the cost of
    buying (Lemma 4), and above 1 - e^(-rate·demand), which is enough for Lemmas 2 and 6.
    """
    return [item for item, demand in demands if chance.coin(rate * demand)]


class _Replay(Chance):
    """Follows a script of known probability, then takes the first option and notes the others."""

    def __init__(self, script: tuple[int, ...], probability: Fraction) -> None:
        self.script, self.probability = script, probability
        self.made: list[int] = []
        self.untried: list[_Replay] = []

    def pick(self, weights: Sequence[Fraction]) -> int:
        if len(self.made) < len(self.script):
            choice = self.script[len(self.made)]
        else:
            choice, *others = (position for position, weight in enumerate(weights) if weight)
            unit = self.probability / sum(weights)
            self.untried += [_Replay((*self.made, i), unit * weights[i]) for i in others]
            self.probability = unit * weights[choice]
        self.made.append(choice)
        return choice


def outcomes(
    function: Callable[[Chance], T], *, limit: int = 100_000
) -> Iterator[tuple[Fraction, T]]:
    """Every run of `function`, as (probability, result). Past `limit` runs, a `LimitError`."""
    waiting = [_Replay((), Fraction(1))]
    runs = 0
    while waiting:
        if runs + len(waiting) > limit:
            raise LimitError(f"the random choices have more than {limit:,} outcomes")
        replay = waiting.pop()
        result = function(replay)
        waiting += replay.untried
        runs += 1
        yield replay.probability, result
