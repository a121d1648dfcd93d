from dataclasses import dataclass
from itertools import combinations

from reductions import IndependentSet, Problem, Reduction, Vertices


@dataclass
class Clique(Problem):
    nodes: list
    edges: list

    maximize = True

    def cost(self, chosen):
        joined = all(
            (u, v) in self.edges or (v, u) in self.edges for u, v in combinations(chosen, 2)
        )
        return len(chosen) if joined and set(chosen) <= set(self.nodes) else None

    def candidates(self):
        for size in range(len(self.nodes) + 1):
            yield from combinations(self.nodes, size)


class Answer(Reduction):
    source = IndependentSet
    target = Clique

    def build(self, graph):
        """From graph.nodes and graph.edges, make Clique(nodes, edges)."""
        raise NotImplementedError

    def forward(self, graph, solution):
        """From solution.nodes, make a tuple of nodes."""
        raise NotImplementedError

    def backward(self, graph, chosen):
        """From a tuple of nodes, make Vertices([...])."""
        raise NotImplementedError
