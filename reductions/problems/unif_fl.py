"""{1,2}-UnifFL and {1,3}-UnifFL (section 4): one opening cost, and two distances."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from random import Random
from typing import Any

from reductions import fields
from reductions.errors import InfeasibleError, InputError
from reductions.exact_numbers import NumberLike, at_least, number, to_json
from reductions.fields import Name
from reductions.problems.common.base import (
    BuiltinProblem,
    all_subsets,
    random_subset,
    require_chosen,
)
from reductions.problems.common.solutions import Facilities


def far_distance(value: object) -> int:
    """The distance from a client to a facility that is not near it: 2 or 3."""
    far = number(value, "far")
    if far not in (2, 3):
        raise InputError(f"far: the distance is 2 or 3, not {far}")
    return int(far)


class UnifFL(BuiltinProblem[Facilities]):
    """Uniform facility location with two distances: the paper's {1,2}-UnifFL and {1,3}-UnifFL.

    A solution is the `Facilities` to open, each at the same cost. A client pays 1 if an open
    facility is near it, and otherwise `far`. If there is a client, some facility must open.

    Args:
        clients: The names of the clients.
        near: For each facility, the clients at distance 1 from it.
        opening_cost: What it costs to open one facility.
        far: The distance between a client and a facility that is not near it: 2 or 3.

    Example:
        >>> instance = UnifFL(clients=["a", "b"], near={"f": ["a"], "g": ["b"]}, opening_cost="1/2")
        >>> print(instance.cost(Facilities(["f"])))
        7/2
    """

    name = "unif-fl"
    solution_type = Facilities
    required_keys = ("clients", "near", "opening_cost")
    optional_keys = ("far",)

    def __init__(
        self,
        *,
        clients: Iterable[Name],
        near: Mapping[Any, Iterable[Name]],
        opening_cost: NumberLike,
        far: NumberLike = 2,
    ) -> None:
        self.clients = fields.distinct(clients, "clients")
        self.near = fields.subsets(near, self.clients, "near", "one of the clients")
        self.opening_cost = at_least(0, opening_cost, "opening_cost")
        self.far = far_distance(far)

    def served(self, facilities: Iterable[str]) -> set[str]:
        """The clients at distance 1 from at least one of the named facilities."""
        return set().union(*(self.near[f] for f in facilities))

    def _price(self, solution: Facilities) -> Fraction:
        require_chosen(solution.open, self.near, "one of the facilities")
        if self.clients and not solution.open:
            raise InfeasibleError("there are clients, and no facility is open")
        close = len(self.served(solution.open))
        connection = close + self.far * (len(self.clients) - close)
        o, unit = self.opening_cost.as_integer_ratio()
        return Fraction(o * len(solution.open) + unit * connection, unit)

    def _why_infeasible(self) -> str | None:
        return "there are clients and no facilities" if self.clients and not self.near else None

    def candidates(self) -> Iterator[Facilities]:
        """Every choice of facilities."""
        return map(Facilities, all_subsets(self.near))

    def _candidate_bits(self) -> float:
        return len(self.near)

    def _sample(self, rng: Random) -> Facilities:
        chosen = random_subset(self.near, rng)
        return Facilities(chosen or rng.sample(list(self.near), min(1, len(self.clients))))

    def size(self) -> dict[str, int]:
        """The numbers of clients and facilities."""
        return {"clients": len(self.clients), "facilities": len(self.near)}

    def _keys(self) -> dict[str, Any]:
        return {
            "clients": list(self.clients),
            "near": {f: list(clients) for f, clients in self.near.items()},
            "opening_cost": to_json(self.opening_cost),
            "far": self.far,
        }
