from reductions import Cover, Reduction, SetCover, VertexCover, Vertices


class Answer(Reduction):
    source = VertexCover
    target = SetCover

    def build(self, graph):
        """From graph.nodes and graph.edges, make SetCover(elements=[...], sets={name: [...]})."""
        edges = dict(enumerate(graph.edges))
        sets = {v: [i for i, edge in edges.items() if v in edge] for v in graph.nodes}
        return SetCover(elements=list(edges), sets=sets)

    def forward(self, graph, solution):
        """From solution.nodes, make Cover([...])."""
        return Cover(solution.nodes)

    def backward(self, graph, solution):
        """From solution.sets, make Vertices([...])."""
        return Vertices(solution.sets)
