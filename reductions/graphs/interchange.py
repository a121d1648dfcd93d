"""Graphs to and from networkx."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import networkx as nx

from reductions import fields
from reductions.errors import InputError, shown
from reductions.graphs.graph import Graph


def to_networkx(graph: Graph) -> nx.Graph[str]:
    """Exact costs under `weight` and positions under `pos`; `other_edges` are all listed."""
    result: nx.Graph[str] = nx.Graph()
    result.add_nodes_from(graph.nodes)
    for node, position in graph.positions.items():
        result.nodes[node]["pos"] = position
    for i, j, length in graph.links():
        result.add_edge(graph.nodes[i], graph.nodes[j], weight=Fraction(length, graph.scale))
    return result


def from_networkx(given: nx.Graph[Any], weight: str) -> Graph:
    """A node's name is its `str`. If no edge has the attribute `weight`, each costs 1."""
    if given.is_directed():
        raise InputError("the graph is directed; call to_undirected() on it first")
    edges = [(str(u), str(v), data.get(weight)) for u, v, data in given.edges(data=True)]
    missing = [(u, v) for u, v, cost in edges if cost is None]
    if 0 < len(missing) < len(edges):
        raise InputError(f"edge {shown(missing[0])} has no {weight!r}, though other edges do")
    return Graph(
        [(u, v, 1 if cost is None else cost) for u, v, cost in edges],
        nodes=[str(node) for node in given],
        positions={
            str(node): fields.listed(data["pos"], f"pos of {shown(node)}")[:2]
            for node, data in given.nodes(data=True)
            if "pos" in data
        },
    )
