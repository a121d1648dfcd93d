"""Small correct gap reductions, worded as a new user might."""

from fractions import Fraction
from itertools import combinations

from reductions import (
    TSP,
    Assignment,
    Clique,
    Colouring,
    Colours,
    DominatingSet,
    Facilities,
    Gap,
    HamiltonianCycle,
    KCenter,
    MaxCut,
    Order,
    Reduction,
    ThreeSAT,
    VertexCover,
    Vertices,
)


class EveryEdgeIsCut(Reduction):
    source, target = Colouring, MaxCut
    promise = Gap(
        yes=0,
        completeness=lambda g: len(g.edges),
        soundness=lambda g: len(g.edges) - 1,
        strict=False,
    )

    def precondition(self, g):
        return g.colours == 2

    def build(self, g):
        return MaxCut(nodes=g.nodes, edges=g.edges)

    def forward(self, g, s):
        return Vertices(v for v in g.nodes if s.of[v] == 0)

    def backward(self, g, s):
        return Colours({v: 0 if v in s.nodes else 1 for v in g.nodes})


class HeavyEdgesAreCut(Reduction):
    source, target = Colouring, MaxCut
    promise = Gap(
        yes=0,
        completeness=lambda g: 3 * len(g.edges),
        soundness=lambda g: 3 * len(g.edges) - Fraction(5, 2),
    )

    def precondition(self, graph):
        return graph.colours == 2

    def build(self, graph):
        return MaxCut(nodes=graph.nodes, edges=[(u, v, 3) for u, v in graph.edges])

    def forward(self, graph, solution):
        return Vertices([v for v, colour in solution.of.items() if colour == 1])

    def backward(self, graph, solution):
        side = set(solution.nodes)
        return Colours({v: int(v in side) for v in graph.nodes})


class LongDetours(Reduction):
    source, target = HamiltonianCycle, TSP
    promise = Gap(yes=0, completeness=lambda g: len(g.nodes), soundness=lambda g: 2 * len(g.nodes))

    def precondition(self, graph):
        return not graph.directed and len(graph.nodes) >= 3

    def build(self, graph):
        edges = [(u, v, 1) for u, v in graph.edges]
        return TSP(nodes=graph.nodes, edges=edges, other_edges=2 * len(graph.nodes) + 1)

    def forward(self, graph, solution):
        return Order(solution.nodes)

    def backward(self, graph, solution):
        return Order(solution.nodes)


class OneNodeFromEachClause(Reduction):
    source, target = ThreeSAT, Clique
    promise = Gap(
        yes=0,
        completeness=lambda f: len(f.clauses),
        soundness=lambda f: len(f.clauses) - 1,
        strict=False,
    )

    def build(self, formula):
        nodes = [(i, x) for i, clause in enumerate(formula.clauses) for x in set(clause)]
        edges = [(a, b) for a in nodes for b in nodes if a[0] < b[0] and a[1] != -b[1]]
        return Clique(nodes=nodes, edges=edges)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        return Vertices(
            (i, next(x for x in clause if x in true)) for i, clause in enumerate(formula.clauses)
        )

    def backward(self, formula, solution):
        return Assignment({x for _, x in solution.nodes if x > 0})


class TwoCopies(Reduction):
    source, target = VertexCover, VertexCover
    promise = Gap(yes=3, completeness=6, soundness=8, strict=False)

    def build(self, graph):
        nodes = [(v, side) for side in range(2) for v in graph.nodes]
        edges = [((u, side), (v, side)) for side in range(2) for u, v in graph.edges]
        return VertexCover(nodes=nodes, edges=edges)

    def forward(self, graph, solution):
        return Vertices((v, side) for v in solution.nodes for side in range(2))

    def backward(self, graph, solution):
        halves = [[v for v in graph.nodes if (v, side) in solution.nodes] for side in range(2)]
        return Vertices(min(halves, key=len))


class CoverOrFarAway(Reduction):
    source, target = DominatingSet, KCenter
    promise = Gap(yes=2, completeness=1, soundness=Fraction(3, 2))

    def build(self, graph):
        pairs = combinations(graph.nodes, 2)
        near = set(graph.edges) | {(v, u) for u, v in graph.edges}
        edges = [(u, v, 1 if (u, v) in near else 2) for u, v in pairs]
        return KCenter(nodes=graph.nodes, edges=edges, k=2)

    def forward(self, graph, solution):
        return Facilities(solution.nodes)

    def backward(self, graph, solution):
        return Vertices(solution.open)


class EveryDistanceListed(Reduction):
    source, target = HamiltonianCycle, TSP
    promise = Gap(yes=0, completeness=lambda g: len(g.nodes), soundness=lambda g: 3 * len(g.nodes))

    def precondition(self, graph):
        return not graph.directed and len(graph.nodes) > 2

    def build(self, graph):
        n, edges = len(graph.nodes), []
        for u, v in combinations(graph.nodes, 2):
            joined = (u, v) in graph.edges or (v, u) in graph.edges
            edges.append((u, v, 1 if joined else 3 * n))
        return TSP(nodes=graph.nodes, edges=edges)

    def forward(self, graph, solution):
        return solution

    def backward(self, graph, solution):
        return solution
