import math

from reductions import CFL, SROB, Network, Reduction


class Answer(Reduction):
    source = SROB
    target = CFL

    def build(self, srob):
        """From srob.graph, .clients, .root and .M, make CFL(graph=srob.graph, ...)."""
        raise NotImplementedError

    def forward(self, srob, tree):
        """From tree.nodes and tree.edges, make Network(open, edges)."""
        raise NotImplementedError
