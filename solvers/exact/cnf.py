"""Rows as clauses. Variable j of a formulation is the SAT variable j + 1.

python-sat has such encodings, but they change between its releases, and a stored proof must
still check after an upgrade. So this one is part of the proof format.
"""

from __future__ import annotations

from collections.abc import Iterable

from reductions.errors import LimitError
from solvers.exact.model import Formulation, Row

MAX_CLAUSES = 3_000_000


class CNF:
    """Clauses that can be satisfied exactly by the 0/1 points that obey the rows added."""

    def __init__(self, variables: int, rows: Iterable[Row] = ()) -> None:
        self.variables = variables
        self.clauses: list[list[int]] = []
        for row in rows:
            self.add(row)

    def add(self, row: Row) -> None:
        """Add Σ a·x ≥ low, as a limit on the total weight of the literals that work against it."""
        limit = sum(a for a in row.terms.values() if a > 0) - row.low
        weights = {(-j - 1 if a > 0 else j + 1): abs(a) for j, a in row.terms.items() if a}
        if limit < 0:
            self.clauses.append([])
            return
        self.clauses += [[-literal] for literal, w in weights.items() if w > limit]
        weights = {literal: w for literal, w in weights.items() if w <= limit}
        excess = sum(weights.values()) - limit
        if 0 < excess <= min(weights.values(), default=0):
            self.clauses.append([-literal for literal in weights])
        elif excess > 0:
            self._at_most(weights, limit)

    def _at_most(self, weights: dict[int, int], limit: int) -> None:
        """Add the weights in binary, each column in unary (Bailleux, Boufkhad and Roussel).

        A constant is added too, so that the sum is too large exactly when the top column is.
        """
        top = max(weights.values()).bit_length() - 1
        constant = -(limit + 1) % (1 << top)
        too_much = limit + 1 + constant
        true = self._fresh(1)[0]
        self.clauses.append([true])
        column: list[int] = []
        for bit in range(top + 1):
            ones = [literal for literal, w in (*weights.items(), (true, constant)) if w >> bit & 1]
            cap = too_much >> bit
            column = self._sum(self._count(ones, cap), column[1::2], cap)
        self.clauses += [[-literal] for literal in column[(too_much >> top) - 1 :]]

    def _count(self, literals: list[int], cap: int) -> list[int]:
        """Literals of which the i-th is true if at least i of `literals` are, for i ≤ cap."""
        if len(literals) < 2:
            return literals
        half = len(literals) // 2
        return self._sum(self._count(literals[:half], cap), self._count(literals[half:], cap), cap)

    def _sum(self, left: list[int], right: list[int], cap: int) -> list[int]:
        if not left or not right:
            return left or right
        total = self._fresh(min(cap, len(left) + len(right)))
        if len(self.clauses) + len(left) * len(right) > MAX_CLAUSES:
            raise LimitError(
                f"the SAT encoding would have over {MAX_CLAUSES:,} clauses; use --method ilp"
            )
        for i in range(len(left) + 1):
            for j in range(i == 0, min(len(right), cap - i) + 1):
                premises = [*left[i - 1 : i], *right[j - 1 : j]]
                self.clauses.append([*(-literal for literal in premises), total[i + j - 1]])
        return total

    def _fresh(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))


def cheaper_than(formulation: Formulation, threshold: int) -> Row:
    """The row "the objective is below `threshold`"."""
    return Row({j: -cost for j, cost in enumerate(formulation.objective) if cost}, 1 - threshold)
