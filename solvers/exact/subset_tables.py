"""Enumeration of all subsets at once. Entry S of a table is for the subset with the bits of S.

For the problems with one bought tree the subset is the tree's nodes: the rent depends only on
those, and the cheapest tree on them is a minimum spanning tree.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from reductions import CFL, SROB, Cover, Edges, Facilities, Network, SetCover, SteinerTree, UnifFL
from reductions.exact_numbers import scaled
from reductions.graphs.graph import Edge, Graph
from reductions.graphs.trees import spanning_forest
from reductions.problems.common.base import Problem

Table: TypeAlias = NDArray[Any]
Item = TypeVar("Item")

_MAX_BITS = 18
_MAX_ELEMENTS = 2000


def table_bits(instance: Problem[Any]) -> float | None:
    """log2 of the number of table entries, or None if no table serves this instance."""
    if isinstance(instance, (SetCover, UnifFL)):
        elements, sets = instance.size().values()
        return sets if sets <= _MAX_BITS and elements <= _MAX_ELEMENTS else None
    if not isinstance(instance, (SROB, SteinerTree, CFL)):
        return None
    roots = len(instance.facilities) if isinstance(instance, CFL) else 1
    bits = len(instance.graph.nodes) - 1 + math.log2(max(1, roots))
    return bits if bits <= _MAX_BITS else None


def best(instance: Problem[Any]) -> tuple[Any, Fraction]:
    """An optimal solution, and the least entry of the table."""
    match instance:
        case SetCover():
            return _set_cover(instance)
        case UnifFL():
            return _unif_fl(instance)
        case SteinerTree():
            return _steiner_tree(instance)
        case SROB():
            return _srob(instance)
    assert isinstance(instance, CFL)
    return _cfl(instance)


def _members(subset: int, items: Iterable[Item]) -> list[Item]:
    return [item for bit, item in enumerate(items) if subset >> bit & 1]


def _unions(elements: Sequence[str], sets: Mapping[str, Sequence[str]]) -> list[int]:
    bit = {element: 1 << position for position, element in enumerate(elements)}
    table = [0]
    for members in sets.values():
        mask = sum(map(bit.__getitem__, members))
        table += [union | mask for union in table]
    return table


def _sums(values: Iterable[int]) -> list[int]:
    table = [0]
    for value in values:
        table += [total + value for total in table]
    return table


def _set_cover(instance: SetCover) -> tuple[Cover, Fraction]:
    weights, scale = scaled(instance.weights.values())
    everything, costs = (1 << len(instance.elements)) - 1, _sums(weights)
    unions = enumerate(_unions(instance.elements, instance.sets))
    cost, subset = min((costs[S], S) for S, union in unions if union == everything)
    return Cover(_members(subset, instance.sets)), Fraction(cost, scale)


def _unif_fl(instance: UnifFL) -> tuple[Facilities, Fraction]:
    o, scale = instance.opening_cost.as_integer_ratio()
    n, far = len(instance.clients), instance.far
    cost, subset = min(
        (o * S.bit_count() + scale * (far * n - (far - 1) * served.bit_count()), S)
        for S, served in enumerate(_unions(instance.clients, instance.near))
        if S or not n
    )
    return Facilities(_members(subset, instance.near)), Fraction(cost, scale)


@cache
def _holds(bits: int) -> Table:
    """Entry (i, S) says whether S has the bit i."""
    holds: Table = (np.arange(1 << bits) >> np.arange(bits)[:, None]) & 1 == 1
    return holds


@cache
def _layers(bits: int) -> list[tuple[Table, Table, Table]]:
    """For each size: the subsets, each less one member, and the table index of (member, rest)."""
    holds = _holds(bits).T
    layers = []
    for size in range(1, bits + 1):
        layer = np.flatnonzero(holds.sum(axis=1) == size)
        member = np.nonzero(holds[layer])[1].reshape(-1, size).T.copy()
        smaller = layer ^ (1 << member)
        layers.append((layer, smaller, member << bits | smaller))
    return layers


@cache
def _columns(first: int, bits: int) -> Table:
    """For each subset of the `bits` columns from `first` on, its members, padded with column 0."""
    members = _holds(bits) * np.arange(first, first + bits)[:, None]
    return np.vstack([members, np.zeros(1 << bits, members.dtype)])


def _nearest(matrix: Table) -> Table:
    """Entry (i, S) is the least of row i over column 0 and the later columns that are in S."""
    bits = matrix.shape[1] - 1
    low = bits // 2
    # The tables are small, so the time goes by the number of calls: each half of S takes two.
    lower = np.minimum.reduce(matrix.take(_columns(1, low), 1), 1)
    upper = np.minimum.reduce(matrix.take(_columns(1 + low, bits - low), 1), 1)
    table: Table = np.minimum(upper[:, :, None], lower[:, None])
    return table.reshape(len(matrix), 1 << bits)


class _TreeTables:
    """Tables over the sets of nodes that hold `root`. The other nodes are the bits."""

    def __init__(self, graph: Graph, root: int, weight: int) -> None:
        """`weight` bounds the factors that the lengths will be multiplied by, all together."""
        n = len(graph.nodes)
        self.graph, self.root = graph, root
        self.others = [v for v in range(n) if v != root]
        longest = max([graph.other_length or 0, *(max(a.values()) for a in graph.adjacent if a)])
        self.absent = n * longest + 1
        self.never = (weight + 1) * (n + 1) * self.absent
        kind = np.int32 if self.never < 2**29 else np.int64 if self.never < 2**61 else object
        default = self.absent if graph.other_length is None else graph.other_length
        # The root comes first among the rows and the columns.
        self.place = place = [*range(1, root + 1), 0, *range(root + 1, n)]
        entries = [default] * (n * n)
        entries[:: n + 1] = [0] * n
        for v, near in enumerate(graph.adjacent):
            for u, length in near.items():
                entries[n * place[v] + place[u]] = length
        self.lengths: Table = np.array(entries, dtype=kind).reshape(n, n)

    def rents(self, clients: Iterable[str], demands: list[int]) -> Table:
        """Σ demand · c(v, S) for each S."""
        distance = self.lengths
        # Each round doubles the number of edges that a path may have. The matrix is symmetric.
        for _ in range((len(distance) - 2).bit_length()):
            distance = np.minimum.reduce(distance[:, :, None] + distance[:, None])
        rows = distance.take([self.place[self.graph.index[v]] for v in clients], 0)
        weights = np.array(demands, dtype=rows.dtype)
        total: Table = np.add.reduce(_nearest(rows * weights[:, None]), dtype=rows.dtype)
        return total

    def spanning(self) -> Table:
        """The cheapest tree on each S: a cheapest tree on S less a leaf, and that leaf's edge."""
        hookup = _nearest(self.lengths[1:])
        table = np.zeros(1 << len(self.others), dtype=hookup.dtype)
        for layer, smaller, leaf in _layers(len(self.others)):
            table[layer] = np.minimum.reduce(table.take(smaller) + hookup.take(leaf))
        return table

    def cheapest(self, M: int, rest: Table | int) -> tuple[int, int]:
        """The least M·tree + rest, and the set of nodes that has it."""
        tree = self.spanning()
        total = np.where(tree < self.absent, M * tree + rest, self.never)
        subset = int(total.argmin())
        return int(total[subset]), subset

    def edges(self, subset: int) -> list[Edge]:
        """A cheapest tree on the root and `subset`."""
        graph, nodes = self.graph, [self.root, *_members(subset, self.others)]
        links = [(i, j) for i in nodes for j in nodes if i < j and graph.length(i, j) is not None]
        return graph.named(spanning_forest(graph, links))


