from reductions import SROB, Edges, Facilities, Reduction, UnifFL


class Answer(Reduction):
    source = UnifFL
    target = SROB

    def precondition(self, fl):
        return fl.far == 2 and fl.opening_cost < 1 and any(fl.near.values())

    def build(self, fl):
        """From fl.clients, .near and .opening_cost, make SROB(..., other_edges=2)."""
        edges = [("r", f"f:{f}", fl.opening_cost) for f in fl.near]
        edges += [(f"v:{v}", f"f:{f}", 1) for f in fl.near for v in fl.near[f]]
        clients = [f"v:{v}" for v in fl.clients]
        return SROB(nodes=clients, edges=edges, other_edges=2, clients=clients, root="r", M=1)

    def forward(self, fl, solution):
        """From solution.open, make Edges([(u, v), ...])."""
        return Edges(("r", f"f:{f}") for f in solution.open)

    def backward(self, fl, tree):
        """From tree.nodes, make Facilities([...])."""
        opened = [f for f in fl.near if f"f:{f}" in tree.nodes]
        return Facilities(opened or [max(fl.near, key=lambda f: len(fl.near[f]))])
