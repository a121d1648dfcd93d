"""The linear relaxation in HiGHS, holding only the rows and columns that have been needed.

HiGHS only suggests multipliers. Any that are not negative give a valid bound, and `Dual`
evaluates that bound in integers over all the columns, so no rounding error can make it wrong.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_array, vstack

from solvers.exact.cutting_planes.separation import Vector
from solvers.exact.model import Cut, Formulation
from solvers.highs import checked, dual_ray, new_highs, run, set_options
from solvers.search import NumericalTrouble, Search, SolverFailure

_LARGEST_COST = 1e6
_SAFE_BITS = 60


@dataclass(frozen=True)
class Dual:
    """Multipliers for some rows, and what follows from them. All are scaled by 2^shift."""

    rows: list[int | Cut]
    multipliers: Vector
    shift: int
    reduced: Vector
    value: int

    @property
    def bound(self) -> int:
        """No point of the box that obeys the rows has a smaller objective."""
        return -(-self.value >> self.shift)


def _matrix(rows: list[Vector], values: list[Vector], width: int) -> csr_array[Any]:
    starts = np.cumsum([0, *map(len, rows)])
    indices, data = (np.concatenate([np.zeros(0, np.int64), *parts]) for parts in (rows, values))
    return csr_array((data, indices, starts), shape=(len(rows), width))


class Relaxation:
    """A row is named by its position in the formulation, or is a `Cut`."""

    def __init__(self, search: Search, formulation: Formulation) -> None:
        self._search = search
        self.cost = np.array(formulation.objective, np.int64)
        width = len(self.cost)
        terms = [row.terms for row in formulation.rows]
        self._given = _matrix(
            [np.fromiter(t, np.int64, len(t)) for t in terms],
            [np.fromiter(t.values(), np.int64, len(t)) for t in terms],
            width,
        )
        self._given_low = np.array([row.low for row in formulation.rows], np.int64)
        self._scale = max(1.0, int(self.cost.max(initial=0)) / _LARGEST_COST)

        self.rows: list[int | Cut] = []
        self._hold(_matrix([], [], width))
        self._low = np.zeros(0, np.int64)
        self._idle = np.zeros(0, np.int64)
        self._columns = np.zeros(0, np.int64)
        self.iterations = 0
        self.active = np.zeros(width, bool)
        self.lower, self.upper = np.zeros(width, np.int8), np.ones(width, np.int8)

        self._highs = new_highs(presolve="off")

    def _hold(self, matrix: csr_array[Any]) -> None:
        self._matrix = matrix
        self._transposed: tuple[Any, Any] | None = None

    def add_columns(self, columns: Vector) -> None:
        """Let the LP use these variables."""
        columns = columns[~self.active[columns]]
        part = self._matrix[:, columns].tocsc()
        bounds = self.lower[columns].astype(float), self.upper[columns].astype(float)
        cost = self.cost[columns] / self._scale
        checked(self._highs.addCols(len(columns), cost, *bounds, *_entries(part)), "adding columns")
        self._columns = np.concatenate([self._columns, columns])
        self.active[columns] = True

    def add_cuts(self, cuts: dict[Cut, Vector]) -> None:
        """Add cuts, each with the variables of its row."""
        rows = list(cuts.values())
        matrix = _matrix(rows, [np.ones(len(row), np.int64) for row in rows], len(self.cost))
        self._add_rows(list(cuts), matrix, np.ones(len(rows), np.int64))

    def add_given_rows(self, violated_by: Vector | None) -> int:
        """Add the formulation's rows that a point violates, or all of them. Returns how many."""
        wanted = np.arange(len(self._given_low))
        if violated_by is not None:
            wanted = np.flatnonzero(self._given @ violated_by < self._given_low - 1e-4)
        if len(wanted):
            self._add_rows(wanted.tolist(), self._given[wanted], self._given_low[wanted])
        return len(wanted)

    def _add_rows(self, names: list[Any], matrix: csr_array[Any], low: Vector) -> None:
        part = matrix[:, self._columns].tocsr()
        sides = low.astype(float), np.full(len(low), np.inf)
        checked(self._highs.addRows(len(low), *sides, *_entries(part)), "adding rows")
        self.rows += names
        self._hold(vstack([self._matrix, matrix], format="csr") if len(self._low) else matrix)
        self._low = np.concatenate([self._low, low])
        self._idle = np.concatenate([self._idle, np.zeros(len(low), np.int64)])

    def drop_idle_cuts(self, rounds: int) -> None:
        """Remove the cuts that had slack in each of the last `rounds` solves."""
        drop = [i for i in np.flatnonzero(self._idle >= rounds) if isinstance(self.rows[i], Cut)]
        if len(drop) > len(self.rows) // 10:
            checked(self._highs.deleteRows(len(drop), np.array(drop, np.int32)), "deleting rows")
            keep = np.setdiff1d(np.arange(len(self.rows)), drop)
            self.rows = [self.rows[i] for i in keep]
            self._hold(self._matrix[keep])
            self._low, self._idle = self._low[keep], self._idle[keep]

    def set_box(self, lower: Vector, upper: Vector) -> None:
        """Give every variable its bounds."""
        if (forced := np.flatnonzero((lower > 0) & ~self.active)).size:
            self.add_columns(forced)
        changed = np.flatnonzero(((lower != self.lower) | (upper != self.upper))[self._columns])
        bounds = (bound[self._columns[changed]].astype(float) for bound in (lower, upper))
        status = self._highs.changeColsBounds(len(changed), changed.astype(np.int32), *bounds)
        checked(status, "setting bounds")
        self.lower, self.upper = lower, upper

    def _run(self) -> str:
        """The name of the LP's status. HiGHS can fail from one basis and succeed from none."""
        try:
            return str(run(self._highs, self._search.clock).name)
        except SolverFailure:
            checked(self._highs.clearSolver(), "starting afresh")
            return str(run(self._highs, self._search.clock).name)

    def solve(self, threshold: int) -> tuple[Vector | None, Dual]:
        """An optimal point, or None if there is none, and multipliers that show as much."""
        status = self._run()
        if status not in ("kOptimal", "kInfeasible"):
            checked(self._highs.clearSolver(), "starting afresh")
            status = self._run()
        if status == "kInfeasible":
            return None, self.dual(self._ray(threshold))
        if status != "kOptimal":
            raise NumericalTrouble
        solution = self._highs.getSolution()
        self.iterations = self._highs.getInfo().simplex_iteration_count
        x = np.zeros(len(self.cost))
        x[self._columns] = np.clip(solution.col_value, 0, 1)
        slack = np.array(solution.row_value) > self._low + 1e-6
        self._idle = (self._idle + 1) * slack
        return x, self.dual(np.array(solution.row_dual) * self._scale)

    def _ray(self, threshold: int) -> Vector:
        """Multipliers that contradict the box, scaled until their bound passes `threshold`."""
        upper = self.upper * self.active
        reach = self._matrix.maximum(0) @ upper + self._matrix.minimum(0) @ self.lower
        # HiGHS gives no ray when one row alone cannot be met.
        ray = (reach < self._low).astype(float)
        if not ray.any() and (found := dual_ray(self._highs, self._search.clock)) is not None:
            ray = np.maximum(found, 0)
        pull = self._matrix.T @ ray
        excess = ray @ self._low - np.where(pull > 0, upper, self.lower) @ pull
        if not excess > 1e-9:
            raise NumericalTrouble
        scaled: Vector = ray * (2 * threshold + 2) / excess
        return scaled

    def dual(self, multipliers: Vector) -> Dual:
        """Round multipliers for the current rows, and evaluate their bound exactly."""
        # Making a sparse matrix takes longer than a small LP, so these are kept between solves.
        if self._transposed is None:
            self._transposed = self._matrix.T, abs(self._matrix).T
        columns, sizes = self._transposed
        is_used = multipliers > 1e-9
        used, y = np.flatnonzero(is_used), np.where(is_used, multipliers, 0)
        largest = float((sizes @ y + self.cost).max(initial=1))
        # Enough bits that rounding costs little, and few enough that 64-bit sums are exact.
        room = _SAFE_BITS - math.ceil(math.log2(max(largest, y.max(initial=1))))
        shift = min(room, int((sizes @ is_used).sum()).bit_length() + 8)
        if shift < 0:
            raise NumericalTrouble
        whole = np.rint(np.ldexp(y, shift)).astype(np.int64)
        reduced, whole = (self.cost << shift) - columns @ whole, whole[used]
        at_one = np.where(reduced < 0, self.upper, self.lower) > 0
        rows = zip(whole.tolist(), self._low[used].tolist(), strict=True)
        value = sum(a * b for a, b in rows) + sum(reduced[at_one].tolist())
        return Dual([self.rows[i] for i in used.tolist()], whole, shift, reduced, value)

    def probe(self, variable: int, iterations: int) -> list[float]:
        """Rough values of the LP with `variable` at 0 and at 1."""
        highs = self._highs
        column = int(np.flatnonzero(self._columns == variable)[0])
        basis, values = highs.getBasis(), []
        set_options(highs, simplex_iteration_limit=iterations)
        for side in (0, 1):
            checked(highs.changeColBounds(column, side, side), "setting bounds")
            infeasible = self._run() == "kInfeasible"
            values.append(math.inf if infeasible else highs.getObjectiveValue() * self._scale)
            checked(highs.setBasis(basis), "restoring a basis")
        checked(highs.changeColBounds(column, 0, 1), "setting bounds")
        set_options(highs, simplex_iteration_limit=2**31 - 1)
        return values


def _entries(part: Any) -> tuple[int, Vector, Vector, Vector]:
    starts, indices = part.indptr[:-1].astype(np.int32), part.indices.astype(np.int32)
    return part.nnz, starts, indices, part.data.astype(float)
