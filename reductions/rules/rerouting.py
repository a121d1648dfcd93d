"""Turning any way of bringing SROB's clients to the root into a bought tree that is no dearer."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from reductions.graphs.graph import Edge, Link
from reductions.graphs.paths import shortest_paths
from reductions.graphs.trees import ends
from reductions.problems.solutions import Edges, Routing
from reductions.problems.srob import SROB
from reductions.rules.base import Reduction


def tree_from_forest(instance: SROB, bought: Iterable[Edge]) -> Edges:
    """A tree that costs no more than buying `bought`, wherever it lies, and renting the rest.

    With the bought edges free, shortest paths to the root form a tree and pay no more rent.
    In a tree the load grows toward the root, so the edges worth buying hang together there.
    """
    graph = instance.graph
    home = shortest_paths(graph, [graph.index[instance.root]], graph.located(bought))
    load: dict[int, Fraction] = defaultdict(Fraction)
    for v, demand in instance.clients.items():
        load[graph.index[v]] = demand
    tree = []
    for node in reversed(home.distance):
        if node in home.parent:
            load[home.parent[node]] += load[node]
            if load[node] >= instance.M:
                tree.append((node, home.parent[node]))
    return Edges(graph.named(tree))


class RoutedReduction(Reduction):
    """The solution maps for a target in which an edge costs min(load, M) times its cost."""

    source = SROB

    def forward(self, instance: SROB, solution: Edges) -> Routing:
        """Each client goes to the nearest node of the tree, and along the tree to the root."""
        graph = instance.graph
        root = graph.index[instance.root]
        tree = graph.located(solution.edges)
        to_tree = shortest_paths(graph, ends(tree) | {root})
        up = _parents(root, tree)
        paths = []
        for v in instance.clients:
            path = to_tree.path(graph.index[v])
            while path[-1] != root:
                path.append(up[path[-1]])
            if v != instance.root:
                paths.append([graph.nodes[i] for i in path])
        return Routing(paths)

    def backward(self, instance: SROB, solution: Routing) -> Edges:
        """The edges with load M or more count as bought, whether or not the paths form a tree."""
        load: dict[Edge, Fraction] = defaultdict(Fraction)
        for path in solution.paths:
            for u, v in pairwise(path):
                load[min(u, v), max(u, v)] += instance.clients[path[0]]
        return tree_from_forest(instance, (e for e, total in load.items() if total >= instance.M))

    def size(self, instance: SROB) -> dict[str, int]:
        """The graph is the same."""
        return {"nodes": len(instance.graph.nodes), "edges": instance.graph.edge_count()}


def _parents(root: int, tree: list[Link]) -> dict[int, int]:
    around = defaultdict(list)
    for i, j in tree:
        around[i].append(j)
        around[j].append(i)
    up, queue = {root: root}, [root]
    for node in queue:
        for child in around[node]:
            if child not in up:
                up[child] = node
                queue.append(child)
    return up
