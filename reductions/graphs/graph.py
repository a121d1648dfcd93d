"""An undirected graph with exact edge costs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeAlias

from reductions import fields
from reductions.errors import InfeasibleError, InputError, shown
from reductions.exact_numbers import NumberLike, at_least, number, scaled, to_json
from reductions.fields import Name
from reductions.immutable import Immutable

Edge: TypeAlias = tuple[str, str]
# An edge by the positions of its ends in `Graph.nodes`.
Link: TypeAlias = tuple[int, int]


class Graph(Immutable):
    """Nodes, listed edges, and optionally one cost for every pair that is not listed.

    Users see names and fractions. Searches see positions in `nodes` and integer *lengths*,
    which are the costs times `scale`. Of parallel edges only the cheapest has a length.
    """

    def __init__(
        self,
        edges: Iterable[Sequence[NumberLike]] = (),
        *,
        nodes: Iterable[Name] = (),
        other_edges: NumberLike | None = None,
        positions: Mapping[Any, Sequence[NumberLike]] | None = None,
    ) -> None:
        self.edges = _edges(edges)
        declared = dict.fromkeys(fields.distinct(nodes, "nodes"))
        for u, v, _ in self.edges:
            declared[u] = declared[v] = None
        self.nodes = tuple(declared)
        index = {node: i for i, node in enumerate(self.nodes)}
        self.index = MappingProxyType(index)
        self.other_edges = None if other_edges is None else at_least(0, other_edges, "other_edges")
        self.positions = MappingProxyType({} if positions is None else self._positions(positions))

        lengths, self.scale = scaled([e[2] for e in self.edges] + [self.other_edges or fields.ZERO])
        self.other_length = None if self.other_edges is None else lengths[-1]
        adjacent: list[dict[int, int]] = [{} for _ in self.nodes]
        for (u, v, _), length in zip(self.edges, lengths, strict=False):
            i, j = index[u], index[v]
            if i != j and length <= adjacent[i].get(j, length):
                adjacent[i][j] = adjacent[j][i] = length
        self.adjacent: tuple[Mapping[int, int], ...] = tuple(map(MappingProxyType, adjacent))

    def _positions(self, given: object) -> dict[str, tuple[Fraction, Fraction]]:
        result = {}
        for node, point in fields.table(given, "positions").items():
            place = f"positions[{node!r}]"
            x, y = fields.row(point, place, "[x, y]", 2)
            result[node] = (number(x, place), number(y, place))
        self.require(result, "positions")
        return result

    def require(self, nodes: Iterable[str], place: str) -> None:
        """Refuse a name that is no node."""
        what = "a node of the graph; if it has no edge, list it under 'nodes'"
        fields.known(nodes, self.index, place, what)

    def length(self, i: int, j: int) -> int | None:
        """The length of the edge between two positions, if there is one."""
        return None if i == j else self.adjacent[i].get(j, self.other_length)

    def neighbours(self, i: int) -> Mapping[int, int]:
        """Each neighbour of `i` with the length of its edge, unlisted pairs included."""
        if self.other_length is None:
            return self.adjacent[i]
        near, other = self.adjacent[i], self.other_length
        return {j: near.get(j, other) for j in range(len(self.nodes)) if j != i}

    def degree(self, i: int) -> int:
        """How many neighbours `i` has."""
        return len(self.adjacent[i]) if self.other_length is None else len(self.nodes) - 1

    def edge_count(self) -> int:
        """How many pairs of nodes are joined."""
        return sum(map(self.degree, range(len(self.nodes)))) // 2

    def links(self) -> Iterator[tuple[int, int, int]]:
        """Every edge as (i, j, length) with i < j. With `other_edges` that is every pair."""
        for i in range(len(self.nodes)):
            yield from ((i, j, length) for j, length in self.neighbours(i).items() if i < j)

    def named(self, links: Iterable[Link]) -> list[Edge]:
        """Edges by the names of their ends."""
        return [(self.nodes[i], self.nodes[j]) for i, j in links]

    def located(self, edges: Iterable[Edge]) -> list[Link]:
        """A solution's edges by the positions of their ends. Each must be an edge."""
        links = []
        for u, v in edges:
            i, j = self.index.get(u), self.index.get(v)
            if i is None or j is None or self.length(i, j) is None:
                raise InfeasibleError(f"the graph has no edge between {shown(u)} and {shown(v)}")
            links.append((i, j))
        return links

    def cost(self, links: Iterable[Link]) -> Fraction:
        """c(E'), the total cost of some edges."""
        other = self.other_length or 0
        return Fraction(sum(self.adjacent[i].get(j, other) for i, j in links), self.scale)

    def to_dict(self) -> dict[str, Any]:
        """The keys that describe this graph in an instance."""
        data: dict[str, Any] = {
            "nodes": list(self.nodes),
            "edges": [[u, v, to_json(cost)] for u, v, cost in self.edges],
        }
        if self.other_edges is not None:
            data["other_edges"] = to_json(self.other_edges)
        if self.positions:
            data["positions"] = {v: [*map(to_json, xy)] for v, xy in self.positions.items()}
        return data

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_dict, (self.to_dict(),)

    def __repr__(self) -> str:
        return f"<Graph: {len(self.nodes)} nodes, {self.edge_count()} edges>"


def _from_dict(data: dict[str, Any]) -> Graph:
    return Graph(**data)


def _edges(given: object) -> tuple[tuple[str, str, Fraction], ...]:
    rows, edges = fields.listed(given, "edges"), []
    try:
        for item in rows:
            u, v, cost = fields.row(item, "", "[u, v, cost]", 3)
            if type(u) is not str or type(v) is not str:
                u, v = fields.name(u, ""), fields.name(v, "")
            edges.append((u, v, at_least(0, cost, "")))
    except InputError as error:
        raise InputError(f"edges[{len(edges)}]{error}") from None
    return tuple(edges)
