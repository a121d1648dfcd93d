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
        raise NotImplementedError

    def backward(self, formula, solution):
        """From solution.nodes, a cover within the budget, make Assignment([true variables])."""
        raise NotImplementedError
