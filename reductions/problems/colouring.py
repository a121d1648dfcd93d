"""Graph colouring."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

from reductions.problems.definitions.field_kinds import EdgesOn, Names, WholeNumber
from reductions.problems.definitions.on_graphs import OnPlainGraph
from reductions.problems.definitions.shapes import MapOf
from reductions.problems.definitions.solution_types import Colours


class Colouring(OnPlainGraph[Colours]):
    """Can the nodes be coloured, with the colours given, so that the ends of every edge differ?

    A graph with a self-loop cannot be coloured.

    Args:
        nodes: The nodes. Only those without an edge have to be listed.
        edges: The edges, each as (u, v).
        colours: How many colours there are. They are 0, 1, 2 and so on.
        colors: Another spelling of `colours`.

    Example:
        >>> from reductions import Colouring, Colours
        >>> Colouring(edges=[("a", "b")], colours=2).is_feasible(Colours({"a": 0, "b": 1}))
        True
    """

    name = "colouring"
    solution_type = Colours
    other_spellings = MappingProxyType({"coloring": "colouring", "colors": "colours"})

    nodes = Names(optional=True)
    edges = EdgesOn(nodes)
    colours = WholeNumber()

    def shape(self) -> MapOf[str, int]:
        """A colour for each node."""
        return MapOf(self.nodes, range(self.colours))

    def feasible(self, colour: Mapping[str, int]) -> bool:
        """The two ends of every edge have different colours."""
        return all(colour[u] != colour[v] for u, v in self.edges)
