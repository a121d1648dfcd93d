"""Small correct gap reductions, worded as a new user might."""

from fractions import Fraction

from reductions import (
    TSP,
    Assignment,
    Clique,
    Colouring,
    Colours,
    Gap,
    HamiltonianCycle,
    MaxCut,
    Order,
    Reduction,
    ThreeSAT,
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
