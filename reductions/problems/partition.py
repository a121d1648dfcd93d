"""Partition."""

from __future__ import annotations

from reductions.problems.definitions.field_kinds import ListOf, WholeNumber
from reductions.problems.definitions.problem import DefinedProblem
from reductions.problems.definitions.shapes import SubsetOf
from reductions.problems.definitions.solution_types import Items


class Partition(DefinedProblem[Items]):
    """Can the numbers be split into two parts with the same sum?

    A solution lists one of the parts.

    Args:
        numbers: Integers of any length, none negative.

    Example:
        >>> from reductions import Items, Partition
        >>> Partition(numbers=[3, 5, 8]).is_feasible(Items([2]))
        True
    """

    name = "partition"
    solution_type = Items

    numbers = ListOf(WholeNumber())

    def shape(self) -> SubsetOf[int]:
        """The positions of the chosen numbers."""
        return SubsetOf(range(len(self.numbers)))

    def feasible(self, chosen: frozenset[int]) -> bool:
        """The chosen numbers add up to half of the total."""
        return 2 * sum(self.numbers[i] for i in chosen) == sum(self.numbers)
