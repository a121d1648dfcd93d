"""Steiner forest, MROB and MCFL, and the variants with one tree to a path."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from reductions import Edges, Network, SteinerForest
from reductions.fields import ONE
from reductions.graphs.graph import Graph, Link
from reductions.graphs.paths import shortest_paths
from reductions.graphs.trees import spanning_forest
from reductions.problems.mcfl import ConnectedPairs
from reductions.problems.mrob import RentOrBuy
from reductions.problems.on_pairs import PairProblem
from solvers.exact.formulations.covering import picked
from solvers.exact.formulations.edges import both_ways, edge_variables, needed_edges
from solvers.exact.model import Arc, Builder, Formulation


def _demands(instance: PairProblem[Any]) -> dict[Link, Fraction]:
    """The total demand between each two distinct nodes."""
    total: dict[Link, Fraction] = defaultdict(Fraction)
    for s, r, demand in instance.pairs:
        i, j = sorted((instance.graph.index[s], instance.graph.index[r]))
        if i != j:
            total[i, j] += demand
    return total


def steiner_forest(model: Builder, instance: SteinerForest) -> Formulation:
    """The ends of each pair are joined by bought edges."""
    graph = instance.graph
    bought = edge_variables(model, needed_edges(model, graph), ONE)
    arcs = both_ways(bought)
    for s, r in _demands(instance):
        model.connect(len(graph.nodes), arcs, [s], r)
    return model.done(
        lambda chosen: Edges(graph.named(spanning_forest(graph, picked(bought, chosen))))
    )


def rent_or_buy(model: Builder, instance: RentOrBuy | ConnectedPairs) -> Formulation:
    """Each pair travels over bought edges, and over edges that it rents for itself.

    In MCFL the bought edges lie in a second copy of the graph, entered and left at open
    facilities. With one tree to a path there is a third copy, from which there is no way back.
    """
    graph = instance.graph
    n = len(graph.nodes)
    edges = needed_edges(model, graph)
    bought = edge_variables(model, edges, instance.M)
    model.branch_first += bought.values()
    y = None
    if isinstance(instance, ConnectedPairs):
        opening = instance.facilities.items()
        y = {graph.index[f]: model.variable(cost, branch_first=True) for f, cost in opening}

    for (s, r), demand in _demands(instance).items():
        if instance.one_tree:
            arcs = both_ways(bought) + _one_ride(model, graph, (s, r), demand, y)
            model.connect(3 * n + 2, arcs, [3 * n], 3 * n + 1)
        elif y is None:
            rented = edge_variables(model, edges, demand)
            model.connect(n, both_ways(bought) + both_ways(rented), [s], r)
        else:
            rented = edge_variables(model, edges, demand)
            stairs = both_ways({(f, f + n): variable for f, variable in y.items()})
            model.connect(2 * n, both_ways(bought, n) + both_ways(rented) + stairs, [s], r)

    def decode(chosen: Collection[int]) -> Edges | Network:
        forest = graph.named(spanning_forest(graph, picked(bought, chosen)))
        if y is None:
            return Edges(forest)
        return Network([graph.nodes[f] for f in picked(y, chosen)], forest)

    return model.done(decode)


def _one_ride(
    model: Builder, graph: Graph, pair: Link, demand: Fraction, y: dict[int, int] | None
) -> list[Arc]:
    """Arcs from node 3n to node 3n + 1: direct, or up to the bought edges once and down once."""
    n = len(graph.nodes)
    source, sink = 3 * n, 3 * n + 1
    from_s, from_r = (shortest_paths(graph, [end]).distance for end in pair)
    direct = from_s[pair[1]]

    def rent(length: int) -> int:
        return model.variable(demand * Fraction(length, graph.scale))

    arcs = [(source, sink, rent(direct))]
    for v in range(n) if y is None else y:
        # A station that is as far as the other end is of no use.
        if from_s.get(v, direct) < direct:
            arcs.append((source, v if y is None else n + v, rent(from_s[v])))
        if from_r.get(v, direct) < direct:
            arcs.append((v if y is None else 2 * n + v, sink, rent(from_r[v])))
        if y is not None:
            arcs += [(n + v, v, y[v]), (v, 2 * n + v, y[v])]
    return arcs
