"""What a reduction promises, as data that the checker reads."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, TypeAlias

from reductions.errors import InputError
from reductions.exact_numbers import NumberLike, at_least, exactly
from reductions.problems.common.base import Problem, price

Formula: TypeAlias = Callable[[Any, Fraction], NumberLike]
Threshold: TypeAlias = NumberLike | Callable[[Any], NumberLike]


class Breach(NamedTuple):
    """A broken promise: its kind, and what went wrong in the user's terms."""

    kind: str
    message: str


class Sides(NamedTuple):
    """An instance and what a reduction built from it, with their optima where they are known."""

    source: Problem[Any]
    target: Problem[Any]
    source_optimum: Fraction | None
    target_optimum: Fraction | None
    given: Problem[Any]
    """A copy of the source for the promise's formulas, which are users' code."""


def no_worse(problem: Problem[Any], cost: Fraction, than: Fraction) -> bool:
    """Whether `cost` is at least as good as `than`."""
    return cost >= than if problem.maximize else cost <= than


def at_worst(problem: Problem[Any], value: Fraction) -> str:
    """The words "at most" the value, or "at least" it where more is better."""
    return f"{'at least' if problem.maximize else 'at most'} {value}"


class Promise(ABC):
    """Each method returns what is wrong, or None."""

    # The cases that an instance can fall in, besides those of the reduction's own proof.
    cases: ClassVar[tuple[str, ...]] = ()
    needs_backward: ClassVar[bool] = False

    @abstractmethod
    def describe(self) -> str:
        """The promise in a few words."""

    @abstractmethod
    def optima(self, sides: Sides, source: Fraction, target: Fraction) -> Breach | None:
        """Judge the two optima."""

    @abstractmethod
    def forward(self, sides: Sides, cost: Fraction, mapped_cost: Fraction) -> Breach | None:
        """Judge the cost of a source solution's image."""

    @abstractmethod
    def backward(self, sides: Sides, solution: Any, cost: Fraction, mapped: Any) -> Breach | None:
        """Judge a target solution's image. Raises `InfeasibleError` if that is no solution."""

    def unsolvable(self, sides: Sides) -> Breach | None:
        """Judge sides of which at least one has no solution. There the optimum is None."""
        if sides.source_optimum is None and sides.target_optimum is None:
            return None
        solvable, other = ("source", "target")
        if sides.source_optimum is None:
            solvable, other = other, solvable
        return Breach(
            "optimum-not-preserved", f"the {solvable} has a solution, but the {other} has none"
        )

    def covers_forward(self, sides: Sides, cost: Fraction) -> bool:
        """Whether anything is promised for a source solution of this cost."""
        return True

    def covers_backward(self, sides: Sides, cost: Fraction) -> bool:
        """Whether anything is promised for a target solution of this cost."""
        return True

    def case(self, sides: Sides) -> str | None:
        """Which of `cases` the instance is in, once the source's optimum is settled."""
        return None


@dataclass(frozen=True)
class RelatedOptima(Promise):
    """The target's optimum is `formula(instance, the source's optimum)`, and the maps keep to it.

    A source solution of cost c must map forward to one no worse than formula(instance, c). A
    target solution must map back to one whose formula(instance, c) is no worse than it.

    Args:
        formula: A function of the source instance and a source cost, which gives a target cost.
        best: If the target's optimum is known only within a range, a function that gives its
            better end. The map back is then held to that end.
        words: The promise in a few words, for reports.

    Example:
        >>> from reductions import RelatedOptima
        >>> complements = RelatedOptima(lambda graph, size: len(graph.nodes) - size)
        >>> complements.describe()
        'optima related by a formula'
    """

    formula: Formula
    _: KW_ONLY
    best: Formula | None = None
    words: str = "optima related by a formula"

    def describe(self) -> str:
        """The promise in a few words."""
        return self.words

    def _worst(self, sides: Sides, cost: Fraction) -> Fraction:
        return exactly(self.formula(sides.given, cost), "the promise's formula")

    def _best(self, sides: Sides, cost: Fraction) -> Fraction:
        return exactly((self.best or self.formula)(sides.given, cost), "the promise's formula")

    def optima(self, sides: Sides, source: Fraction, target: Fraction) -> Breach | None:
        """The target's optimum is what the formula says."""
        best, worst = self._best(sides, source), self._worst(sides, source)
        if no_worse(sides.target, best, target) and no_worse(sides.target, target, worst):
            return None
        wanted = f"{best}" if best == worst else f"between {best} and {worst}"
        return Breach(
            "optimum-not-preserved",
            f"the source's optimum is {source}, so the target's should be {wanted}, "
            f"but it is {target}",
        )

    def forward(self, sides: Sides, cost: Fraction, mapped_cost: Fraction) -> Breach | None:
        """The image is no worse than the formula says."""
        allowed = self._worst(sides, cost)
        if no_worse(sides.target, mapped_cost, allowed):
            return None
        return Breach(
            "forward-dearer",
            f"a source solution of cost {cost} maps forward to one of cost {mapped_cost}, "
            f"where {at_worst(sides.target, allowed)} is promised",
        )

    def backward(self, sides: Sides, solution: Any, cost: Fraction, mapped: Any) -> Breach | None:
        """The image is no worse than the formula says."""
        mapped_cost = price(sides.source, mapped)
        worth = self._best(sides, mapped_cost)
        if no_worse(sides.target, worth, cost):
            return None
        converted = "" if worth == mapped_cost else f", which stands for {worth} in the target"
        return Breach(
            "backward-dearer",
            f"a target solution of cost {cost} maps back to one of cost {mapped_cost}{converted}",
        )


