"""Chambolle and Pock's primal-dual method, which chooses the values and potentials in floats.

Its primal side is the LP itself. Each client is served by facilities, and each layer's flow takes
what the clients put in to the root, or to the rim of their cell. An edge is bought in each
direction as far as the largest flow over it, and a facility is open as far as its largest service.
The root is a mixture of facilities. Potentials and values rise or fall with what is not conserved.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_array, diags_array

from solvers.approx.common.distances import Array, Metric
from solvers.approx.layered_lp.dual import Dual
from solvers.approx.layered_lp.preconditioner import Preconditioner
from solvers.budget import check_time

# Each step goes this many times as far as the plain method's. It converges below 2.
_OVER_RELAXATION = 1.8
# The steps of the primal side. An edge's step is 1 over its price, within limits.
_SERVICE_STEP, _ROOT_STEP, _PRICE_RANGE = 0.7, 0.01, 100
# A value's step is shared among the facilities that serve its client, and this many more.
_VALUE_STEP, _SPARE_SERVERS = 0.5, 10
_NO_FLOW = 1e-9
# This many flows are moved at a time, so that they stay in the processor's cache.
_BLOCK = 60_000


class FirstOrder:
    """The method's state. Costs are in units of what a client pays on average."""

    def __init__(self, dual: Dual, metric: Metric) -> None:
        layers, self._dual = dual.layers, dual
        (nodes, count), (facilities, clients) = layers.free.shape, dual.cost.shape
        edges, self._unit = len(dual.price), dual.upper / clients
        self._price, self._opening, self._cost = (
            _floats(costs / self._unit) for costs in (dual.price, dual.opening, dual.cost)
        )
        self._share = _floats(layers.in_cell * (layers.weight / layers.group_weight))
        self._by_layer = csr_array(
            (np.ones(clients, np.float32), (layers.layer, np.arange(clients))), (count, clients)
        )
        ends = np.tile(np.arange(edges), 2), np.concatenate([dual.tails, dual.heads])
        incidence = csr_array((_floats(np.repeat([1, -1], edges)), ends), (edges, nodes))
        self._outflow = incidence.T.tocsr()
        usual = np.median(self._price[self._price > 0]) if self._price.any() else 1
        self._edge_step = 1 / np.maximum(self._price, usual / _PRICE_RANGE)
        self._fall = csr_array(diags_array(self._edge_step) @ incidence)
        # How strongly the steps at a facility act on its node's potentials.
        served = np.zeros((nodes, count), np.float32)
        served[dual.sites] = _SERVICE_STEP * self._in_layers(self._share**2) + _ROOT_STEP * count
        self._spread = Preconditioner(metric, self._outflow @ self._fall, served, layers.free)

        self._flow = np.zeros((edges, count), np.float32)
        self._forward, self._backward = np.zeros((2, edges), np.float32)
        self._service = np.zeros_like(self._cost)
        self.opened = np.zeros_like(self._opening)
        """How far each facility is open."""
        self._root, self._root_price = np.zeros((2, facilities), np.float32)
        self._potential, self._value = np.zeros_like(served), self._cost.min(axis=0)

    def advance(self, steps: int, primal_step: float) -> int:
        """The bound after some more steps.

        A small `primal_step` moves the dual quickly, and a large one lets it settle.
        """
        potential, value = np.zeros_like(self._potential), np.zeros_like(self._value)
        # Arithmetic on floats that have decayed to almost nothing is very slow.
        for amounts in (self._flow, self._service, self._root):
            amounts[np.abs(amounts) < _NO_FLOW] = 0
        for _ in range(steps):
            check_time()
            self._step(primal_step)
            potential += self._potential
            value += self._value
        # The mean of the duals is steadier than the last.
        to_mean = self._unit / steps
        bound, beyond = self._dual.evaluate(potential * to_mean, value * to_mean)
        self._root_price = _floats(beyond / self._unit)
        return bound

    def _step(self, step: float) -> None:
        sites = self._dual.sites
        at_sites = self._potential[sites]
        flow, service = self._move_flow(step), self._move_service(at_sites, step)
        root = self._move_root(at_sites, step)

        surplus = self._outflow @ flow
        surplus[sites] += root[:, None] - self._in_layers(self._share * service)
        self._potential -= _OVER_RELAXATION / step * self._spread(surplus)
        servers = _floats(np.count_nonzero(service, axis=0) + _SPARE_SERVERS)
        value_step = _OVER_RELAXATION * _VALUE_STEP / (step * _SERVICE_STEP)
        self._value += value_step * (1 - service.sum(axis=0)) / servers

    def _in_layers(self, by_client: Array) -> Array:
        return np.asarray(self._by_layer @ by_client.T).T

    def _move_flow(self, step: float) -> Array:
        """Flows follow the fall of their potentials, and are cut off at what is bought."""
        wanted: Array = self._fall @ (step * self._potential)
        price = step * self._edge_step * self._price
        height = 1 + _BLOCK // wanted.shape[1]
        for first in range(0, len(wanted), height):
            rows = slice(first, first + height)
            block, forward, backward = wanted[rows], self._forward[rows], self._backward[rows]
            block += self._flow[rows]
            _buy(forward, block, price[rows])
            _buy(backward, -block, price[rows])
            np.minimum(block, forward[:, None], out=block)
            np.maximum(block, -backward[:, None], out=block)
            _look_ahead(self._flow[rows], block)
        return wanted

    def _move_service(self, at_sites: Array, step: float) -> Array:
        gains = self._value - self._cost - self._share * at_sites[:, self._dual.layers.layer]
        wanted = self._service + step * _SERVICE_STEP * gains
        for _ in range(2):
            _buy(self.opened, wanted, step * _SERVICE_STEP * self._opening)
        return _look_ahead(self._service, wanted.clip(0, self.opened[:, None]))

    def _move_root(self, at_sites: Array, step: float) -> Array:
        wanted = self._root + step * _ROOT_STEP * (at_sites.sum(axis=1) - self._root_price)
        # The nearest mixture whose parts add up to 1.
        level = ((np.sort(wanted)[::-1].cumsum() - 1) / np.arange(1, len(wanted) + 1)).max()
        return _look_ahead(self._root, _floats(np.maximum(wanted - level, 0)))


def _floats(numbers: Array) -> Array:
    return numbers.astype(np.float32)


def _buy(bought: Array, wanted: Array, price: Array) -> None:
    """A Newton step, in place, to the level above which each row of `wanted` pays its price."""
    above = wanted - bought[:, None]
    total = np.einsum("ij->i", np.maximum(above, 0, out=above))
    count = np.einsum("ij->i", np.sign(above, out=above))
    np.maximum(bought + (total - price) / np.maximum(count, 1), 0, out=bought)


def _look_ahead(amounts: Array, moved: Array) -> Array:
    """Take `amounts` to `moved` and beyond. Returns `moved` after one more change of that size."""
    change = moved - amounts
    moved += change
    change *= _OVER_RELAXATION
    amounts += change
    return moved
