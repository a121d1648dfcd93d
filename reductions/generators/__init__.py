"""Instances on demand: random, structured and exhaustive."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import NamedTuple

from reductions.errors import InputError, unknown
from reductions.exact_numbers import at_least, to_json, whole_number
from reductions.generators import defined_random, gap, networks, set_systems, tight
from reductions.graphs.graph import Graph
from reductions.problems import Instance, problem_named
from reductions.problems.common.base import record_generator
from reductions.problems.common.graph_problem import Convertible
from reductions.problems.definitions.problem import DefinedProblem
from reductions.problems.max_coverage import MaxCoverage
from reductions.problems.nae_sat import NAESAT
from reductions.problems.sat import SAT
from reductions.problems.set_cover import SetCover
from reductions.problems.three_sat import ThreeSAT
from reductions.problems.unif_fl import UnifFL

_MAX_WORK = 20_000_000


class _Settings:
    """A generator's parameters. It records those that were read, defaults included."""

    def __init__(self, given: Mapping[str, object]) -> None:
        self.given = given
        self.used: dict[str, int | str] = {}

    def count(self, name: str, default: int, least: int = 0, most: int = 1_000_000) -> int:
        value = whole_number(least, self.given.get(name, default), name)
        if value > most:
            raise InputError(f"{name}: {value} is above the limit of {most:,}")
        self.used[name] = value
        return value

    def number(self, name: str, default: int | str, least: int = 0) -> Fraction:
        value = at_least(least, self.given.get(name, default), name)
        self.used[name] = to_json(value)
        return value

    def shape(self, n: int, m: int) -> tuple[int, int]:
        n, m = self.count("n", n), self.count("m", m)
        if n * m > _MAX_WORK:
            raise InputError(f"n times m is above the limit of {_MAX_WORK:,}")
        return n, m


def _as_sets(system: SetCover, problem: type[Instance], settings: _Settings) -> Instance:
    if problem is SetCover:
        return system
    if problem is MaxCoverage:
        return MaxCoverage(elements=system.elements, sets=system.sets, k=settings.count("k", 3))
    if problem is not UnifFL:
        raise InputError(
            f"this generator makes set-cover, unif-fl or max-coverage, not {problem.name}"
        )
    o, far = settings.number("opening_cost", 1), settings.count("far", 2)
    return UnifFL(clients=system.elements, near=system.sets, opening_cost=o, far=far)


