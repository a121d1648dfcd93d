"""Hamiltonian path."""

from __future__ import annotations

from itertools import pairwise

from reductions.problems.definitions.field_kinds import EdgesOn, Flag, Names, OneOf
from reductions.problems.definitions.on_graphs import OnPlainGraph
from reductions.problems.definitions.shapes import OrderOf
from reductions.problems.definitions.solution_types import Order


class HamiltonianPath(OnPlainGraph[Order]):
    """Is there a path that visits every node once?

    Args:
        nodes: The nodes. Only those without an edge have to be listed.
        directed: Whether an edge (u, v) leads only from u to v.
        edges: The edges, each as (u, v).
        start: The node at which the path must begin, if there is one.
        end: The node at which it must end, if there is one.

    Example:
        >>> from reductions import HamiltonianPath, Order
        >>> HamiltonianPath(edges=[(1, 2), (2, 3)], start=3).is_feasible(Order([1, 2, 3]))
        False
    """

    name = "hamiltonian-path"
    solution_type = Order

    nodes = Names(optional=True)
    directed = Flag()
    edges = EdgesOn(nodes, directed=directed)
    start = OneOf(nodes, optional=True)
    end = OneOf(nodes, optional=True)

    def shape(self) -> OrderOf[str]:
        """All the nodes, in order."""
        return OrderOf(self.nodes)

    def feasible(self, path: tuple[str, ...]) -> bool:
        """The path has the right ends, and an edge leads from each node to the next."""
        return (
            (self.start is None or path[0] == self.start)
            and (self.end is None or path[-1] == self.end)
            and all(
                (u, v) in self.edges or (not self.directed and (v, u) in self.edges)
                for u, v in pairwise(path)
            )
        )
