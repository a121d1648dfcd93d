"""The speed of Mehlhorn's tree and of `approx` beside networkx, and their growth with size.

    python benchmarks/approx_speed.py [FOLDER | gap [NODES]]

Times are CPU seconds, without building the instance. With FOLDER, which holds the public benchmark
files, it runs Algorithms 1 and 2 on germany50 and on the reductions of data.27 instead.
With `gap` it shows what the LP adds to `approx` on large CFL instances.
"""

from __future__ import annotations

import gc
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Any

import networkx as nx
import scipy.sparse.csgraph  # noqa: F401  (loaded here, so that neither side is timed importing)

from certify.reduce_chain import reduce
from reductions.formats import read
from reductions.generators import generate
from reductions.graphs.graph import Graph
from reductions.problems.steiner_tree import SteinerTree
from solvers import solve
from solvers.approx.algorithms.steiner_tree.mehlhorn import mehlhorn_tree
from solvers.approx.lower_bounds.cfl import bound


def timed(work: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[Any, float]:
    """A call's result and its CPU time."""
    gc.collect()
    started = time.process_time()
    return work(*arguments, **keywords), time.process_time() - started


def plain(graph: Graph) -> nx.Graph[int]:
    """The graph with integer nodes and weights, on which networkx is at its fastest."""
    peer: nx.Graph[int] = nx.Graph()
    peer.add_weighted_edges_from(graph.links())
    return peer


def grid(side: int) -> None:
    """Mehlhorn's tree on a grid, with one node in 500 a terminal."""
    rng, n = Random(0), side * side
    edges = [(v, v + 1, rng.randint(1, 100)) for v in range(n) if (v + 1) % side]
    edges += [(v, v + side, rng.randint(1, 100)) for v in range(n - side)]
    graph, terminals = Graph(edges, nodes=range(n)), rng.sample(range(n), n // 500)
    theirs, peer = timed(nx.approximation.steiner_tree, plain(graph), terminals, method="mehlhorn")
    links, ours = timed(mehlhorn_tree, graph, terminals)
    instance = SteinerTree(edges=edges, terminals=terminals)
    _, whole = timed(solve, instance, method="mehlhorn")
    print(
        f"Mehlhorn, {side} x {side} grid: {ours:.3f} s, networkx {peer:.2f} s, {peer / ours:.1f} "
        f"times faster; costs {graph.cost(links)} and {theirs.size('weight'):.0f}; "
        f"solve, with its lower bound, {whole:.2f} s, {peer / whole:.1f} times faster"
    )


def connected(n: int, **params: int) -> None:
    """`approx` on a geometric CFL instance, beside the distances from the facilities."""
    sizes = {"n": n, "clients": n // 10, "facilities": n // 50}
    instance = generate("geometric", problem="cfl", seed=1, params=sizes | params)
    graph, distances = plain(instance.graph), nx.single_source_dijkstra_path_length
    sources = [instance.graph.index[f] for f in instance.facilities]
    _, peer = timed(lambda: [len(distances(graph, f)) for f in sources])
    result, ours = timed(solve, instance, method="approx")
    gap = float(result.cost / result.lower_bound - 1)
    print(
        f"approx, CFL with {n:,} nodes, {params}: {ours:.1f} s, networkx {peer:.1f} s, "
        f"{ours / peer:.1f} times its time; {gap:.1%} above "
        f"the bound; peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB",
        flush=True,
    )


def gap_of_cfl(n: int, **params: int) -> None:
    """Whether the solution or the bound gains more from `approx`'s last step, the LP."""
    sizes = {"n": n, "clients": n // 10, "facilities": n // 50}
    for seed in (1, 2, 3):
        instance = generate("geometric", problem="cfl", seed=seed, params=sizes | params)
        result, seconds = timed(solve, instance, method="approx")
        costs = ", ".join(f"{step.values['cost']} ({step.title})" for step in result.steps)
        print(
            f"CFL with {n:,} nodes, {params}, seed {seed}: bound {bound(instance, result.solution)}"
            f" by dual ascent and {result.lower_bound} in the end; cost {costs}; "
            f"{float(result.cost / result.lower_bound - 1):.1%} apart, in {seconds:.0f} s",
            flush=True,
        )


def papers_algorithms(folder: Path) -> None:
    """Algorithms 1 and 2, and `approx`, each with its bound."""
    triples = read(folder / "setcover/data.27")
    for problem, algorithm in (("cfl", "algorithm-1"), ("mcfl", "algorithm-2")):
        for name, instance in (
            ("germany50", read(folder / "sndlib/germany50.txt", problem=problem)),
            ("data.27", reduce(triples, problem, params={"k": 18}).target),
        ):
            for method in (algorithm, "approx"):
                result, seconds = timed(solve, instance, method=method)
                print(
                    f"{name} as {problem}, {method}: cost {float(result.cost):g}, "
                    f"bound {float(result.lower_bound):g}, {seconds:.1f} s"
                )


if __name__ == "__main__":
    if sys.argv[1:2] == ["gap"]:
        nodes = int(sys.argv[2]) if sys.argv[2:] else 10_000
        gap_of_cfl(nodes, M=10)
        gap_of_cfl(nodes, M=30, opening_cost=3000)
    elif len(sys.argv) > 1:
        papers_algorithms(Path(sys.argv[1]))
    else:
        connected(1_000, M=3)
        connected(10_000, M=3)
        connected(10_000, M=10)
        connected(10_000, M=30, opening_cost=3000)
        grid(100)
        grid(316)
