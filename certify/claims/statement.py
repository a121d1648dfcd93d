"""What a file in `statements` declares: a statement, and the checks that give its evidence.

A check only describes its work. `review` gathers the work of all the checks and does each piece
once, so that Lemmas 3 to 5, for example, read the same runs of Algorithm 1.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Generic, TypeAlias, TypeVar

from certify.claims.evidence import Evidence
from certify.claims.results import Finding

Input = TypeVar("Input", bound=Hashable)
Output = TypeVar("Output")

# How many times more instances `--deep` draws.
_DEEPER = 10
# The group of the work that uses sympy. The findings are in it, since some of them do.
SYMBOLIC = "symbolic"


@dataclass(frozen=True)
class Settings:
    """The options of `paper` that choose the instances."""

    seed: int = 0
    deep: bool = False

    def amount(self, usual: int) -> int:
        """How many instances to draw."""
        return usual * _DEEPER if self.deep else usual

    def streams(self, name: str, usual: int) -> list[Random]:
        """A random stream for each instance to draw. The deep search starts with the usual ones."""
        return [Random(f"{self.seed} {name} {number}") for number in range(self.amount(usual))]

    def command(self, claim: str) -> str:
        """The command that reproduces a verdict."""
        seed = f" --seed {self.seed}" if self.seed else ""
        return f"gapcheck paper {claim}{' --deep' if self.deep else ''}{seed}"


@dataclass(frozen=True)
class Check(Generic[Input, Output]):
    """Run a function on each input, and conclude one part of the evidence from the outputs."""

    run: Callable[[Input], Output]
    """A function at the top level of a module, since it may be sent to another process."""
    inputs: Sequence[Input]
    conclude: Callable[[list[Output]], Evidence]
    supporting: bool = False
    """The statement does not need this part: it can fail, but cannot turn proved into checked."""
    group: str | None = None
    """One process does all the checks of a group, since they load or compute the same things."""


AnyCheck: TypeAlias = Check[Any, Any]


@dataclass(frozen=True, kw_only=True)
class Statement:
    """One statement of the paper."""

    id: str
    text: str
    gist: str
    """The statement roughly, in one short plain line. It may lean on the lines before it."""
    checks: Callable[[Settings], Iterable[AnyCheck]]
    rests_on: tuple[Statement, ...] = ()
    """The lemmas of its proof. It is no stronger than they are, and assumes all that they do."""
    assumes: tuple[str, ...] = ()
    cited: bool = False
    """The statement itself is assumed, and its checks only illustrate it."""
    findings: tuple[Callable[[], Finding | None], ...] = ()
    """Top-level functions. Each computes a witness, and gives None if that shows nothing."""
