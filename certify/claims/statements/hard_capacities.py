"""Section 1.1's claim of a constant ratio with hard capacities. The paper gives no details.

The algorithm, its bound and the witness are derived here. The bound's proof is written out in
`solvers/approx/algorithms/algorithm_1_capacitated.py`; here it is only checked on instances.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from certify.claims.constants import published
from certify.claims.evidence import Evidence, figure, lines
from certify.claims.experiments.algorithm_1_runs import TREES
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.expectations import Case, Runs, Split, optimal, optimum, runs_of
from certify.claims.experiments.instances import capacitated_cases
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Check, Settings, Statement
from certify.claims.statements import lemma_2
from reductions.generators.tight import spokes
from reductions.problems.capacitated_cfl import CapacitatedCFL
from solvers.approx.algorithms.algorithm_1_capacitated import (
    capacitated_connected_facility_location,
    exact_location,
)
from solvers.approx.common.randomness import Chance, outcomes

DETOUR = Fraction(published.DETOUR)
# On `spokes`, the optimum is at most 3.3·M, and every run buys m/2 unit spokes at M each.
GROWTH = Fraction("6.6")


class Given(NamedTuple):
    """The optimum's split, the ratio of the tree, and M over the least capacity or else 1."""

    optimum: Split
    rho_st: Fraction
    m: Fraction


def experiment(case: Case) -> list[Runs[Given, Fraction]]:
    """The costs with α = 1 and an exact step 3. The root is the optimum's least loaded facility."""
    instance, steiner = case.instance, TREES[case.setting]
    best = optimal(instance)
    served = instance.assignment(best.open).values()
    loads = {f: sum(amounts.get(f, 0) for amounts in served) for f in best.open}
    root = min((f for f in loads if loads[f]), key=loads.__getitem__)
    m = instance.M / min(instance.M, *instance.capacities.values())
    locate = cache(exact_location)

    def cost(chance: Chance) -> Fraction:
        run = capacitated_connected_facility_location(
            instance, root, chance, alpha=Fraction(1), steiner=steiner, locate=locate
        )
        total: Fraction = instance.cost(run.solution)
        return total

    given = Given(Split(*instance.split(best)), steiner.rho, m)
    note = f"{given.optimum}, ρ_st = {float(steiner.rho):g}, m = {m}, r = {root}"
    return [runs_of(case, given, note, cost)]


def sides(given: Given, cost: Fraction) -> tuple[Fraction, Fraction]:
    """The bound with a coefficient for each of O*, C* and S*. The ratio is the largest of them."""
    (opening, C, S), rho_st, m = given
    return cost, rho_st * (S + C) + opening + (1 + m) * C + (2 + 1 / m + DETOUR * m) * S


class Witness(NamedTuple):
    """On `spokes`: the cheapest run over every root and sample, beside the optimum."""

    instance: CapacitatedCFL
    best_run: Fraction
    optimum: Fraction

    @property
    def ratio(self) -> Fraction:
        """No run does better."""
        return self.best_run / self.optimum

    @property
    def m(self) -> Fraction:
        """Every capacity is 1."""
        return self.instance.M


def _witness(q: int) -> Witness:
    instance = spokes(q, Fraction(1))
    run = partial(capacitated_connected_facility_location, instance, steiner=TREES["exact"])
    # Any other root is like one of these: on a spoke of its own, or on a shared one.
    runs = (found for root in ("f1", "g1") for _, found in outcomes(partial(run, root)))
    return Witness(instance, min(instance.cost(r.solution) for r in runs), optimum(instance))


def _down(ratio: Fraction) -> float:
    return math.floor(100 * ratio) / 100


def _growth(witnesses: list[Witness]) -> Evidence:
    if low := next((w for w in witnesses if w.ratio < w.m / GROWTH), None):
        return Evidence("undecided", f"at m = {low.m} a run has a ratio below m/{float(GROWTH)}")
    first, last = witnesses[0], witnesses[-1]
    text = (
        f"otherwise its ratio grows with m, which is M over the least capacity: it is at least "
        f"{_down(first.ratio)} at m = {first.m}, and {_down(last.ratio)} at m = {last.m}"
    )
    details = lines(
        "A demand of M stands at a hub, and needs m facilities. There are m with a unit spoke "
        "each, and m that share two spokes of length 1.1. Step 3 charges each facility for a "
        "whole spoke, and so opens at least m/2 single ones. "
        f"The ratio is at least m/{float(GROWTH)}.",
        *(
            f"At m = {w.m} the best run costs {figure(w.best_run)}, and the optimum "
            f"{figure(w.optimum)}."
            for w in witnesses
        ),
        f"Alone: gapcheck generate spokes --param q={last.m / 2} | "
        "gapcheck solve - --method algorithm-1",
    )
    return Evidence("checked", text, details)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The bound in exact expectation, and the family that shows its factor m to be needed."""
    subject = (
        "a bound derived here for Algorithm 1, which is constant if the capacities are at least a "
        "fixed share of M"
    )
    yield Bound(subject, experiment, sides).on(capacitated_cases(settings))
    yield Check(_witness, (2, 4, 8, 16) if settings.deep else (2, 4, 8), _growth)


def _small_capacities() -> Finding | None:
    small, large = _witness(2), _witness(3)
    detail = (
        "Section 1.1 claims a constant ratio, with no definition, bound or condition. By the "
        "analysis derived here the ratio is constant if every capacity is at least a fixed share "
        "of M, and 5.197 if none is below M. Otherwise it grows with M over the least capacity: "
        f"where that is {large.m}, the best run costs {figure(large.best_run)} and the optimum "
        f"{figure(large.optimum)}. Whether another algorithm has a constant ratio is left open."
    )
    costs = {"best_run": str(large.best_run), "optimum": str(large.optimum)}
    witness = {**costs, "instance": large.instance.to_dict()}
    title = "With hard capacities, Algorithm 1's ratio is constant only if none is far below M"
    return Finding("hard-capacities", title, detail, witness) if small.ratio < large.ratio else None


STATEMENT = Statement(
    id="hard-capacities",
    text=(
        "Algorithm 1 extends to hard capacities (section 1.1; the analysis is derived here). With "
        "m = max(1, M/the least capacity), its expected ratio is at most "
        f"ρ_st + ρ_c·max(1 + m, 2 + 1/m + {published.DETOUR}·m), where step 3 is within ρ_c. That "
        "is constant if the capacities are at least a fixed share of M, and otherwise grows with m."
    ),
    gist="It extends to facilities with capacities, if not too small",
    checks=checks,
    rests_on=(lemma_2.STATEMENT,),
    findings=(_small_capacities,),
)
