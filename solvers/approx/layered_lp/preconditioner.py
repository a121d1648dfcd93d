"""Roughly the inverse of each layer's Laplacian, which says how far the potentials should move.

Moving each node by its own surplus takes thousands of steps to lift a wide cell. So the surplus is
also added up over a few hundred regions, and the Laplacian is inverted exactly on those.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from scipy.sparse import csr_array, diags_array

from solvers.approx.common.distances import Array, Metric
from solvers.budget import check_time

_Sparse: TypeAlias = "csr_array[Any]"

# The shares of the potentials' step that go to single nodes, and to whole regions.
_NODE_STEP, _REGION_STEP = 0.4, 0.5
_REGIONS, _LEAST_NODES_A_REGION = 250, 10
# A region's border is blurred over this many edges, and fainter parts than this are dropped.
_BLURS, _FAINT = 3, 0.02
_TINY = 1e-6


class Preconditioner:
    """Called with each node's surplus in each layer, it gives the change of the potentials."""

    def __init__(self, metric: Metric, laplacian: _Sparse, served: Array, free: Array) -> None:
        """`served` is added to the Laplacian's diagonal, and only `free` potentials move."""
        degree = laplacian.diagonal()
        # This keeps every matrix invertible.
        ridge = 0.01 * float(np.median(degree)) + _TINY
        self._free = free.astype(np.float32)
        self._by_node = _NODE_STEP / (degree[:, None] + served + ridge)
        self._regions = _regions(metric, laplacian)
        self._totals = self._regions.T.tocsr()
        size = self._regions.shape[1]
        self._by_region = np.empty((free.shape[1], size, size), np.float32)
        for layer, inverse in enumerate(self._by_region):
            check_time()
            regions = diags_array(free[:, layer], dtype=float) @ self._regions
            coarse = regions.T @ (laplacian + diags_array(2 * served[:, layer])) @ regions
            inverse[:] = _REGION_STEP * np.linalg.inv(coarse.toarray() + ridge * np.eye(size))

    def __call__(self, surplus: Array) -> Array:
        surplus *= self._free
        totals = np.ascontiguousarray((self._totals @ surplus).T)
        change: Array = self._regions @ np.einsum("kij,kj->ik", self._by_region, totals)
        change *= self._free
        change += self._by_node * surplus
        return change


def _regions(metric: Metric, laplacian: _Sparse) -> _Sparse:
    """How far each node belongs to each region. The borders are blurred, to avoid steep falls."""
    nodes = metric.size
    stride = max(_LEAST_NODES_A_REGION, nodes // _REGIONS)
    _, region = np.unique(metric.nearest(range(0, nodes, stride)).source, return_inverse=True)
    belongs: _Sparse = csr_array((np.ones(nodes), (np.arange(nodes), region)))
    damping = diags_array(2 / 3 / np.maximum(laplacian.diagonal(), _TINY))
    for _ in range(_BLURS):
        belongs = belongs - damping @ (laplacian @ belongs)
        belongs.data[belongs.data < _FAINT] = 0
        belongs.eliminate_zeros()
    return (diags_array(1 / belongs.sum(axis=1)) @ belongs).tocsr().astype(np.float32)
