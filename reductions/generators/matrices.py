"""Binary matrices, once each up to the order of their rows and columns.

A matrix is a tuple of row masks. It is *canonical* if its rows descend and no reordering of
the columns gives a larger such tuple. Dropping the last row of a canonical matrix leaves a
canonical one, so all are reached by adding rows, and each prefix is a separate piece of work.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = tuple[int, ...]

MAX_SIDE = 7


@cache
def _images(columns: int) -> NDArray[Any]:
    """Entry (mask, p) is the mask after permutation p. The identity comes first."""
    bits = (np.arange(1 << columns)[:, None] >> np.arange(columns)) & 1
    orders = np.array(list(permutations(range(columns))), np.int64)
    images: NDArray[Any] = (bits @ (1 << orders).T).astype(np.uint8)
    return images


def _next_rows(prefix: Matrix, columns: int) -> list[int]:
    images = _images(columns)
    carried = images[: prefix[-1] + 1] if prefix else images
    # Each candidate is merged into the sorted rows of every reordering, all at once.
    keys = np.zeros(carried.shape, np.int64)
    for row in np.sort(images[list(prefix)], axis=0)[::-1]:
        keys <<= columns
        keys |= np.maximum(row, carried)
        carried = np.minimum(row, carried)
    keys <<= columns
    keys |= carried
    rows: list[int] = np.flatnonzero(keys.max(axis=1) == keys[:, 0]).tolist()
    return rows


def matrices(rows: int, columns: int, prefix: Matrix = ()) -> Iterator[Matrix]:
    """The canonical matrices that begin with the canonical `prefix`."""
    if len(prefix) == rows:
        yield prefix
        return
    for row in _next_rows(prefix, columns):
        yield from matrices(rows, columns, (*prefix, row))


def _cycle_types(n: int, largest: int) -> Iterator[tuple[int, ...]]:
    if n == 0:
        yield ()
    for first in range(1, min(n, largest) + 1):
        yield from ((first, *rest) for rest in _cycle_types(n - first, first))


def _share(cycles: tuple[int, ...]) -> Fraction:
    """The share of all permutations that have these cycle lengths."""
    return Fraction(1, math.prod(k**m * math.factorial(m) for k, m in Counter(cycles).items()))


def count_matrices(rows: int, columns: int) -> int:
    """How many there are, by Burnside's lemma and without listing them."""
    return int(
        sum(
            _share(a) * _share(b) * 2 ** sum(math.gcd(i, j) for i in a for j in b)
            for a in _cycle_types(rows, rows)
            for b in _cycle_types(columns, columns)
        )
    )
