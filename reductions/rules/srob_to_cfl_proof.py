"""Theorem 4 for all sizes: SROB to CFL."""

from __future__ import annotations

from reductions.logic.binders import Paths, for_all
from reductions.logic.statements.base import Statement, Steps
from reductions.logic.statements.graphs import (
    EdgeSet,
    along,
    edges_of,
    no_farther,
    no_longer,
    same_component,
)
from reductions.logic.statements.networks import (
    Clients,
    Sites,
    StatedCFL,
    StatedNetwork,
    StatedSROB,
)
from reductions.logic.steps import Charge, Given, Have, Induction, NonNegative, Step, Summand
from reductions.logic.terms import TRUE, ZERO, Term, Union, equal, floor, implies, match, variable


class DemandAtRoot(Statement[EdgeSet, StatedNetwork]):
    """Every node is a free facility, and a demand of ⌈M⌉ stands in for the root."""

    source: StatedSROB
    target: StatedCFL

    def __init__(self, instance: StatedSROB) -> None:
        self.source, self.graph, self.r = instance, instance.graph, instance.root
        C = Union("client", old=[instance.clients.sort], root=[])
        old, root = C.tags
        clients = Clients(
            C,
            lambda v: match(v, {old: instance.clients.at, root: lambda: self.r}),
            lambda v: match(v, {old: instance.clients.demand, root: self.root_demand}),
        )
        sites = Sites(self.graph.nodes, lambda f: TRUE, lambda f: ZERO)
        self.target = StatedCFL(self.graph, clients, sites, instance.M)

    def root_demand(self) -> Term:
        """⌈M⌉."""
        return -floor(-self.source.M)

    def forward(self, tree: EdgeSet) -> StatedNetwork:
        return StatedNetwork(lambda u: equal(u, self.r) | tree.touches(u), tree)

    def to_network(self, network: StatedNetwork) -> Paths:
        """The shortest paths to the facilities and the edges that join them."""
        return self.graph.toward(network.holds)

    def backward(self, network: StatedNetwork) -> EdgeSet:
        """Buy a shortest path from the root to the network."""
        return network.edges | edges_of(self.to_network(network), self.r)

    def why_forward(self, tree: EdgeSet, slack: Term) -> Steps:
        to_first = tree.toward(self.target.first(self.forward(tree)))
        yield same_component("the tree is connected", tree.toward(self.r), self.r, to_first)
        yield from super().why_forward(tree, slack)

    def why_backward(self, network: StatedNetwork, slack: Term) -> Steps:
        graph, r, u = self.graph, self.r, variable(self.graph.nodes)
        tree, first = self.backward(network), self.target.first(network)
        path, served, home = self.to_network(network), graph.toward(network.is_open), tree.toward(r)

        yield no_farther("the network is no farther than a facility", path, served)
        yield Have("the root has a path to it", path.reaches(r))
        joined = implies(path.visits(r, u), home.reaches(u))
        held = network.holds(u) | tree.touches(u)
        entered = Have("each edge of that path is bought", tree.has(u, path.previous(r, u)))
        connected: list[Step] = [
            Given([u], path.visits(r, u) & ~equal(u, r), [entered]),
            Induction("that path is joined to the root", [u], joined, rank=-path.rank(u)),
            same_component("the network is connected", network.edges.toward(first), first, home),
            Have("the path ends in the network", home.reaches(first)),
            Have("so all is joined to the root", for_all([u], implies(held, home.reaches(u)))),
        ]
        yield Given([], TRUE, connected)

        added = graph.length(tree) - graph.length(network.edges)
        steps = [
            no_longer("the path costs its length", path, r, graph.c),
            NonNegative(
                "only the path is added",
                along(path, r, graph.c) - added,
                charges=[Charge([u], to=[path.next(u)], when=path.leaves(r, u))],
            ),
            Have("that is what the root's demand rents, or less", added <= served.distance(r)),
        ]
        yield Given([], TRUE, steps)

        on_tree = [
            Have("each facility has a path to the root", home.reaches(u)),
            Have("that path starts with a bought edge", tree.has(u, home.next(u))),
            Have("the tree holds each facility", tree.touches(u)),
        ]
        nearer = no_farther("so no client pays more", self.source.to_tree(tree), served)
        yield Given([], TRUE, [Given([u], network.is_open(u) & ~equal(u, r), on_tree), nearer])
        yield NonNegative(
            "the root's demand pays for the path",
            slack,
            using=[Summand([], self.source.M * (served.distance(r) - added))],
        )
