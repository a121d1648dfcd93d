"""When the LP is worth solving, for how long, and how its point is rounded."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from reductions.problems.cfl import CFL
from reductions.problems.common.solutions import Network
from solvers.approx.algorithms.steiner_tree.mehlhorn import mehlhorn_tree
from solvers.approx.common.distances import Array, metric_of
from solvers.approx.common.sites import Sites, sites_of
from solvers.approx.layered_lp.dual import Dual
from solvers.approx.layered_lp.layers import layers_of
from solvers.search import Search

_LAYERS = 40
# The method itself ends about this far from the optimum, so it would not narrow a smaller gap.
_LEAST_RATIO = Fraction(102, 100)
# A smaller instance is soon solved exactly, and is the kind that `verify` sends by the thousand.
_LEAST_NODES = 50
# This many numbers moved in each step make about a minute's work in all.
_MOST_ENTRIES = 8_000_000
# The primal step in each round.
_STEPS_A_ROUND = 25
_PRIMAL_STEPS = (*[0.3] * 6, 0.5, 0.5, 1.0, 1.0, 2.0, 2.0)


def narrow_gap(search: Search) -> Network | None:
    """Raise the bound of a CFL search that has a solution, and round the LP to another one.

    Returns None, having done nothing, where that would not pay.
    """
    instance, cost = search.instance, search.loss
    assert isinstance(instance, CFL)
    if cost is None or cost <= _LEAST_RATIO * (search.bound or 0) or not _suits(instance):
        return None
    # Only now, since small instances are solved without loading scipy.
    from solvers.approx.layered_lp.first_order import FirstOrder

    sites = sites_of(instance)
    graph, scale = sites.graph, sites.table.scale
    layers = layers_of(sites, [graph.index[v] for v in instance.clients], instance.M, _LAYERS)
    # Floats that overflow give a poor bound, which is ignored.
    with np.errstate(all="ignore"):
        method = FirstOrder(Dual(sites, layers, int(cost * scale)), metric_of(graph))
        for primal_step in _PRIMAL_STEPS:
            search.raise_bound(Fraction(method.advance(_STEPS_A_ROUND, primal_step), scale))
            if search.solved:
                break
    return _rounded(sites, np.nan_to_num(method.opened))


def _suits(instance: CFL) -> bool:
    graph, clients = instance.graph, len(instance.clients)
    # Placing a client's group takes a search of the graph, which costs 1/60 of a layer.
    entries = len(graph.edges) * (_LAYERS + clients // 60) + clients * len(instance.facilities)
    listed = graph.other_length is None
    return listed and len(graph.nodes) >= _LEAST_NODES and entries <= _MOST_ENTRIES


def _rounded(sites: Sites, opened: Array) -> Network:
    """The facilities that are at least half as open as any, and a tree on them."""
    graph = sites.graph
    nodes = [sites.nodes[i] for i in np.flatnonzero(opened >= opened.max() / 2)]
    return Network((graph.nodes[f] for f in nodes), graph.named(mehlhorn_tree(graph, nodes)))
