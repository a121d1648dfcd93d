"""Maximum clique."""

from __future__ import annotations

from itertools import combinations

from reductions.problems.common.solutions import Vertices
from reductions.problems.definitions.field_kinds import EdgesOn, Names
from reductions.problems.definitions.on_graphs import OnPlainGraph
from reductions.problems.definitions.shapes import SubsetOf


class Clique(OnPlainGraph[Vertices]):
    """Choose the most nodes of which every two are joined by an edge.

    Args:
        nodes: The nodes. Only those without an edge have to be listed.
        edges: The edges, each as (u, v). Self-loops play no part.

    Example:
        >>> from reductions import Clique, Vertices
        >>> Clique(edges=[("a", "b"), ("b", "c")]).is_feasible(Vertices(["a", "c"]))
        False
    """

    name = "clique"
    maximize = True
    solution_type = Vertices

    nodes = Names(optional=True)
    edges = EdgesOn(nodes)

    def shape(self) -> SubsetOf[str]:
        """The nodes of the clique."""
        return SubsetOf(self.nodes)

    def feasible(self, chosen: frozenset[str]) -> bool:
        """Every two chosen nodes are joined."""
        return all(
            (u, v) in self.edges or (v, u) in self.edges
            for u, v in combinations(self.nodes, 2)
            if u in chosen and v in chosen
        )

    def objective(self, chosen: frozenset[str]) -> int:
        """Their number."""
        return len(chosen)
