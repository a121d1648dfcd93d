import networkx as nx

from reductions import Edges, SteinerTree

problem = SteinerTree


def solve(instance):
    """From instance.to_networkx() and instance.terminals, make Edges([(u, v), ...])."""
    graph, edges = instance.to_networkx(), []
    joined, waiting = list(instance.terminals[:1]), list(instance.terminals[1:])
    while waiting:
        distance, path = nx.multi_source_dijkstra(graph, joined)
        nearest = min(waiting, key=distance.get)
        edges += nx.utils.pairwise(path[nearest])
        waiting.remove(nearest)
    return Edges(edges)
