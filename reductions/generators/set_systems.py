"""Set systems: random, with a planted cover, Steiner triple systems and projective planes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, product
from random import Random

from reductions.errors import InputError
from reductions.problems.set_cover import SetCover


def from_holders(holders: Sequence[Iterable[int]], sets: int) -> SetCover:
    """The system whose element i lies in the sets `holders[i]`, which count from 0."""
    elements = [f"e{i + 1}" for i in range(len(holders))]
    members: list[list[str]] = [[] for _ in range(sets)]
    for element, holding in zip(elements, holders, strict=True):
        for j in holding:
            members[j].append(element)
    return SetCover(elements=elements, sets={f"S{j + 1}": S for j, S in enumerate(members)})


def random_system(n: int, m: int, density: float, rng: Random) -> SetCover:
    """Each of n elements lies in each of m sets with probability `density`, and in at least one."""
    if n and not m:
        raise InputError("m: elements need at least one set to lie in")
    rows = [[j for j in range(m) if rng.random() < density] or [rng.randrange(m)] for _ in range(n)]
    return from_holders(rows, m)


def planted_cover(n: int, m: int, k: int, rng: Random) -> SetCover:
    """k of the m sets partition the elements, and the optimum is exactly k.

    Each part has one *marked* element, and no set holds two of those.
    """
    if not 1 <= k <= min(n, m):
        raise InputError(f"k: a planted cover needs 1 ≤ k ≤ n and k ≤ m, but k is {k}")
    order, labels = rng.sample(range(n), n), rng.sample(range(m), m)
    holders: list[list[int]] = [[] for _ in range(n)]
    for position, element in enumerate(order):
        holders[element].append(labels[position % k])
    for decoy in labels[k:]:
        for element in [rng.choice(order[:k]), *rng.sample(order[k:], min(n - k, n // k))]:
            holders[element].append(decoy)
    return from_holders(holders, m)


def steiner_triple_system(n: int) -> SetCover:
    """The sets are n points, and the elements are triples in which each pair lies once.

    Bose's construction serves n = 3 (mod 6), and Skolem's n = 1 (mod 6).
    """
    if n < 3 or n % 6 not in (1, 3):
        raise InputError(f"n: a Steiner triple system has 3, 7, 9, 13, 15, … points, not {n}")
    q, half = n // 3, n // 6

    def point(x: int, level: int) -> int:
        return level % 3 * q + x

    def middle(x: int, y: int) -> int:
        total = (x + y) % q
        return total // 2 + total % 2 * (q - half)

    triples = [[point(x, level) for level in range(3)] for x in range(q if q % 2 else half)]
    for level in range(3):
        for x, y in combinations(range(q), 2):
            triples.append([point(x, level), point(y, level), point(middle(x, y), level + 1)])
        if q % 2 == 0:
            triples += [[n - 1, point(half + x, level), point(x, level + 1)] for x in range(half)]
    return from_holders(triples, n)


def projective_plane(q: int) -> SetCover:
    """The points of the plane over the field of order q, with its lines as the sets."""
    from flint import fmpz, fq_default_ctx

    factors = fmpz(q).factor() if q > 1 else []
    if len(factors) != 1:
        raise InputError(f"q: the order of a projective plane must be a prime power, not {q}")
    p, degree = map(int, factors[0])
    field = fq_default_ctx(p, degree)
    numbers = [field(list(digits)) for digits in product(range(p), repeat=degree)]
    zero, one = field(0), field(1)
    points = [
        *((one, a, b) for a in numbers for b in numbers),
        *((zero, one, a) for a in numbers),
        (zero, zero, one),
    ]
    lines = [
        [j for j, (a, b, c) in enumerate(points) if a * x + b * y + c * z == zero]
        for x, y, z in points
    ]
    return from_holders(lines, len(points))
