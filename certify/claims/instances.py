"""Instances for Lemmas 1 to 9, with unit demands as in the paper.

Random graphs seldom have a fractional LP or a tree worth buying, so two families are built to.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations
from random import Random
from typing import Any

from certify.claims.lab import Lab
from certify.claims.runs import Case
from reductions.generators.networks import random_graph
from reductions.graphs.graph import Graph
from reductions.problems.cfl import CFL
from reductions.problems.fl import FL
from reductions.problems.mcfl import MCFL
from reductions.problems.mrob import MROB

_M = ("1", "3/2", "2", "3")
# Each client is next to the facilities of one group. No set of facilities fits these evenly.
_GROUPS = (
    [(0, 1), (1, 2), (2, 0)],
    [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)],
    list(combinations(range(4), 3)),
    list(combinations(range(4), 2)),
    list(combinations(range(5), 4)),
)


def _incidence(rng: Random) -> tuple[Graph, list[str], dict[str, Fraction]]:
    """Distances 1 and 3, as in the hard instances."""
    groups = rng.choice(_GROUPS)
    edges = [(f"v{j}", f"f{i}", 1) for j, group in enumerate(groups) for i in group]
    fees = dict.fromkeys(sorted(f for _, f, _ in edges), Fraction(rng.randint(1, 12), 4))
    return Graph(edges), [f"v{j}" for j in range(len(groups))], fees


def _towns(rng: Random, people: int) -> tuple[Graph, list[str], dict[str, Fraction]]:
    """Facilities along a long road, with the clients close to them."""
    towns = rng.randint(2, 3)
    edges = [(f"f{i}", f"f{i + 1}", rng.randint(4, 16)) for i in range(towns - 1)]
    edges += [(f"v{j}", f"f{j % towns}", rng.randint(0, 2)) for j in range(people)]
    fees = {f"f{i}": Fraction(rng.randint(0, 3)) for i in range(towns)}
    return Graph(edges), [f"v{j}" for j in range(people)], fees


def _anywhere(rng: Random, people: int) -> tuple[Graph, list[str], dict[str, Fraction]]:
    n = people + rng.randint(0, 2)
    graph = random_graph(n, n + rng.randint(-1, 2), lambda: rng.randint(1, 9), rng)
    sites = rng.sample(graph.nodes, rng.randint(1, min(n, 5)))
    return graph, rng.sample(graph.nodes, people), {f: Fraction(rng.randint(0, 6)) for f in sites}


def _layout(rng: Random, people: int) -> tuple[Graph, list[str], dict[str, Fraction]]:
    family = rng.randrange(4)
    if family == 0 and people < 8:
        return _incidence(rng)
    return _towns(rng, people) if family == 1 else _anywhere(rng, people)


def fl_instances(lab: Lab) -> list[FL]:
    """Metric facility location; about half have a fractional LP."""
    layouts = (
        _incidence(rng) if rng.random() < 0.6 else _anywhere(rng, rng.randint(3, 8))
        for rng in lab.streams("fl", 100)
    )
    return [FL(graph=g, clients=clients, facilities=fees) for g, clients, fees in layouts]


def cfl_cases(lab: Lab) -> list[Case]:
    """Small instances, and a few whose samples of clients are too many to list."""

    def drawn(rng: Random, people: int) -> CFL:
        graph, clients, fees = _layout(rng, people)
        return CFL(graph=graph, clients=clients, facilities=fees, M=rng.choice(_M))

    trees = ("certified", "exact")
    return [
        *(Case(drawn(r, r.randint(2, 5)), r.choice(trees)) for r in lab.streams("cfl", 80)),
        *(Case(drawn(r, 13), trees[0], r.getrandbits(32)) for r in lab.streams("large cfl", 3)),
    ]


def _pair_cases(lab: Lab, problem: type[MROB | MCFL]) -> list[Case]:
    def drawn(rng: Random, pairs: int, prices: tuple[str, ...]) -> Any:
        graph, people, fees = _layout(rng, rng.randint(3, 5))
        ends = [rng.sample(people, 2) for _ in range(pairs)]
        if problem is MROB:
            return MROB(graph=graph, pairs=ends, M=rng.choice(prices))
        return MCFL(graph=graph, pairs=ends, facilities=fees, M=rng.choice(prices))

    small, large = lab.streams(problem.name, 120), lab.streams(f"large {problem.name}", 4)
    return [
        *(Case(drawn(r, r.randint(2, 6), _M)) for r in small),
        *(Case(drawn(r, 16, _M[1:]), seed=r.getrandbits(32)) for r in large),
    ]


def mrob_cases(lab: Lab) -> list[Case]:
    """Instances with a few pairs, and some with too many samples to list."""
    return _pair_cases(lab, MROB)


def mcfl_cases(lab: Lab) -> list[Case]:
    """The same, with facilities."""
    return _pair_cases(lab, MCFL)
