"""The bound that any values and potentials give, evaluated in integers.

List the facilities in some order. A solution's *root* r is the first that it opens, and its tree
is directed to r. Client j has a value v_j, and a share π_j of its group's potential. An arc *gains*
what a potential falls along it, and facility f gains from j whatever v_j is above
c(j, f) + π_j(f). The *excess* of an arc or a facility is what its gains add up to beyond its cost.

If f serves j, then π_j(f) − π_j(r) is at most j's share of the gains on the path from f to r.
Add this up over the clients, and note that none is served by a facility before r. So the solution
costs at least

    Σ_j max(v_j, least c(j, f) + π_j(f) from r on)  −  Σ_j π_j(r)  −  all the excesses,

plus the part of r's opening cost that its gains leave. The bound is the least of this over all r.
"""

from __future__ import annotations

import numpy as np

from solvers.approx.common.distances import Array, metric_of
from solvers.approx.common.sites import Sites
from solvers.approx.layered_lp.layers import Layers

# Every amount stays within 2^_BITS, so that sums over clients or over edges fit in 64 bits.
_BITS = 32


class Dual:
    """The LP's costs in a unit of their own, in which a known solution costs about 2^_BITS."""

    def __init__(self, sites: Sites, layers: Layers, upper: int) -> None:
        """`upper` is that solution's cost, in the unit of the sites' table."""
        graph, nodes, table, _ = sites
        # Gains are checked only on the edges that are listed.
        assert graph.other_length is None
        metric, self._shift = metric_of(graph), _BITS - upper.bit_length()

        def lowered(costs: Array) -> Array:
            """Capped and rounded down, which keeps a bound valid."""
            capped = np.minimum(costs, np.array(upper, costs.dtype))
            shifted = capped << self._shift if self._shift >= 0 else capped >> -self._shift
            return np.asarray(shifted, np.int64)

        self.layers, self.sites = layers, np.array(nodes)
        once = metric.tails < metric.heads
        self.tails, self.heads = metric.tails[once], metric.heads[once]
        self.price = lowered(metric.lengths[once].astype(table.cost.dtype) * table.buying)
        self.opening, self.cost = lowered(table.opening), lowered(table.cost)
        self.upper = int(lowered(np.array([upper], table.cost.dtype))[0])
        # From the middle outward, since a root far out then leaves many clients a long way to go.
        middle = nodes[self.cost.sum(axis=1).argmin()]
        self._order = np.argsort(metric.nearest([middle]).distance[nodes], kind="stable")

    def evaluate(self, potential: Array, value: Array) -> tuple[int, Array]:
        """A bound in the unit of the sites' table, whatever the floats are.

        With it comes, for each facility as the root, what the clients pay beyond their values.
        """
        layers = self.layers
        pi, v = _whole(potential) * layers.free, _whole(value)
        fall = pi[self.tails] - pi[self.heads]
        # A tree uses an edge in only one direction.
        gains = np.maximum(np.maximum(fall, 0).sum(axis=1), np.maximum(-fall, 0).sum(axis=1))
        at_sites = pi[self.sites]
        shares = at_sites[:, layers.layer] * layers.in_cell * layers.weight // layers.group_weight
        through = self.cost + shares
        unpaid = self.opening - np.maximum(v - through, 0).sum(axis=1)
        excess = sum(np.maximum(np.concatenate([gains - self.price, -unpaid]), 0).tolist())

        backward, beyond = self._order[::-1], np.empty_like(unpaid)
        beyond[backward] = np.maximum(np.minimum.accumulate(through[backward]) - v, 0).sum(axis=1)
        by_root = beyond + np.maximum(unpaid, 0) - at_sites.sum(axis=1)
        total = int(v.sum()) + int(by_root.min()) - excess
        # Every solution's cost is whole in the table's unit, so the bound is rounded up.
        return -(-total >> self._shift) if self._shift >= 0 else total << -self._shift, beyond


def _whole(floats: Array) -> Array:
    return np.asarray(np.nan_to_num(floats).clip(-(2**_BITS), 2**_BITS), np.int64)
