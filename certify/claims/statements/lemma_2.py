"""Lemma 2: core detouring. The constant is derived and proved; the lemma is checked exactly."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from random import Random

from certify.claims.constants.published import DETOUR
from certify.claims.experiments.arithmetic import arithmetic
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.expectations import Case, Runs, distances
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from reductions.generators.networks import random_graph
from reductions.generators.tight import star
from reductions.graphs.paths import shortest_paths
from reductions.graphs.trees import random_tree
from reductions.problems.common.solutions import Edges
from reductions.problems.srob import SROB

_MOST_EDGES_SHOWN = 12


@dataclass(frozen=True)
class Core:
    """T′, σ and p. The instance gives the graph, r and how many clients stand at each node."""

    tree: Edges
    sigma: tuple[tuple[str, str], ...]
    p: Fraction

    def __str__(self) -> str:
        tree = ", ".join(f"{u}–{v}" for u, v in self.tree.edges)
        if len(self.tree.edges) > _MOST_EDGES_SHOWN:
            tree = f"{len(self.tree.edges)} edges"
        moved = ", ".join(f"{v} ↦ {u}" for v, u in self.sigma if u != v)
        return f"p = {self.p}, T′ = {{{tree}}}, σ is {moved or 'the identity'}"


def expected_distance(instance: SROB, core: Core) -> Fraction:
    """E[Σ c(v, σ(C′) ∪ {r})], exactly.

    A client walks past a distance if none of the m clients that σ maps within it is marked, which
    has probability (1 − p)^m. At the root it stops for certain.
    """
    mapped: Counter[str] = Counter()
    for v, u in core.sigma:
        mapped[u] += int(instance.clients[v])
    walked: defaultdict[int, Fraction] = defaultdict(Fraction)
    for v, people in instance.clients.items():
        c = distances(instance.graph, [v])
        m, reached = 0, Fraction(0)
        for u in sorted({instance.root, *mapped}, key=c.__getitem__):
            walked[m] += people * (c[u] - reached)
            m, reached = m + mapped[u], c[u]
            if u == instance.root:
                break
    return sum((length * (1 - core.p) ** m for m, length in walked.items() if length), Fraction())


def experiment(case: Case) -> list[Runs[tuple[Fraction, Fraction], Fraction]]:
    """The expectation, beside c(T′)/p and Σ c(v, σ(v))."""
    instance, core = case.instance, case.setting
    graph = instance.graph
    length = graph.cost(graph.located(core.tree.edges))
    mapped = sum(
        (instance.clients[v] * distances(graph, [v])[u] for v, u in core.sigma), Fraction()
    )
    certain = ((Fraction(1), expected_distance(instance, core)),)
    return [Runs((length / core.p, mapped), str(core), certain, exact=True)]


def _on_core(instance: SROB, p: Fraction) -> Case:
    """The whole graph is the core, and σ is the identity."""
    tree = Edges((u, v) for u, v, _ in instance.graph.edges)
    return Case(instance, Core(tree, tuple((v, v) for v in instance.clients), p))


def _star(leaves: int, people: int) -> Case:
    """With 1/p clients on each of many leaves, it needs a constant of 2/e."""
    return _on_core(star(leaves, Fraction(people), M=Fraction(1)), Fraction(1, people + 1))


def _path(length: int, p: Fraction) -> Case:
    stops = [f"v{i}" for i in range(length)]
    edges = [(u, v, 1) for u, v in pairwise(["r", *stops])]
    return _on_core(SROB(edges=edges, clients=stops, root="r", M=1), p)


def _random(rng: Random) -> Case:
    n = rng.randint(3, 9)
    graph = random_graph(n, n + rng.randint(-1, 3), lambda: rng.randint(1, 9), rng)
    tree = Edges(graph.named(random_tree(graph, 0, rng)))
    on_tree = sorted({graph.nodes[0], *tree.nodes})
    home = shortest_paths(graph, [graph.index[u] for u in on_tree])
    clients = {v: rng.randint(1, 6) for v in rng.sample(graph.nodes, rng.randint(1, n))}

    def image(v: str) -> str:
        # The lemma allows any σ, so some clients go to a node that is not their nearest.
        nearest = graph.nodes[home.path(graph.index[v])[-1]]
        return nearest if rng.random() < 0.8 else rng.choice(on_tree)

    sigma = tuple((v, image(v)) for v in clients)
    instance = SROB(graph=graph, clients=clients, root=graph.nodes[0], M=1)
    return Case(instance, Core(tree, sigma, Fraction(1, rng.choice((1, 2, 3, 5, 10)))))


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The flow on a core edge for all values, and the lemma itself on instances."""
    what = (
        f"the derived flow on a core edge is at most {DETOUR}/p, for every p and block of clients"
    )
    yield arithmetic("lemma-2", DETOUR, what)
    cases = [_star(leaves, people) for leaves in (1, 3, 12) for people in (1, 4, 30)]
    cases.append(_star(100, 100))
    cases += [_path(length, Fraction(1, q)) for length in (2, 20) for q in (1, 2, 10)]
    cases += map(_random, settings.streams("cores", 150))

    def sides(given: tuple[Fraction, Fraction], expected: Fraction) -> tuple[Fraction, Fraction]:
        # The last sum is moved to the left, so that tightness is that of the constant.
        return max(expected - given[1], Fraction(0)), Fraction(DETOUR) * given[0]

    subject = "the detour beyond Σ c(v, σ(v)), on stars, paths and random cores"
    yield Bound(subject, experiment, sides).on(cases)


def _range_of_the_sum() -> Finding:
    case = _path(1, Fraction(1, 2))
    instance, core = case.instance, case.setting
    ((v, u),) = core.sigma
    printed = core.p * distances(instance.graph, [u, instance.root])[v]
    needed = expected_distance(instance, core)
    detail = (
        "In our copy of the paper its left side is a sum over the marked clients C′. Lemma 5 needs "
        "the sum over all of C, which the cited result gives and which is checked here. With one "
        f"client at distance 1 from r, and p = {core.p}, the first has mean {printed} and the "
        f"second {needed}."
    )
    witness = {"marked": str(printed), "all": str(needed), "instance": instance.to_dict()}
    return Finding("lemma-2", "Lemma 2 sums over C′ in our copy", detail, witness, kind="slip")


STATEMENT = Statement(
    id="lemma-2",
    text=(
        "Mark each client with probability p, and let σ map the clients into a tree T′ "
        "that holds r. "
        f"Then E[Σ c(v, σ(C′) ∪ {{r}})] ≤ ({DETOUR}/p)·c(T′) + Σ c(v, σ(v)), with both sums over "
        "all of C."
    ),
    gist="The clients are not far from a random sample of them",
    checks=checks,
    findings=(_range_of_the_sum,),
)
