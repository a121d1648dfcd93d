"""CFL and SROB: open, close and swap facilities, and mend the tree after each move."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from random import Random
from typing import NamedTuple

import numpy as np

from reductions.graphs.graph import Link
from reductions.graphs.trees import ends
from reductions.problems.cfl import CFL
from reductions.problems.solutions import Edges, Network
from reductions.problems.srob import SROB
from solvers.approx.effort import Effort
from solvers.approx.local.location import Service, shaken
from solvers.approx.local.polish import grown, polished
from solvers.approx.local.tree import Terrain, Tree
from solvers.approx.metric import metric_of
from solvers.approx.rooted import sites_of

_SWAPS = 3
_RESTART_EVERY = 5


class _State(NamedTuple):
    """The open facilities, and a tree whose terminals are their nodes."""

    service: Service
    tree: Tree

    @property
    def total(self) -> int:
        return self.service.total + self.service.table.buying * self.tree.length


class _Searcher:
    def __init__(self, instance: CFL | SROB, effort: Effort) -> None:
        self.graph, self.nodes, self.table, root = sites_of(instance)
        self.effort, self.terrain = effort, Terrain(self.graph, effort)
        self.position = {node: i for i, node in enumerate(self.nodes)}
        self.fixed = set() if root is None else {self.position[root]}
        # What failed once is not tried again until its surroundings change.
        self.failed: set[tuple[int | None, ...]] = set()
        self.tried: set[tuple[int, ...]] = set()

    def state(self, opened: Iterable[int], links: list[Link] | None = None) -> _State:
        """These facilities, on a new tree or on what they can use of a given one."""
        service = Service(self.table, self.fixed.union(opened), self.effort)
        terminals = sorted(self.nodes[i] for i in service.opened)
        if not links:
            return _State(service, grown(self.terrain, terminals, terminals[0]))
        inside = ends(links)
        parts = [inside, *({t} for t in terminals if t not in inside)]
        added = self.terrain.mend(parts, len(parts) * metric_of(self.graph).far) or []
        return _State(service, self.terrain.tree(links + added, terminals))

    def descended(self, state: _State) -> _State:
        """A local optimum."""
        while self.effort:
            before = state.total
            state = self._moved(state)
            if state.total == before:
                state = _State(state.service, polished(state.tree, self.tried))
                if state.total == before:
                    break
        return state

    def _moved(self, state: _State) -> _State:
        service, tree = state
        nodes, buying, metric = self.nodes, self.table.buying, metric_of(self.graph)
        hookup = metric.to(tree.order)[nodes].astype(self.table.cost.dtype) * buying
        self.effort.spend(metric.steps_to(len(tree.order)))
        arms = {i: tree.star(nodes[i]).length for i in service.opened}
        self.effort.spend(6 * len(tree.order))
        for estimate, (drop, add) in service.proposals(hookup // 2, _SWAPS):
            # A path to a new facility may also shorten the tree, so half its price is the test.
            hope = 0 if drop is None else buying * arms[drop]
            mark = (drop, add, estimate, hope)
            if estimate >= hope or mark in self.failed or drop in self.fixed:
                continue
            if not self.effort or not service.allows(drop, add):
                continue
            rise = service.change(drop, add)
            if drop is None and 2 * rise > estimate and service is not state.service:
                continue
            moved = [None if i is None else nodes[i] for i in (drop, add)]
            mended = tree.exchanged(moved[0], moved[1], -(rise // buying))
            if mended is not None:
                service, tree = service.after(drop, add), mended
            elif service is state.service:
                self.failed.add(mark)
        return _State(service, tree)

    def sampled(self, rng: Random, rate: float) -> set[int]:
        """The best facility for each client of a random sample."""
        table = self.table
        clients = range(len(table.demands))
        sample = [j for j in clients if rng.random() < rate] or [rng.choice(clients)]
        return {int(np.argmin(table.cost[:, j] + table.opening // 4)) for j in sample}


def explore(
    instance: CFL | SROB, start: Network | Edges | None, effort: Effort, rounds: int, rng: Random
) -> Iterator[Network | Edges]:
    """Cheaper and cheaper networks."""
    if not instance.clients:
        yield Network((), ()) if isinstance(instance, CFL) else Edges(())
        return
    searcher = _Searcher(instance, effort)
    graph, table = instance.graph, searcher.table

    def solution(state: _State) -> Network | Edges:
        edges = graph.named(state.tree.links)
        opened = (graph.nodes[node] for node in state.tree.terminals)
        return Network(opened, edges) if isinstance(instance, CFL) else Edges(edges)

    if start is None:
        single = int(np.argmin(table.cost.sum(axis=1) + table.opening))
        best = searcher.state(searcher.fixed or [single])
    else:
        given = start.open if isinstance(start, Network) else start.nodes
        opened = [searcher.position[graph.index[f]] for f in given]
        best = searcher.state(opened, graph.located(start.edges))
    yield solution(best)
    best = searcher.descended(best)
    yield solution(best)
    rate = float(min(Fraction(1), sum(table.demands) / instance.M / len(table.demands)))
    for round_ in range(rounds):
        if not effort:
            return
        # A fresh start costs as much as many small shakes, and more so on a large tree.
        if round_ % (_RESTART_EVERY + len(best.service.opened) ** 2 // 20) == 0:
            trial = searcher.state(searcher.sampled(rng, rate * rng.uniform(0.3, 1.5)))
        else:
            changed = shaken(table, best.service.opened, rng)
            trial = searcher.state(changed or searcher.sampled(rng, 0), best.tree.links)
        trial = searcher.descended(trial)
        if trial.total < best.total:
            yield solution(trial)
        if trial.total <= best.total:
            best = trial
