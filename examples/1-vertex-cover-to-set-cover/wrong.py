from reductions import Cover, Reduction, SetCover, VertexCover, Vertices


class Answer(Reduction):
    source = VertexCover
    target = SetCover

    def build(self, graph):
        """From graph.nodes and graph.edges, make SetCover(elements=[...], sets={name: [...]})."""
        sets = {v: [u for edge in graph.edges if v in edge for u in edge] for v in graph.nodes}
        return SetCover(elements=[v for v in graph.nodes if sets[v]], sets=sets)

    def forward(self, graph, solution):
        """From solution.nodes, make Cover([...])."""
        return Cover(solution.nodes)

    def backward(self, graph, solution):
        """From solution.sets, make Vertices([...])."""
        return Vertices(solution.sets)
