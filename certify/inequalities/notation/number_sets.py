"""Sets such as ℕ and ℝ₊, which hold 0 for some writers and not for others."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from certify.inequalities.budget import TooHardError
from certify.inequalities.domains import Region, regions
from certify.inequalities.symbolic.expressions import ONE, ZERO, var
from certify.inequalities.symbolic.relations import Condition, Integer, Relation
from certify.inequalities.tactics.polynomial import solve
from certify.inequalities.tactics.search import EFFORTS
from reductions.errors import InputError


@dataclass(frozen=True)
class NotNegative:
    """A variable is positive, or perhaps 0. `refusal` is the error if nothing says which."""

    name: str
    refusal: InputError


def with_zero_settled(where: Sequence[Condition], unsure: Sequence[NotNegative]) -> list[Condition]:
    """The conditions with the bounds of `unsure`, if they themselves admit 0 or rule it out."""
    settled = list(where)
    widest = [*where, *(Relation(var(entry.name), ">=", ZERO) for entry in unsure)]
    for entry in unsure:
        x = var(entry.name)
        if Relation(x, ">=", ZERO) in where or Relation(ZERO, "<=", x) in where:
            continue
        if not _is_never_zero(entry.name, widest):
            raise entry.refusal
        if not all(region.box[entry.name].hull()[0] >= 0 for region in regions(x.variables, where)):
            is_integer = Integer(entry.name) in where
            settled.append(Relation(x, ">=", ONE) if is_integer else Relation(x, ">", ZERO))
    return settled


def _is_never_zero(name: str, where: Sequence[Condition]) -> bool:
    def excludes(region: Region) -> bool:
        zero = Relation(var(name), "=", ZERO)
        if region.box[name].hull()[0] > 0:
            return True
        return solve([zero], region, EFFORTS[0].z3_units).exists is False

    with suppress(TooHardError):
        return all(map(excludes, regions([name], where)))
    return False
