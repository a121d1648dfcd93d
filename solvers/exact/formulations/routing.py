"""VPN and buy-at-bulk: one path for each commodity."""

from __future__ import annotations

import math
from collections.abc import Collection

from reductions import SSBB, VPN, Routing
from reductions.exact_numbers import scaled
from reductions.fields import ZERO
from reductions.graphs.graph import Graph, Link
from reductions.graphs.paths import shortest_paths
from solvers.exact.formulations.covering import picked
from solvers.exact.formulations.edges import both_ways, edge_variables, needed_edges
from solvers.exact.model import Builder, Formulation, Row


def _path(graph: Graph, s: str, t: str, links: list[Link]) -> list[str]:
    """A path from s to t over `links`."""
    allowed = Graph([(u, v, 1) for u, v in graph.named(links)], nodes=(s, t))
    home = shortest_paths(allowed, [allowed.index[t]])
    return [allowed.nodes[i] for i in home.path(allowed.index[s])]


def vpn(model: Builder, instance: VPN) -> Formulation:
    """A pair (s, t) may use an edge on which s has reserved its whole bound, or t has.

    An edge's capacity is a largest matching of traffic among the pairs that use it. By König's
    theorem that equals the lightest set of senders and receivers that touches each such pair.
    """
    graph = instance.graph
    edges = needed_edges(model, graph)
    a = {s: edge_variables(model, edges, bound) for s, bound in instance.senders.items()}
    b = {t: edge_variables(model, edges, bound) for t, bound in instance.receivers.items()}
    commodities = instance.commodities()
    for s, t in commodities:
        arcs = both_ways(a[s]) + both_ways(b[t])
        model.connect(len(graph.nodes), arcs, [graph.index[s]], graph.index[t])

    def decode(chosen: Collection[int]) -> Routing:
        return Routing(
            _path(graph, s, t, picked(a[s], chosen) + picked(b[t], chosen)) for s, t in commodities
        )

    return model.done(decode)


def ssbb(model: Builder, instance: SSBB) -> Formulation:
    """Each client marks the edges of its path; each edge counts its cables in binary."""
    graph, root = instance.graph, instance.root
    edges = needed_edges(model, graph)
    clients = [v for v, _ in instance.commodities()]
    whole, _ = scaled([*(instance.clients[v] for v in clients), *(u for u, _ in instance.cables)])
    demands, capacities = whole[: len(clients)], whole[len(clients) :]
    total = sum(demands)
    uses = [edge_variables(model, edges, ZERO) for _ in clients]
    for link, cost in edges.items():
        installed = {}
        for capacity, cable in zip(capacities, instance.cables, strict=True):
            for bit in range((-(-total // capacity)).bit_length()):
                # Capacity beyond the total demand is of no use.
                variable = model.variable(cost * cable.price * 2**bit, branch_first=True)
                installed[variable] = min(total, capacity << bit)
        load = {use[link]: -demand for use, demand in zip(uses, demands, strict=True) if demand}
        common = math.gcd(*installed.values(), *load.values())
        model.rows.append(Row({j: a // common for j, a in (installed | load).items()}, 0))
        for variable in load:
            model.at_least(0, installed, [variable])
    for v, use in zip(clients, uses, strict=True):
        model.connect(len(graph.nodes), both_ways(use), [graph.index[v]], graph.index[root])

    def decode(chosen: Collection[int]) -> Routing:
        return Routing(
            _path(graph, v, root, picked(use, chosen)) for v, use in zip(clients, uses, strict=True)
        )

    return model.done(decode)