def _steiner_tree(instance: SteinerTree) -> tuple[Edges, Fraction]:
    graph = instance.graph
    terminals = [graph.index[t] for t in instance.terminals]
    if not terminals:
        return Edges(()), Fraction(0)
    trees = _TreeTables(graph, terminals[0], 1)
    needed = sum(1 << bit for bit, v in enumerate(trees.others) if v in terminals)
    missing = np.arange(1 << len(trees.others)) & needed != needed
    cost, subset = trees.cheapest(1, missing.astype(trees.lengths.dtype) * trees.never)
    return Edges(trees.edges(subset)), Fraction(cost, graph.scale)


def _srob(instance: SROB) -> tuple[Edges, Fraction]:
    graph = instance.graph
    (M, *demands), scale = scaled([instance.M, *instance.clients.values()])
    trees = _TreeTables(graph, graph.index[instance.root], M + sum(demands))
    cost, subset = trees.cheapest(M, trees.rents(instance.clients, demands))
    return Edges(trees.edges(subset)), Fraction(cost, scale * graph.scale)


def _cfl(instance: CFL) -> tuple[Network, Fraction]:
    if not instance.clients:
        return Network((), ()), Fraction(0)
    options = (_cfl_with(instance, root) for root in instance.usable_facilities())
    return min(options, key=lambda option: option[1])


def _cfl_with(instance: CFL, root: str) -> tuple[Network, Fraction]:
    """The best solution that opens `root`."""
    graph, count = instance.graph, len(instance.clients)
    prices = [o * graph.scale for o in instance.facilities.values()]
    (M, *whole), scale = scaled([instance.M, *instance.clients.values(), *prices])
    opening = dict(zip(instance.facilities, whole[count:], strict=True))
    trees = _TreeTables(graph, graph.index[root], M + sum(whole))
    others = [graph.nodes[v] for v in trees.others]
    paid = [min(total, trees.never) for total in _sums(opening.get(v, trees.never) for v in others)]
    location = trees.rents(instance.clients, whole[:count]) + np.array(paid, trees.lengths.dtype)
    # A tree on S may open any subset of S.
    within = location.copy()
    for bit in range(len(others)):
        halves = within.reshape(-1, 2, 1 << bit)
        np.minimum(halves[:, 0], halves[:, 1], out=halves[:, 1])
    cost, subset = trees.cheapest(M, within)
    opened = next(int(F) for F in np.flatnonzero(location == within[subset]) if F & ~subset == 0)
    solution = Network([root, *_members(opened, others)], trees.edges(subset))
    return solution, Fraction(cost + opening[root], scale * graph.scale)
