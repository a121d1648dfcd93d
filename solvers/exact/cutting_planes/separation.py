"""Finding the cuts that a point violates, and rounding a point to one that violates none."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from solvers.exact.cutting_planes.min_cuts import UnitFlows
from solvers.exact.model import Connection, Cut, Formulation
from solvers.search import Search

Vector: TypeAlias = NDArray[Any]

_NOTHING = 1e-6
_VIOLATION = 1e-3
_NESTED = 3


class _Network:
    """One connection, as arrays."""

    def __init__(self, connection: Connection) -> None:
        self.nodes, _, self.sources, self.sink = connection
        self.tail, self.head, self.variable = np.array(connection.arcs, np.int32).reshape(-1, 3).T
        self.entered = np.bincount(self.head, minlength=self.nodes) > 0

    def leaving(self, inside: Vector) -> Vector:
        return np.flatnonzero(inside[self.tail] & ~inside[self.head])

    def violated(self, x: Vector, search: Search) -> Iterator[Vector]:
        """Sets of nodes that less than one unit leaves."""
        arcs = np.flatnonzero(x[self.variable] > _NOTHING)
        ends = zip(self.tail[arcs].tolist(), self.head[arcs].tolist(), strict=True)
        flows = UnitFlows(self.nodes, ends, x[self.variable[arcs]].tolist(), self.sink)
        for source in self.sources:
            search.check_time()
            for near, beyond in islice(flows.cuts(source), _NESTED):
                inside = np.zeros(self.nodes, bool)
                inside[near] = True
                yield inside
                # A node that no arc enters, such as another client, would only weaken the cut.
                wide = self.entered.copy()
                wide[beyond] = False
                yield inside | wide

    def join(self, weight: Vector, active: Vector, search: Search) -> Iterator[int]:
        """Variables that connect each source, the nearest first. Their weights fall to 0."""
        # The SAT engine never comes here, and scipy would slow its start.
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        arcs = np.flatnonzero(active[self.variable])
        arcs = arcs[np.lexsort((weight[self.variable[arcs]], self.tail[arcs], self.head[arcs]))]
        ends = self.head[arcs].astype(np.int64) * self.nodes + self.tail[arcs]
        # Of parallel arcs the lightest is kept, since a sparse matrix would add them up.
        ends, first = np.unique(ends, return_index=True)
        arcs = arcs[first]
        variable = dict(zip(ends.tolist(), self.variable[arcs].tolist(), strict=True))
        starts = np.searchsorted(self.head[arcs], np.arange(self.nodes + 1)).astype(np.int32)
        waiting, done = np.array(self.sources), {self.sink}
        while len(waiting):
            search.check_time()
            backward = csr_array(
                (weight[self.variable[arcs]], self.tail[arcs], starts), (self.nodes,) * 2
            )
            distance, parent, _ = dijkstra(
                backward, indices=list(done), min_only=True, return_predecessors=True
            )
            waiting = waiting[np.argsort(distance[waiting], kind="stable")]
            batch = max(1 + len(self.sources) // 50, int(np.sum(distance[waiting] < 1e-9)))
            for node in waiting[:batch].tolist():
                while node not in done:
                    done.add(node)
                    j = variable[int(parent[node]) * self.nodes + node]
                    weight[j], node = 0, int(parent[node])
                    yield j
            waiting = waiting[batch:]


class Separator:
    """The cuts of all of a formulation's connections."""

    def __init__(self, search: Search, formulation: Formulation) -> None:
        self._search = search
        self._networks = []
        for connection in formulation.connections:
            search.check_time()
            self._networks.append(_Network(connection))

    def variables(self, cut: Cut) -> Vector:
        """The variables of a cut's row."""
        network = self._networks[cut.connection]
        packed = np.frombuffer(cut.inside.to_bytes(network.nodes // 8 + 1, "little"), np.uint8)
        inside = np.unpackbits(packed, bitorder="little").view(bool)
        return np.unique(network.variable[network.leaving(inside)])

    def violated(self, x: Vector) -> dict[Cut, Vector]:
        """Cuts that `x` violates, with their variables."""
        found: dict[Cut, Vector] = {}
        for position, network in enumerate(self._networks):
            for inside in network.violated(x, self._search):
                bits = int.from_bytes(np.packbits(inside, bitorder="little").tobytes(), "little")
                if (cut := Cut(position, bits)) not in found:
                    found[cut] = self.variables(cut)
        return {cut: row for cut, row in found.items() if x[row].sum() < 1 - _VIOLATION}

    def join(self, weight: Vector, active: Vector) -> set[int]:
        """Light variables that satisfy every connection. The `active` ones must suffice."""
        weight = weight.astype(np.float64)
        return {j for network in self._networks for j in network.join(weight, active, self._search)}
