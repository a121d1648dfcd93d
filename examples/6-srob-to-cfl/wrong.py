import math

from reductions import CFL, SROB, Network, Reduction


class Answer(Reduction):
    source = SROB
    target = CFL

    def build(self, srob):
        """From srob.graph, .clients, .root and .M, make CFL(graph=srob.graph, ...)."""
        clients = {**srob.clients, srob.root: math.floor(srob.M)}
        facilities = dict.fromkeys(srob.graph.nodes, 0)
        return CFL(graph=srob.graph, clients=clients, facilities=facilities, M=srob.M)

    def forward(self, srob, tree):
        """From tree.nodes and tree.edges, make Network(open, edges)."""
        return Network([srob.root, *tree.nodes], tree.edges)
