"""Three-dimensional matching."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

from reductions.problems.definitions.field_kinds import ListOf, Names
from reductions.problems.definitions.problem import DefinedProblem
from reductions.problems.definitions.shapes import SubsetOf
from reductions.problems.definitions.solution_types import Items


class ThreeDMatching(DefinedProblem[Items]):
    """Do some of the triples hold every element of x, y and z exactly once?

    This is three-dimensional matching. The three lists are apart, even where they share a name.

    Args:
        x: The elements that stand first in a triple.
        y: Those that stand second.
        z: Those that stand third.
        triples: Each as (one of x, one of y, one of z).

    Example:
        >>> from reductions import Items, ThreeDMatching
        >>> one = ThreeDMatching(x=["a"], y=["b"], z=["c"], triples=[("a", "b", "c")])
        >>> one.is_feasible(Items([0]))
        True
    """

    name = "3d-matching"
    solution_type = Items

    x = Names()
    y = Names()
    z = Names()
    triples = ListOf(x, y, z)

    @cached_property
    def holders(self) -> Mapping[tuple[int, str], tuple[int, ...]]:
        """For each side (0, 1 or 2) and its element, the positions of the triples that hold it."""
        sides = enumerate((self.x, self.y, self.z))
        found: dict[tuple[int, str], list[int]] = {(i, e): [] for i, side in sides for e in side}
        for position, triple in enumerate(self.triples):
            for place in enumerate(triple):
                found[place].append(position)
        return MappingProxyType({place: tuple(positions) for place, positions in found.items()})

    def shape(self) -> SubsetOf[int]:
        """The positions of the chosen triples."""
        return SubsetOf(range(len(self.triples)))

    def feasible(self, chosen: frozenset[int]) -> bool:
        """Each element is in exactly one chosen triple."""
        return all(
            sum(1 for i in positions if i in chosen) == 1 for positions in self.holders.values()
        )
