from reductions import Cover, Reduction, SetCover, VertexCover, Vertices


class Answer(Reduction):
    source = VertexCover
    target = SetCover

    def build(self, graph):
        """From graph.nodes and graph.edges, make SetCover(elements=[...], sets={name: [...]})."""
        raise NotImplementedError

    def forward(self, graph, solution):
        """From solution.nodes, make Cover([...])."""
        raise NotImplementedError

    def backward(self, graph, solution):
        """From solution.sets, make Vertices([...])."""
        raise NotImplementedError
