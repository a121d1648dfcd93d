from reductions import FL, Cover, Facilities, Reduction, SetCover


class Answer(Reduction):
    source = SetCover
    target = FL

    def build(self, system):
        """From system.elements, .sets and .weights, make FL(facilities={...}, costs={...})."""
        far = max(system.weights.values(), default=0)
        costs = {
            e: {S: 0 if e in members else far for S, members in system.sets.items()}
            for e in system.elements
        }
        return FL(facilities=system.weights, costs=costs)

    def forward(self, system, solution):
        """From solution.sets, make Facilities([...])."""
        return Facilities(solution.sets)

    def backward(self, system, solution):
        """From solution.open, make Cover([...])."""
        missed = set(system.elements) - system.covered(solution.open)
        extra = [next(S for S in system.sets if e in system.sets[S]) for e in missed]
        return Cover([*solution.open, *extra])