def _same(_: object, cost: Fraction) -> Fraction:
    return cost


class EqualOptima(RelatedOptima):
    """The two optima are equal, and neither map makes a solution worse.

    This is the promise of a rule that states no other.

    Example:
        >>> from reductions import EqualOptima, Reduction
        >>> Reduction.promise == EqualOptima()
        True
    """

    def __init__(self) -> None:
        super().__init__(_same, words="equal optima")


class ApproximationPreserving(Promise):
    """A target solution within α of its optimum maps back to one within factor·α.

    So an approximation algorithm for the target gives one for the source. The promise is about
    the map back, and the rule must have one.

    Args:
        factor: By how much the ratio may grow on the way back. It is at least 1.

    Example:
        >>> from reductions import ApproximationPreserving
        >>> ApproximationPreserving(factor=2).describe()
        'ratios preserved within 2'
    """

    needs_backward = True

    def __init__(self, *, factor: NumberLike = 1) -> None:
        self.factor = at_least(1, factor, "factor")

    def describe(self) -> str:
        """The promise in a few words."""
        return "ratios preserved" + ("" if self.factor == 1 else f" within {self.factor}")

    def optima(self, sides: Sides, source: Fraction, target: Fraction) -> None:
        """Nothing is promised of the optima themselves."""

    def forward(self, sides: Sides, cost: Fraction, mapped_cost: Fraction) -> None:
        """The image need only be feasible."""

    def backward(self, sides: Sides, solution: Any, cost: Fraction, mapped: Any) -> Breach | None:
        """The image's ratio is within the factor of the solution's."""
        mapped_cost = price(sides.source, mapped)
        if sides.source_optimum is None or sides.target_optimum is None:
            return None
        before = ratio(sides.target, cost, sides.target_optimum)
        after = ratio(sides.source, mapped_cost, sides.source_optimum)
        if after <= self.factor * before:
            return None
        return Breach(
            "backward-dearer",
            f"a target solution of cost {cost} (optimum {sides.target_optimum}, ratio {before}) "
            f"maps back to one of cost {mapped_cost} (optimum {sides.source_optimum}, "
            f"ratio {after})",
        )


def ratio(problem: Problem[Any], cost: Fraction, optimum: Fraction) -> Fraction | float:
    """How many times worse than the optimum a cost is: 1 or more, and infinite beside a 0."""
    if min(cost, optimum) < 0:
        raise InputError(f"a ratio has no meaning for the negative cost {min(cost, optimum)}")
    above, below = (optimum, cost) if problem.maximize else (cost, optimum)
    return Fraction(1) if above == below else above / below if below else math.inf


