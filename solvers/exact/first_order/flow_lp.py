"""The LP of connected facility location with a flow for each client.

Client j sends one unit: into the graph at facilities, along arcs, and out where one chosen client
goes in, which is the root. Arcs and facilities are *resources*, and each is paid for by the largest
flow over it. The simplex method is slow on this LP. Chambolle and Pock's primal-dual method comes
close to its optimum in about a thousand products of matrices.

The dual has a value v_j for each client and a potential π_j for each node. What j *gains* from an
arc, or from a facility f, is

    π_j(tail) − π_j(head),        or        v_j − c(j, f) − π_j(f).

The chosen client has no potential, and gains Σ_j π_j(f) at f instead, since the others leave there.
Adding the gains along every path shows that, for any v and π, no solution costs less than Σ v_j
minus the amounts by which each resource's positive gains exceed its cost. So floats may choose v
and π, and `bound` evaluates them in integers.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from solvers.clock import Clock
from solvers.exact.model import NetworkVariables

Array: TypeAlias = NDArray[Any]

# The exact dual's numbers stay below 2^_BITS, so that sums over all clients fit in 64 bits.
_BITS = 42
# The step of v, beside that of π. A client has about this share of its flow at one facility.
_VALUE_STEP = 1 / 20
# Each step goes this many times as far as the plain method's. It converges below 2.
_OVER_RELAXATION = 1.8
_NEWTON_STEPS = 2
_NO_FLOW = 1e-9
# This many flows are moved at a time, so that they stay in the processor's cache.
_BLOCK = 60_000
# Most arcs carry no flow, and have gains below their price. Such an arc is left out of this many
# steps. The bound is always evaluated on all the arcs.
_STEPS_LEFT_OUT, _SOME_FLOW = 10, 1e-4


@dataclass(frozen=True)
class Iterate:
    """Where the method stands. The last axis of `flow`, `potential` and `value` is the client."""

    flow: Array
    bought: Array
    """The largest flow over each resource."""
    potential: Array
    value: Array


class FlowLP:
    """The LP's data. Resources are numbered with the arcs first, and then the facilities."""

    def __init__(self, objective: list[int], network: NetworkVariables, upper: int) -> None:
        """`upper` is the cost of some solution. Lowering any cost to it keeps a bound valid."""
        self._objective, self._upper = np.minimum(objective, upper), upper
        self._resources = np.array([*network.bought.values(), *network.opened.values()])
        self._assignments = np.array(network.assignments).T
        self._sites, self._chosen = np.array(list(network.opened)), network.chosen_client
        self._arcs, self._clients = len(network.bought), len(network.assignments)
        self.cost: Array = self._objective[self._resources]
        # Floats are in units of what a client pays on average.
        self._unit = upper / self._clients
        # The gains from π are `_incidence @ π`.
        tails, heads = np.array(list(network.bought), int).reshape(-1, 2).T
        rows = np.concatenate([np.arange(self._arcs), np.arange(len(self.cost))])
        signs = np.where(np.arange(len(rows)) < self._arcs, 1, -1).astype(np.int8)
        entries = signs, (rows, np.concatenate([tails, heads, self._sites]))
        self._incidence = csr_array(entries, shape=(len(self.cost), network.nodes))

    def start(self) -> Iterate:
        """The iterate that is 0 everywhere."""
        resources, nodes = self._incidence.shape
        shapes = (resources, self._clients), resources, (nodes, self._clients), self._clients
        return Iterate(*(np.zeros(shape, np.float32) for shape in shapes))

    def _gains(self, incidence: Any, potential: Array, value: Array, rent: Array) -> Array:
        gains: Array = incidence @ potential
        at_facilities = gains[-len(self._sites) :]
        at_facilities[:, self._chosen] = -at_facilities.sum(axis=1)
        at_facilities += value
        at_facilities -= rent
        return gains

    def advance(
        self, at: Iterate, cost: Array, *, steps: int, dual_step: float, clock: Clock
    ) -> tuple[Iterate, int]:
        """The iterate after some steps with these costs of the resources, and a bound on the LP.

        A large `dual_step` moves the dual quickly, and a small one lets it settle.
        """
        arcs, chosen, flow_step = self._arcs, self._chosen, 0.5 / dual_step
        incidence = self._incidence.astype(np.float32)
        # As Pock and Chambolle advise, a step is shorter the more entries its row or column has.
        entries = abs(incidence).sum(axis=0).astype(np.float32)[:, None] + 1
        potential_step = _OVER_RELAXATION * dual_step / entries
        value_step = _OVER_RELAXATION * dual_step * _VALUE_STEP
        slowness = np.ones(len(cost), np.float32)
        slowness[arcs:] = max(1, self._clients / 2)
        price = (cost * (flow_step / self._unit)).astype(np.float32)
        rent = (self._objective[self._assignments] * (flow_step / self._unit)).astype(np.float32)

        # Arithmetic on floats that have decayed to almost nothing is very slow.
        flow = np.where(np.abs(at.flow) > _NO_FLOW, at.flow, 0)
        bought, potential, value = at.bought.copy(), at.potential.copy(), at.value.copy()
        potential_sum, value_sum = np.zeros_like(potential), np.zeros_like(value)
        height = 1 + _BLOCK // self._clients
        for first in range(0, steps, _STEPS_LEFT_OUT):
            paid = np.asarray(incidence @ (potential * flow_step)).clip(0).sum(axis=1)
            in_use = (paid > price) | (np.abs(flow).max(axis=1) > _SOME_FLOW)
            in_use[arcs:] = True
            gaining, flows, buys = incidence[np.flatnonzero(in_use)], flow[in_use], bought[in_use]
            outflow, prices, slow = gaining.T.tocsr(), price[in_use], slowness[in_use]
            blocks = [slice(top, top + height) for top in range(0, len(flows), height)]
            for _ in range(min(_STEPS_LEFT_OUT, steps - first)):
                clock.check_time()
                ahead = self._gains(gaining, potential * flow_step, value * flow_step, rent)
                ahead[:, chosen] /= slow
                for rows in blocks:
                    self._move_flows(flows[rows], buys[rows], ahead[rows], prices[rows], slow[rows])
                # The dual follows what the flows, looking ahead, fail to conserve.
                excess, served = outflow @ ahead, ahead[-len(self._sites) :]
                excess[self._sites] += served[:, chosen, None]
                excess[:, chosen] = 0
                excess *= potential_step
                potential -= excess
                value += value_step * (1 - served.sum(axis=0))
                potential_sum += potential
                value_sum += value
            flow[in_use], bought[in_use] = flows, buys
        # The mean of the duals is steadier than the last.
        bound = self.bound(cost, potential_sum / steps, value_sum / steps)
        return Iterate(flow, bought, potential, value), bound

    def _move_flows(
        self, flow: Array, bought: Array, gains: Array, price: Array, slowness: Array
    ) -> None:
        """Add the gains to the flows, and cut them off where what lies above pays the price.

        All of it is done in place. `gains` becomes the flows after one more change of that size.
        """
        wanted, ones = np.add(gains, flow, out=gains), np.ones(self._clients, np.float32)
        for _ in range(_NEWTON_STEPS):
            above = wanted - bought[:, None]
            weight = (above > 0).astype(np.float32)
            weight[:, self._chosen] *= slowness
            above *= weight
            bought += (above @ ones - price) / np.maximum(weight @ ones, 1)
            np.maximum(bought, 0, out=bought)
        np.minimum(wanted, bought[:, None], out=wanted)
        wanted *= wanted > 0
        change = wanted - flow
        wanted += change
        change *= _OVER_RELAXATION
        flow += change

    def bound(self, cost: Array, potential: Array, value: Array) -> int:
        """No solution costs less when the resources have these costs, whatever the floats are."""
        shift = _BITS - self._upper.bit_length()

        def whole(floats: Array) -> Array:
            scaled = np.nan_to_num(floats).astype(float) * (self._unit * 2**shift)
            return np.asarray(np.rint(scaled.clip(-(2**_BITS), 2**_BITS)), np.int64)

        pi, v = whole(potential), whole(value)
        pi[:, self._chosen] = 0
        rent = self._objective[self._assignments] << shift
        gains = self._gains(self._incidence.astype(np.int64), pi, v, rent)
        excess = np.maximum(np.maximum(gains, 0).sum(axis=1) - (cost << shift), 0)
        total: int = sum(v.tolist()) - sum(excess.tolist())
        return -(-total >> shift)

    def point(self, at: Iterate) -> Array:
        """About the value of each of the formulation's variables."""
        x = np.zeros(len(self._objective))
        x[self._resources], x[self._assignments] = at.bought, at.flow[self._arcs :]
        return np.nan_to_num(x).clip(0, 1)
