"""What Algorithm 1 does alike with capacities and without: guess the root, and report the steps."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from reductions.problems.cfl import ConnectedLocation
from reductions.problems.common.solutions import Edges, Network
from solvers.approx.common.interface import step
from solvers.budget import offer_early
from solvers.result import Step


@dataclass(frozen=True)
class RootedRun:
    """One run for one root."""

    root: str
    sampled: tuple[str, ...]
    """C'."""
    tree: Edges
    """T."""
    tree_cost: Fraction
    """c(T), without the factor M."""
    solution: Network
    """(F', T')."""


Run = TypeVar("Run", bound=RootedRun)


def best_guess(instance: ConnectedLocation, run_for: Callable[[str], Run]) -> Run:
    """The cheapest of the runs with each facility as the root."""

    def cost(run: Run) -> Fraction:
        offer_early(instance, run.solution)
        return instance.cost(run.solution)

    return min(map(run_for, instance.usable_facilities()), key=cost)


def reported_steps(
    instance: ConnectedLocation,
    run: RootedRun,
    location: Step,
    *,
    alpha: Fraction,
    steiner: str,
    rho: Fraction,
) -> tuple[Step, ...]:
    """Steps 1 to 4 of a run. `location` is step 3, in which the two versions differ."""
    opening, connection, bought = instance.split(run.solution)
    return (
        step(
            "guess the root and sample clients",
            root=run.root,
            roots_tried=len(instance.usable_facilities()),
            alpha=alpha,
            sample=list(run.sampled),
        ),
        step(
            "buy a Steiner tree on them",
            steiner=steiner,
            rho=rho,
            cost=run.tree_cost,
            tree=run.tree.to_dict()["edges"],
        ),
        location,
        step("join the open facilities to the tree", O=opening, C=connection, S=bought),
    )
