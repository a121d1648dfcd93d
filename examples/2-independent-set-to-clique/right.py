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
        present = {frozenset(edge) for edge in graph.edges}
        nodes = [v for v in graph.nodes if frozenset([v]) not in present]
        absent = [pair for pair in combinations(nodes, 2) if frozenset(pair) not in present]
        return Clique(nodes, absent)

    def forward(self, graph, solution):
        """From solution.nodes, make a tuple of nodes."""
        return solution.nodes

    def backward(self, graph, chosen):
        """From a tuple of nodes, make Vertices([...])."""
        return Vertices(chosen)
