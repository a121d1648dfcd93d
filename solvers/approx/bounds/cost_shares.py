"""A Lagrangian bound for pairs: split the price of each edge and facility among them.

If the shares of an edge add up to at most M times its cost, and those of a facility to at most its
opening cost, then a solution pays at least the sum of each pair's cheapest path, where a pair may
rent an edge or pay its share. Floats move the shares toward the pairs that use them. The shares
are then rounded down to integers small enough for floats to add exactly.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from reductions.graphs.graph import Graph, Link
from solvers.approx.effort import check_time
from solvers.approx.metric import Array, metric_of

# The cost of the solution in hand, in the integer units of this file. Nothing is priced above it.
_WHOLE = 2**40
_ARC_VISITS = 40_000_000
_FEWEST_ROUNDS, _MOST_ROUNDS = 40, 250


class _Copies:
    """One copy of a network for each pair, all searched at once."""

    def __init__(self, links: list[Link], size: int, pairs: list[Link]) -> None:
        both = np.array(links + [(j, i) for i, j in links])
        keys = both[:, 0] * size + both[:, 1]
        order = np.argsort(keys)
        self.size, self.keys, self.link = size, keys[order], order % len(links)
        offsets = np.arange(len(pairs))[:, None] * size
        tails, heads = ((both[order, side] + offsets).ravel().astype(np.int32) for side in (0, 1))
        total = size * len(pairs)
        starts = np.searchsorted(tails, np.arange(total + 1)).astype(np.int32)
        self.matrix = csr_array((np.ones(len(heads)), heads, starts), shape=(total, total))
        self.sources, self.sinks = (np.array(pairs) + offsets).T

    def route(self, prices: Array) -> tuple[int, Array]:
        """The total price of the cheapest paths, and which links each pair uses."""
        self.matrix.data[:] = prices[:, self.link].ravel()
        distance, parent, _ = dijkstra(
            self.matrix, indices=self.sources, min_only=True, return_predecessors=True
        )
        used = np.zeros(prices.shape, bool)
        at = self.sinks
        while len(at := at[parent[at] >= 0]):
            keys = parent[at].astype(np.int64) % self.size * self.size + at % self.size
            used[at // self.size, self.link[np.searchsorted(self.keys, keys)]] = True
            at = parent[at]
        return int(np.minimum(distance[self.sinks], _WHOLE).astype(np.int64).sum()), used


def _edges(graph: Graph, pairs: int) -> list[tuple[int, int, Fraction]]:
    """The edges. If the unlisted ones are too many, each becomes two halves through a new node."""
    if graph.other_edges is None or 4 * graph.edge_count() * pairs * _FEWEST_ROUNDS < _ARC_VISITS:
        return [(i, j, Fraction(length, graph.scale)) for i, j, length in graph.links()]
    rows = enumerate(graph.adjacent)
    listed = [(i, j, Fraction(c, graph.scale)) for i, row in rows for j, c in row.items() if i < j]
    return listed + [(i, len(graph.nodes), graph.other_edges / 2) for i in range(len(graph.nodes))]


def shared_costs(
    graph: Graph,
    demands: Mapping[Link, Fraction],
    M: Fraction | None,
    fees: Mapping[int, Fraction] | None,
    upper: Fraction,
    goal: Fraction,
) -> Fraction:
    """The bound, which stops rising once above `goal`. Without M nothing can be rented.

    With `fees`, the bought edges form a second level that is entered only at facilities.
    """
    edges, n = _edges(graph, len(demands)), len(graph.nodes) + 1
    links = [(i, j) for i, j, _ in edges]
    costs = [cost * (M or 1) for _, _, cost in edges]
    if fees is not None:
        links = [(i + n, j + n) for i, j in links] + [(f, f + n) for f in fees] + links
        costs += fees.values()
    pairs = _weightiest(graph, demands, M, _ARC_VISITS // (2 * len(links) * _FEWEST_ROUNDS))
    if not pairs:
        return Fraction(0)
    copies = _Copies(links, n if fees is None else 2 * n, pairs)
    unit = _WHOLE / upper
    whole = np.array([min(int(cost * unit), _WHOLE) for cost in costs], float)
    rent = np.full((len(pairs), len(edges)), np.inf)
    weights = np.ones((len(pairs), len(costs)))
    if M is not None:
        rows = {
            d: [min(int(d * c * unit), _WHOLE) for *_, c in edges]
            for d in {demands[p] for p in pairs}
        }
        rent = np.array([rows[demands[pair]] for pair in pairs], float)
        weights *= np.array([max(float(min(demands[p] / M, 1)), 1e-30) for p in pairs])[:, None]
    size = 2 * len(links) * len(pairs)
    best, rounds = 0, min(_MOST_ROUNDS, _ARC_VISITS // size, _FEWEST_ROUNDS + size // 10)
    for round_ in range(rounds):
        check_time()
        weights /= weights.sum(axis=0)
        share = np.floor(weights * whole)
        # Sums of these integers are exact, so this takes back whatever rounding gave too much.
        share = np.maximum(share - np.maximum(share.sum(axis=0) - whole, 0), 0)
        total, used = copies.route(
            np.minimum(share, rent) if fees is None else np.hstack([share, rent])
        )
        best = max(best, total)
        if best > goal * unit:
            break
        paying = used & (share < rent) if fees is None else used[:, : len(costs)]
        weights *= 1 + paying * (0.02 + 1.5 * (1 - round_ / rounds) ** 3)
        np.maximum(weights, 1e-6 / len(pairs), out=weights)
    return best / unit


def _weightiest(
    graph: Graph, demands: Mapping[Link, Fraction], M: Fraction | None, most: int
) -> list[Link]:
    """The pairs that would cost most alone. Leaving out the others can only lower the bound."""
    lengths = dict(zip(demands, metric_of(graph).of_pairs(list(demands)), strict=True))
    return sorted(demands, key=lambda p: -lengths[p] * (min(demands[p], M) if M else 1))[:most]