@dataclass(frozen=True, kw_only=True)
class Gap(Promise):
    """Yes instances stay yes, and no instances stay no.

    Each of the three thresholds is a number, or a function of the source instance.

    Args:
        yes: The source is a yes instance if it has a solution no worse than this.
        completeness: The target of a yes instance has a solution no worse than this.
        soundness: Every solution of the target of a no instance is worse than this. By default
            it is `completeness`.
        strict: With False, such a solution may also cost exactly `soundness`. The gap then
            says "at least 2", and not "more than 2".

    Example:
        >>> from reductions import Gap
        >>> one_or_at_least_two = Gap(yes=0, completeness=1, soundness=2, strict=False)
        >>> one_or_at_least_two.cases
        ('yes instance', 'no instance')
    """

    yes: Threshold
    completeness: Threshold
    soundness: Threshold | None = None
    strict: bool = True

    cases = ("yes instance", "no instance")

    def describe(self) -> str:
        """The promise in a few words."""
        return "completeness and soundness"

    def _at(self, which: str, sides: Sides) -> Fraction:
        stated = getattr(self, which)
        if stated is None:
            return self._at("completeness", sides)
        return exactly(
            stated(sides.given) if callable(stated) else stated, f"the promise's {which}"
        )

    def covers_forward(self, sides: Sides, cost: Fraction) -> bool:
        """Only a solution that shows a yes instance must map forward."""
        return no_worse(sides.source, cost, self._at("yes", sides))

    def covers_backward(self, sides: Sides, cost: Fraction) -> bool:
        """Only a solution that no no instance could give must map back."""
        sound = self._at("soundness", sides)
        return no_worse(sides.target, cost, sound) and (self.strict or cost != sound)

    def case(self, sides: Sides) -> str | None:
        """Yes or no."""
        complete, sound = self._at("completeness", sides), self._at("soundness", sides)
        if not no_worse(sides.target, complete, sound):
            raise InputError(
                f"this Gap separates nothing: a no instance may then cost {complete} too, as the "
                f"soundness {sound} is better than that completeness; are the two swapped?"
            )
        if complete == sound and not self.strict:
            raise InputError(
                f"this Gap separates nothing: a yes and a no instance may both cost {complete}; "
                "with strict=False the soundness must be worse than the completeness"
            )
        optimum = sides.source_optimum
        return self.cases[optimum is None or not self.covers_forward(sides, optimum)]

    def optima(self, sides: Sides, source: Fraction, target: Fraction) -> Breach | None:
        """Completeness on a yes instance; soundness on a no instance."""
        if self.covers_forward(sides, source):
            return self._complete(sides, target, f"this is a yes instance (optimum {source})")
        if not self.covers_backward(sides, target):
            return None
        return Breach(
            "soundness-broken",
            f"this is a no instance (optimum {source}), but the target's optimum is {target}, "
            f"where {self._of_a_no(sides)} is promised{self._on_the_edge(sides, target)}",
        )

    def _on_the_edge(self, sides: Sides, cost: Fraction) -> str:
        if cost == self._at("soundness", sides) != self._at("completeness", sides):
            return f"; if a no instance may give exactly {cost}, pass strict=False to Gap"
        return ""

    def _of_a_no(self, sides: Sides) -> str:
        words = ("less than", "at most") if sides.target.maximize else ("more than", "at least")
        return f"{words[not self.strict]} {self._at('soundness', sides)}"

    def unsolvable(self, sides: Sides) -> Breach | None:
        """A side without a solution is a no instance."""
        source, target = sides.source_optimum, sides.target_optimum
        if source is not None and self.covers_forward(sides, source):
            return Breach(
                "completeness-broken",
                f"the source is a yes instance (optimum {source}), but the target has no solution",
            )
        if target is not None and self.covers_backward(sides, target):
            return Breach(
                "soundness-broken",
                f"the source has no solution, but the target has one of cost {target}, "
                f"where {self._of_a_no(sides)} is promised"
                f"{self._on_the_edge(sides, target)}",
            )
        return None

    def _complete(self, sides: Sides, cost: Fraction, context: str) -> Breach | None:
        allowed = self._at("completeness", sides)
        if no_worse(sides.target, cost, allowed):
            return None
        return Breach(
            "completeness-broken",
            f"{context}, but it gives {cost} in the target, "
            f"where {at_worst(sides.target, allowed)} is promised",
        )

    def forward(self, sides: Sides, cost: Fraction, mapped_cost: Fraction) -> Breach | None:
        """A witness maps to a witness."""
        return self._complete(sides, mapped_cost, f"a solution of cost {cost} shows a yes instance")

    def backward(self, sides: Sides, solution: Any, cost: Fraction, mapped: Any) -> Breach | None:
        """A good enough target solution maps to a witness."""
        mapped_cost = price(sides.source, mapped)
        if self.covers_forward(sides, mapped_cost):
            return None
        wanted = at_worst(sides.source, self._at("yes", sides))
        return Breach(
            "soundness-broken",
            f"backward was given a target solution of cost {cost}. A no instance has none so good "
            f"({self._of_a_no(sides)} is promised), so backward must return a source solution of "
            f"cost {wanted}, but it returns one of cost {mapped_cost}. Either that map is wrong "
            f"or the gap is too wide; a check of the rule without its maps tells which"
            f"{self._on_the_edge(sides, cost)}",
        )
