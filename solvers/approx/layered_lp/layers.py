"""Many clients' potentials, packed into a few functions on the nodes.

Clients that are close together form a *group*, which has one potential. Groups that are far apart
share a *layer*. In it, each has the *cell* of the nodes that are nearest to it, and its potential
is 0 elsewhere. Both restrict the dual, so they can weaken the bound but never make it wrong.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from reductions.graphs.trees import Components
from solvers.approx.common.distances import Array, Metric, metric_of
from solvers.approx.common.sites import Sites

# A group holds at most this much demand, as a share of M.
_GROUP_DEMAND = Fraction(1, 4)
_LARGEST_WEIGHT = 1024


@dataclass(frozen=True)
class Layers:
    """Where each client's potential lies, and how much of it is the client's own."""

    layer: Array
    """For each client."""
    weight: Array
    """A client's share of its group's potential is its weight over `group_weight`."""
    group_weight: Array
    in_cell: Array
    """in_cell[i, j] says whether facility i lies in the cell of client j's group."""
    free: Array
    """free[node, layer] is false where the potential must be 0, which is wherever cells meet."""


def layers_of(sites: Sites, clients: list[int], M: Fraction, most: int) -> Layers:
    """At most this many layers, for the clients at these nodes."""
    metric, demands = metric_of(sites.graph), sites.table.demands
    groups = _groups(metric, clients, [d / M for d in demands], most)
    firsts, group = np.unique(groups, return_inverse=True)
    layer, cells = _cells(metric, [clients[j] for j in firsts], min(most, len(firsts)))

    free = cells >= 0
    edges, layers = np.nonzero(cells[metric.tails] < cells[metric.heads])
    free[metric.tails[edges], layers] = False
    largest = max(demands) or 1
    weight = np.array([max(1, int(_LARGEST_WEIGHT * d / largest)) for d in demands])
    group_weight = np.zeros(len(firsts), np.int64)
    np.add.at(group_weight, group, weight)
    in_cell = cells[sites.nodes][:, layer[group]] == group
    return Layers(layer[group], weight, group_weight[group], in_cell, free)


def _groups(metric: Metric, clients: list[int], demands: list[Fraction], least: int) -> list[int]:
    """For each client, one that stands for its group. The nearest neighbours merge first."""
    distance, _, source = metric.nearest(clients)
    position = {node: j for j, node in enumerate(clients)}
    between = np.flatnonzero(source[metric.tails] < source[metric.heads])
    tails, heads = metric.tails[between], metric.heads[between]
    order = np.argsort(distance[tails] + metric.lengths[between] + distance[heads], kind="stable")
    parts, count = Components(), len(clients)
    for u, v in zip(source[tails[order]].tolist(), source[heads[order]].tolist(), strict=True):
        i, j = parts.find(position[u]), parts.find(position[v])
        together = demands[i] + demands[j]
        if count > least and together <= _GROUP_DEMAND and parts.join(i, j):
            demands[parts.find(i)] = together
            count -= 1
    return [parts.find(j) for j in range(len(clients))]


def _cells(metric: Metric, centres: list[int], count: int) -> tuple[Array, Array]:
    """Each group's layer, and for each node and layer the nearest group, or -1 if there is none.

    The groups are taken from one side of the graph to the other. Each joins the layer whose other
    groups are furthest away.
    """
    layer, cells = np.zeros(len(centres), int), np.full((count, metric.size), -1)
    nearest: Array = np.full((count, metric.size), metric.far, metric.dtype)
    for group in np.argsort(metric.nearest(centres[:1]).distance[centres], kind="stable"):
        layer[group] = chosen = nearest[:, centres[group]].argmax()
        distance = metric.nearest([centres[group]]).distance
        cells[chosen, distance < nearest[chosen]] = group
        nearest[chosen] = np.minimum(nearest[chosen], distance)
    return layer, np.ascontiguousarray(cells.T)
