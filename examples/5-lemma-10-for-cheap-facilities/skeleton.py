from reductions import SROB, Edges, Facilities, Reduction, UnifFL


class Answer(Reduction):
    source = UnifFL
    target = SROB

    def precondition(self, fl):
        return fl.far == 2 and fl.opening_cost < 1 and any(fl.near.values())

    def build(self, fl):
        """From fl.clients, .near and .opening_cost, make SROB(..., other_edges=2)."""
        raise NotImplementedError

    def forward(self, fl, solution):
        """From solution.open, make Edges([(u, v), ...])."""
        raise NotImplementedError

    def backward(self, fl, tree):
        """From tree.nodes, make Facilities([...])."""
        raise NotImplementedError
