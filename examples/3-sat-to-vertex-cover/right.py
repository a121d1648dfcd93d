from itertools import combinations

from reductions import Assignment, Gap, Reduction, ThreeSAT, VertexCover


def budget(formula):
    return formula.variables + sum(len(clause) - 1 for clause in formula.clauses)


class Answer(Reduction):
    source = ThreeSAT
    target = VertexCover
    # A formula's cost is its number of false clauses, so a yes instance has optimum 0.
    promise = Gap(yes=0, completeness=budget)

    def build(self, formula):
        """From formula.variables and formula.clauses, make VertexCover(edges=[...])."""
        edges = [(x, -x) for x in range(1, formula.variables + 1)]
        for i, clause in enumerate(formula.clauses):
            corners = [f"c{i}.{j}" for j in range(len(clause))]
            edges += combinations(corners, 2)
            edges += zip(corners, clause, strict=True)
        return VertexCover(edges=edges)

    def backward(self, formula, solution):
        """From solution.nodes, a cover within the budget, make Assignment([true variables])."""
        return Assignment(x for x in range(1, formula.variables + 1) if str(x) in solution.nodes)
