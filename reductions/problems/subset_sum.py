"""Subset sum."""

from __future__ import annotations

from reductions.problems.definitions.field_kinds import ListOf, WholeNumber
from reductions.problems.definitions.problem import DefinedProblem
from reductions.problems.definitions.shapes import SubsetOf
from reductions.problems.definitions.solution_types import Items


class SubsetSum(DefinedProblem[Items]):
    """Do some of the numbers add up to the target?

    Args:
        numbers: Integers of any length, none negative. One that is listed twice may be used twice.
        target: The sum that is wanted.

    Example:
        >>> from reductions import Items, SubsetSum
        >>> SubsetSum(numbers=[3, 5, 9], target=12).is_feasible(Items([0, 2]))
        True
    """

    name = "subset-sum"
    solution_type = Items

    numbers = ListOf(WholeNumber())
    target = WholeNumber()

    def shape(self) -> SubsetOf[int]:
        """The positions of the chosen numbers."""
        return SubsetOf(range(len(self.numbers)))

    def feasible(self, chosen: frozenset[int]) -> bool:
        """The chosen numbers add up to the target."""
        return sum(self.numbers[i] for i in chosen) == self.target
