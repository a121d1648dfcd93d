"""An algorithm's runs on one instance: all of them with their probabilities, or a sample."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from certify.claims.experiments.symmetry import symmetric_outcomes
from certify.proofs.writer import solve_with_proof
from reductions.errors import LimitError
from reductions.graphs.graph import Graph
from reductions.graphs.paths import shortest_paths
from reductions.problems import Instance
from solvers.approx.common.caching import last_result
from solvers.approx.common.randomness import Chance, Seeded, outcomes

Given = TypeVar("Given")
Costs = TypeVar("Costs")

_MOST_OUTCOMES = 3000
SAMPLES = 100


@dataclass(frozen=True)
class Case:
    """An instance for an experiment. One with a `seed` has too many outcomes to list."""

    instance: Any
    setting: Any = None
    seed: int | None = None
    alike: range | None = None
    """The coins that belong to interchangeable parts of the instance; see `symmetry`."""


class Split(NamedTuple):
    """O*, C* and S*: an optimum's opening, connection and Steiner costs."""

    opening: Fraction
    connection: Fraction
    steiner: Fraction

    @property
    def total(self) -> Fraction:
        """OPT."""
        return self.opening + self.connection + self.steiner

    def __str__(self) -> str:
        return f"O* = {self.opening}, C* = {self.connection}, S* = {self.steiner}"


@dataclass(frozen=True)
class Runs(Generic[Given, Costs]):
    """What is known of an instance, and the costs of each run with its weight."""

    given: Given
    note: str
    weighted: tuple[tuple[Fraction, Costs], ...]
    exact: bool
    """Whether these are all the runs, so that the weights are their probabilities."""


def runs_of(
    case: Case, given: Given, note: str, run: Callable[[Chance], Costs]
) -> Runs[Given, Costs]:
    """Every run if there are few or symmetry makes them few, and otherwise a seeded sample."""
    if case.alike is not None:
        with suppress(LimitError):
            return Runs(given, note, tuple(symmetric_outcomes(run, case.alike)), exact=True)
    if case.seed is None:
        with suppress(LimitError):
            return Runs(given, note, tuple(outcomes(run, limit=_MOST_OUTCOMES)), exact=True)
    chance = Seeded(case.seed or 0)
    sample = tuple((Fraction(1, SAMPLES), run(chance)) for _ in range(SAMPLES))
    return Runs(given, note, sample, exact=False)


@last_result
def optimal(instance: Instance) -> Any:
    """An optimal solution, whose proof of optimality was checked."""
    result = solve_with_proof(instance).result
    if result.status != "optimal" or result.basis != "checked proof":
        raise LimitError(f"an optimum of {instance.name} was not proved: {result.note}")
    return result.solution


def optimum(instance: Instance) -> Fraction:
    """The cost of that solution."""
    return instance.cost(optimal(instance))


def distances(graph: Graph, to: Iterable[str]) -> dict[str, Fraction]:
    """c(v, U), for each node v that can reach U."""
    lengths = shortest_paths(graph, [graph.index[u] for u in to]).distance
    return {graph.nodes[v]: Fraction(length, graph.scale) for v, length in lengths.items()}
