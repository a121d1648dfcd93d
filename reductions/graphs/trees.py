"""Trees and forests: components, spanning, pruning, listing and drawing at random."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from random import Random

from reductions.graphs.graph import Graph, Link
from reductions.graphs.paths import random_neighbour, shortest_paths


class Components:
    """Union-find. networkx has one, but importing it would slow the start of every command."""

    def __init__(self, links: Iterable[Link] = ()) -> None:
        self._parent: dict[int, int] = {}
        for i, j in links:
            self.join(i, j)

    def find(self, node: int) -> int:
        """The node that stands for this node's component."""
        parent = self._parent
        while node in parent:
            above = parent[node]
            parent[node] = node = parent.get(above, above)
        return node

    def join(self, i: int, j: int) -> bool:
        """Merge two components. False if they were one already."""
        i, j = self.find(i), self.find(j)
        if i != j:
            self._parent[i] = j
        return i != j


def components(graph: Graph) -> list[int]:
    """For each node, the first node of its connected component."""
    adjacent = graph.adjacent
    first = [-1 if graph.other_length is None else 0] * len(adjacent)
    for start, seen in enumerate(first):
        if seen < 0:
            first[start], queue = start, [start]
            for node in queue:
                for other in adjacent[node]:
                    if first[other] < 0:
                        first[other] = start
                        queue.append(other)
    return first


def ends(links: Iterable[Link]) -> set[int]:
    """The nodes that some edges touch."""
    return {node for link in links for node in link}


def spanning_forest(graph: Graph, links: Iterable[Link]) -> list[Link]:
    """A cheapest forest with the same components as `links`."""
    parts = Components()
    ordered = sorted(links, key=lambda link: (graph.length(*link), link))
    return [link for link in ordered if parts.join(*link)]


def pruned(links: Iterable[Link], keep: Collection[int]) -> list[Link]:
    """A forest without the branches that lead to no node of `keep`."""
    around: dict[int, set[int]] = defaultdict(set)
    for i, j in links:
        around[i].add(j)
        around[j].add(i)
    leaves = [node for node, near in around.items() if len(near) == 1]
    while leaves:
        leaf = leaves.pop()
        if leaf not in keep and len(around[leaf]) == 1:
            stem = around[leaf].pop()
            around[stem].remove(leaf)
            leaves.append(stem)
    return sorted((i, j) for i, near in around.items() for j in near if i < j)


def joined_up(graph: Graph, links: Iterable[Link], root: int, nodes: Iterable[int]) -> list[Link]:
    """A tree on `root`, `nodes` and `links`, adding shortest paths where `links` fall short.

    Edges that no path from the root can reach are dropped.
    """
    given = list(links)
    home = shortest_paths(graph, [root], given)
    tree = {(i, j) for i, j in given if i in home.distance}
    done = {root}
    for node in (*nodes, *sorted(ends(tree))):
        while node not in done:
            done.add(node)
            tree.add((node, home.parent[node]))
            node = home.parent[node]
    return spanning_forest(graph, tree)


def subtrees(graph: Graph, root: int) -> Iterator[list[Link]]:
    """Every tree that holds `root`, once."""
    stack: list[tuple[list[Link], list[Link]]] = [([], [(root, v) for v in graph.neighbours(root)])]
    while stack:
        tree, frontier = stack.pop()
        yield tree
        inside = ends(tree) | {root}
        for position, (u, v) in enumerate(frontier):
            later = [link for link in frontier[position + 1 :] if link[1] != v]
            later += [(v, w) for w in graph.neighbours(v) if w not in inside]
            stack.append(([*tree, (u, v)], later))


def forests(graph: Graph) -> Iterator[list[Link]]:
    """Every forest, once."""
    links = [(i, j) for i, j, _ in graph.links()]
    stack: list[tuple[list[Link], int]] = [([], 0)]
    while stack:
        forest, start = stack.pop()
        yield forest
        parts = Components(forest)
        for position, (i, j) in enumerate(links[start:], start):
            if parts.find(i) != parts.find(j):
                stack.append(([*forest, (i, j)], position + 1))


def forest_bits(graph: Graph) -> float:
    """An upper bound on log2 of the number of forests: each node has at most one parent."""
    choices = sum(math.log2(graph.degree(i) + 1) for i in range(len(graph.nodes)))
    return min(graph.edge_count(), choices)


def random_tree(graph: Graph, root: int, rng: Random) -> list[Link]:
    """A tree that holds `root`, of any size from the root alone to most of the graph."""
    inside, tree = [root], []
    seen = {root}
    for _ in range(round(rng.random() ** 2 * 4 * len(graph.nodes))):
        u = rng.choice(inside)
        v = random_neighbour(graph, u, rng)
        if v not in seen:
            seen.add(v)
            inside.append(v)
            tree.append((u, v))
    return tree


def random_forest(graph: Graph, rng: Random) -> list[Link]:
    """A forest of any size from empty to spanning."""
    size = len(graph.nodes)
    starts = [rng.randrange(size) for _ in range(round(rng.random() * 1.5 * size))]
    parts = Components()
    links = [(u, random_neighbour(graph, u, rng)) for u in starts]
    return [link for link in links if parts.join(*link)]
