"""Finding the cuts that a point violates, and rounding a point to one that violates none."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra, maximum_flow

from solvers.exact.model import Connection, Cut, Formulation
from solvers.search import Search

Vector: TypeAlias = NDArray[Any]

# Flows are integers; this many make one unit.
_UNIT = 1_000_000
_VIOLATION = 1e-3
_NESTED = 3


class _Network:
    """One connection, as arrays."""

    def __init__(self, connection: Connection) -> None:
        self.nodes, _, self.sources, self.sink = connection
        self.tail, self.head, self.variable = np.array(connection.arcs, np.int32).reshape(-1, 3).T
        self.entered = np.bincount(self.head, minlength=self.nodes) > 0

    def matrix(self, arcs: Vector, values: Vector) -> csr_array[Any]:
        shape = (self.nodes, self.nodes)
        return csr_array((values, (self.tail[arcs], self.head[arcs])), shape=shape)

    def reached(self, graph: Any, start: int) -> Vector:
        inside = np.zeros(self.nodes, bool)
        inside[breadth_first_order(graph, start, return_predecessors=False)] = True
        return inside

    def leaving(self, inside: Vector) -> Vector:
        return np.flatnonzero(inside[self.tail] & ~inside[self.head])

    def violated(self, x: Vector, active: Vector, search: Search) -> Iterator[Vector]:
        """Sets of nodes that less than one unit leaves."""
        value = x[self.variable]
        whole = np.flatnonzero(value > 1 - _VIOLATION / 10)
        home = self.reached(self.matrix(whole, np.ones(len(whole))).T, self.sink)
        arcs = np.flatnonzero(active[self.variable])
        tail, head = self.tail[arcs], self.head[arcs]
        # A trickle on every arc makes the cut with the fewest arcs win among equals.
        capacity = (value[arcs] * _UNIT).astype(np.int32) + 1
        for source in self.sources:
            raised = capacity
            for _ in range(0 if home[source] else _NESTED):
                search.check_time()
                graph = self.matrix(arcs, raised)
                flow = maximum_flow(graph, source, self.sink)
                if flow.flow_value >= _UNIT * (1 - _VIOLATION):
                    break
                residual = (graph - flow.flow > 0).astype(np.float64)
                near = self.reached(residual, source)
                yield near
                # A node that no arc enters, such as another client, would only weaken the cut.
                yield near | (self.entered & ~self.reached(residual.T, self.sink))
                raised = np.where(near[tail] & ~near[head], _UNIT, raised).astype(np.int32)

    def join(self, weight: Vector, active: Vector, search: Search) -> Iterator[int]:
        """Variables that connect each source, the nearest first. Their weights fall to 0."""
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

    def violated(self, x: Vector, active: Vector) -> dict[Cut, Vector]:
        """Cuts that `x` violates, with their variables. `active` marks those that may be used."""
        found: dict[Cut, Vector] = {}
        for position, network in enumerate(self._networks):
            for inside in network.violated(x, active, self._search):
                bits = int.from_bytes(np.packbits(inside, bitorder="little").tobytes(), "little")
                if (cut := Cut(position, bits)) not in found:
                    found[cut] = self.variables(cut)
        return {cut: row for cut, row in found.items() if x[row].sum() < 1 - _VIOLATION}

    def join(self, weight: Vector, active: Vector) -> set[int]:
        """Light variables that satisfy every connection. The `active` ones must suffice."""
        weight = weight.astype(np.float64)
        return {j for network in self._networks for j in network.join(weight, active, self._search)}
