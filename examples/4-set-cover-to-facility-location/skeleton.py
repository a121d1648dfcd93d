from reductions import FL, Cover, Facilities, Reduction, SetCover


class Answer(Reduction):
    source = SetCover
    target = FL

    def build(self, system):
        """From system.elements, .sets and .weights, make FL(facilities={...}, costs={...})."""
        raise NotImplementedError

    def forward(self, system, solution):
        """From solution.sets, make Facilities([...])."""
        raise NotImplementedError

    def backward(self, system, solution):
        """From solution.open, make Cover([...])."""
        raise NotImplementedError
