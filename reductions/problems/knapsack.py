"""Knapsack."""

from __future__ import annotations

from fractions import Fraction

from reductions.problems.definitions.field_kinds import ListOf, Number
from reductions.problems.definitions.problem import DefinedProblem
from reductions.problems.definitions.shapes import SubsetOf
from reductions.problems.definitions.solution_types import Items


class Knapsack(DefinedProblem[Items]):
    """Choose items of the most value whose weights fit in the capacity.

    Args:
        items: Each as (weight, value). An item is taken whole, and at most once.
        capacity: The most that the chosen items may weigh together.

    Example:
        >>> from reductions import Items, Knapsack
        >>> Knapsack(items=[(3, 10), (4, 1), (2, 7)], capacity=5).cost(Items([0, 2]))
        Fraction(17, 1)
    """

    name = "knapsack"
    maximize = True
    solution_type = Items

    items = ListOf(Number(), Number())
    capacity = Number()

    def shape(self) -> SubsetOf[int]:
        """The positions of the chosen items."""
        return SubsetOf(range(len(self.items)))

    def feasible(self, chosen: frozenset[int]) -> bool:
        """The weights of the chosen items fit."""
        return sum(self.items[i][0] for i in chosen) <= self.capacity

    def objective(self, chosen: frozenset[int]) -> Fraction | int:
        """Their value."""
        return sum(self.items[i][1] for i in chosen)