def _as_network(graph: Graph, problem: type[Instance], s: _Settings, rng: Random) -> Instance:
    keys = (*problem.required_keys, *problem.optional_keys)
    if "edges" not in keys:
        raise InputError(f"this generator makes problems on graphs, and {problem.name} is not one")
    if issubclass(problem, DefinedProblem) and issubclass(problem, Convertible):
        counts: dict[str, int] = {key: s.count(key, 3) for key in ("k", "colours") if key in keys}
        return problem.from_dict({**problem._graph_keys(graph), **counts})

    def count(default: int, *names: str, least: int = 0) -> int:
        return next((s.count(name, default, least) for name in names if name in keys), 0)

    n = len(graph.nodes)
    typical = max(1, round(sum(cost for _, _, cost in graph.edges) / max(1, len(graph.edges))))
    price = s.count("opening_cost", 3 * typical) if "facilities" in keys else 0
    roles = networks.Roles(
        clients=count((n + 1) // 2, "clients", "terminals") or count((n + 3) // 4, "senders"),
        facilities=count((n + 1) // 2, "facilities", least=1),
        pairs=count((n + 1) // 2, "pairs"),
        receivers=count(2, "receivers"),
        M=s.number("M", 3, 1) if "M" in keys else 1,
        demand=lambda: 1,
        price=lambda: rng.randint(price // 2, price + price // 2),
        cables=[(1, 1), (4, 2), (16, 5)],
    )
    if "capacities" in keys:
        even_share = -(-min(n, roles.clients) // min(n, roles.facilities))
        roles = replace(roles, capacity=s.number("capacity", 3 * even_share))
    return networks.pose(problem, graph, roles, rng)


def _random(problem: type[Instance], s: _Settings, rng: Random) -> Instance:
    if problem in (ThreeSAT, SAT, NAESAT):
        n = s.count("n", 5, least=3)
        picks = (rng.sample(range(1, n + 1), 3) for _ in range(s.count("m", 4 * n)))
        clauses = [[rng.choice((x, -x)) for x in xs] for xs in picks]
        return problem.from_dict({"variables": n, "clauses": clauses})
    on_sets = problem in (SetCover, UnifFL, MaxCoverage)
    if issubclass(problem, DefinedProblem) and not (on_sets or issubclass(problem, Convertible)):
        return defined_random.larger_instance(problem, s.count("n", 10, least=1, most=5000), 0, rng)
    if not on_sets:
        return _random_graph(problem, s, rng)
    n, m = s.shape(10, 8)
    if (density := s.number("density", "0.3")) > 1:
        raise InputError(f"density: {density} is above 1")
    return _as_sets(set_systems.random_system(n, m, float(density), rng), problem, s)


def _planted(problem: type[Instance], s: _Settings, rng: Random) -> Instance:
    return _as_sets(set_systems.planted_cover(*s.shape(12, 8), s.count("k", 3), rng), problem, s)


def _triples(problem: type[Instance], s: _Settings, _: Random) -> Instance:
    return _as_sets(set_systems.steiner_triple_system(s.count("n", 9, most=999)), problem, s)


def _plane(problem: type[Instance], s: _Settings, _: Random) -> Instance:
    return _as_sets(set_systems.projective_plane(s.count("q", 2, most=49)), problem, s)


def _random_graph(problem: type[Instance], s: _Settings, rng: Random) -> Instance:
    n = s.count("n", 10, least=1)
    m = s.count("m", 2 * n, least=n - 1, most=5_000_000)
    return _as_network(
        networks.random_graph(n, m, lambda: rng.randint(1, 10), rng), problem, s, rng
    )


def _geometric(problem: type[Instance], s: _Settings, rng: Random) -> Instance:
    n, degree = s.count("n", 20, least=1, most=200_000), s.count("degree", 4, most=50)
    return _as_network(networks.geometric_graph(n, degree, rng), problem, s, rng)


def _gap_yes(problem: type[Instance], s: _Settings, rng: Random) -> Instance:
    return _as_sets(gap.yes_system(*_gap_shape(s), rng), problem, s)


def _gap_no(problem: type[Instance], s: _Settings, _: Random) -> Instance:
    return _as_sets(gap.no_system(*_gap_shape(s)), problem, s)


def _gap_shape(s: _Settings) -> tuple[int, int]:
    return s.count("k", 2, least=1, most=1000), s.count("s", 2, least=1, most=1000)


def _family(problem: str, make: Callable[[_Settings], Instance], description: str) -> Generator:
    """A generator of one problem that makes no random choice."""

    def posed(wanted: type[Instance], s: _Settings, _: Random) -> Instance:
        if wanted.name != problem:
            raise InputError(f"this generator makes {problem}, not {wanted.name}")
        return make(s)

    return Generator(posed, problem, description)


def _two_nodes(s: _Settings) -> Instance:
    return tight.two_nodes(s.number("demand", 1900), s.number("opening_cost", 1000))


def _broom(s: _Settings) -> Instance:
    k, demand = s.count("k", 10, least=1, most=100_000), s.number("demand", "1.756")
    return tight.broom(k, demand, s.number("delta", "1.84"), s.number("M", 1, least=1))


def _star(s: _Settings) -> Instance:
    k, demand = s.count("k", 10, most=100_000), s.number("demand", 10)
    return tight.star(k, demand, s.number("M", 11, least=1))


def _around_hubs(s: _Settings) -> tuple[int, Fraction, Fraction]:
    n, M = s.count("n", 8, least=1, most=1000), s.number("M", 3, least=1)
    if (epsilon := s.number("epsilon", "0.01")) > 1:
        raise InputError(f"epsilon: {epsilon} is above 1")
    return n, M, epsilon


def _spokes(s: _Settings) -> Instance:
    return tight.spokes(s.count("q", 2, least=1, most=10_000), s.number("capacity", 1, least=1))


class Generator(NamedTuple):
    """A family of instances, and the problem that it poses unless another is asked for."""

    make: Callable[[type[Instance], _Settings, Random], Instance]
    problem: str
    description: str


GENERATORS = {
    "random": Generator(_random, "set-cover", "A random instance of any problem."),
    "planted": Generator(_planted, "set-cover", "n elements and m sets, with optimum exactly k."),
    "steiner-triple": Generator(_triples, "set-cover", "A Steiner triple system on n points."),
    "projective-plane": Generator(_plane, "set-cover", "The projective plane of order q."),
    "random-graph": Generator(_random_graph, "srob", "A connected graph with n nodes and m edges."),
    "geometric": Generator(_geometric, "srob", "n points, each joined to its nearest `degree`."),
    "gap-yes": Generator(_gap_yes, "set-cover", "k·s sets, of which k cover all elements."),
    "gap-no": Generator(_gap_no, "set-cover", "k·s sets, of which a cover needs k·s − s + 1."),
    "two-nodes": _family("cfl", _two_nodes, "Comes close to the bound of Lemma 5."),
    "broom": _family("cfl", _broom, "A bad case for Algorithm 1, with k legs."),
    "star": _family("srob", _star, "Comes close to the bound of Lemma 2, with k clients."),
    "hubs": _family(
        "mrob",
        lambda s: tight.hubs(*_around_hubs(s)),
        "A bad case for the method rand, with n pairs.",
    ),
    "decoys": _family(
        "mcfl",
        lambda s: tight.decoys(*_around_hubs(s)),
        "A bad case for Algorithm 2, with n pairs.",
    ),
    "spokes": _family("capacitated-cfl", _spokes, "Algorithm 1's ratio on it grows with q."),
}


def generate(
    kind: str,
    *,
    problem: str | None = None,
    seed: int = 0,
    params: Mapping[str, object] | None = None,
) -> Instance:
    """Make an instance of a named kind. The same arguments always give the same instance.

    Args:
        kind: The generator, such as "random", "steiner-triple" or "geometric". `gapcheck list`
            shows them all.
        problem: The name of the problem to pose. Each generator has a default.
        seed: Fixes the random choices.
        params: The generator's settings, such as {"n": 9}.

    Returns:
        The instance. Its attribute `generator` records the seed and every setting.

    Example:
        >>> generate("steiner-triple", params={"n": 9})
        <set-cover: 12 elements, 9 sets>
    """
    if kind not in GENERATORS:
        raise unknown("generator", kind, GENERATORS)
    generator, settings = GENERATORS[kind], _Settings(params or {})
    instance = generator.make(problem_named(problem or generator.problem), settings, Random(seed))
    for name in settings.given:
        if name not in settings.used:
            raise unknown("parameter", name, settings.used)
    record_generator(instance, {"name": kind, "seed": seed, "params": settings.used})
    return instance
