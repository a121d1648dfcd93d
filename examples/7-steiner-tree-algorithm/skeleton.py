import networkx as nx

from reductions import Edges, SteinerTree

problem = SteinerTree


def solve(instance):
    """From instance.to_networkx() and instance.terminals, make Edges([(u, v), ...])."""
    raise NotImplementedError
