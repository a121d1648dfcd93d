"""Maximum coverage."""

from __future__ import annotations

from reductions.problems.common.solutions import Cover
from reductions.problems.definitions.field_kinds import Names, SomeOf, TableOf, WholeNumber
from reductions.problems.definitions.problem import DefinedProblem
from reductions.problems.definitions.shapes import SubsetOf


class MaxCoverage(DefinedProblem[Cover]):
    """Choose at most k sets that together hold the most elements.

    Args:
        elements: The names of the elements.
        sets: For each set's name, its elements.
        k: How many sets may be chosen.

    Example:
        >>> from reductions import Cover, MaxCoverage
        >>> MaxCoverage(elements=[1, 2, 3], sets={"A": [1, 2], "B": [3]}, k=1).cost(Cover(["A"]))
        Fraction(2, 1)
    """

    name = "max-coverage"
    maximize = True
    solution_type = Cover

    elements = Names()
    sets = TableOf(Names(), SomeOf(elements))
    k = WholeNumber()

    def shape(self) -> SubsetOf[str]:
        """The chosen sets."""
        return SubsetOf(self.sets)

    def feasible(self, chosen: frozenset[str]) -> bool:
        """At most k sets are chosen."""
        return len(chosen) <= self.k

    def objective(self, chosen: frozenset[str]) -> int:
        """The number of elements in them."""
        return len({element for name in chosen for element in self.sets[name]})
