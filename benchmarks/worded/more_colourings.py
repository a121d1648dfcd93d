"""More correct reductions from 3-SAT to 3-colouring, most of which differ in `forward`."""

from itertools import product

from reductions import Assignment, Colouring, Colours, Reduction, ThreeSAT, YesOrNo

F, T, B = 0, 1, 2


def palette_and_literals(formula):
    edges = [("T", "F"), ("T", "B"), ("F", "B")]
    for x in range(1, formula.variables + 1):
        edges += [(("x", x), ("x", -x)), (("x", x), "B"), (("x", -x), "B")]
    return edges


def literal_colours(formula, solution):
    colour = {"T": T, "F": F, "B": B}
    for x in range(1, formula.variables + 1):
        value = str(x) in solution.true
        colour["x", x] = T if value else F
        colour["x", -x] = F if value else T
    return colour


def read_off(formula, solution):
    variables = range(1, formula.variables + 1)
    return Assignment(x for x in variables if solution.of["x", x] == solution.of["T"])


def or_gadget(a, b, name):
    p, q, out = (name, 0), (name, 1), (name, 2)
    return [(a, p), (b, q), (p, q), (p, out), (q, out)]


class ReadsItsOwnColours(Reduction):
    """Each gate is coloured from the colours that its inputs already have."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def build(self, formula):
        edges = palette_and_literals(formula)
        for i, clause in enumerate(formula.clauses):
            last = "F"
            for j, x in enumerate(clause):
                edges += or_gadget(last, ("x", x), (i, j))
                last = ((i, j), 2)
            edges += [(last, "F"), (last, "B")]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        colour = literal_colours(formula, solution)
        for i, clause in enumerate(formula.clauses):
            last = "F"
            for j, x in enumerate(clause):
                p, q, out = ((i, j), 0), ((i, j), 1), ((i, j), 2)
                if colour[last] == T:
                    colour[p], colour[q], colour[out] = F, B, T
                elif colour["x", x] == T:
                    colour[p], colour[q], colour[out] = B, F, T
                else:
                    colour[p], colour[q], colour[out] = T, B, F
                last = out
        return Colours(colour)

    def backward(self, formula, solution):
        return read_off(formula, solution)


def gates(formula):
    listed = []
    for i, clause in enumerate(formula.clauses):
        a, b, c = (("x", clause[min(k, len(clause) - 1)]) for k in range(3))
        listed.append([(a, b, ("first", i)), ((("first", i), 2), c, ("second", i))])
    return listed


class SharedListOfGates(Reduction):
    """One helper lists the gates for both `build` and `forward`, and another colours a gate."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(formula.clauses)

    def build(self, formula):
        edges = palette_and_literals(formula)
        for first, second in gates(formula):
            edges += or_gadget(*first) + or_gadget(*second)
            edges += [((second[2], 2), "F"), ((second[2], 2), "B")]
        return Colouring(edges=edges, colours=3)

    def paint(self, colour, a, b, name):
        if colour[a] == colour[b]:
            colour[name, 0], colour[name, 1], colour[name, 2] = 1 - colour[a], B, colour[a]
        else:
            colour[name, 0] = F if colour[a] == T else B
            colour[name, 1] = F if colour[b] == T else B
            colour[name, 2] = T

    def forward(self, formula, solution):
        colour = literal_colours(formula, solution)
        for pair in gates(formula):
            for a, b, name in pair:
                self.paint(colour, a, b, name)
        return Colours(colour)

    def backward(self, formula, solution):
        return read_off(formula, solution)


class CountedGadgets(Reduction):
    """A counter names the gadgets' nodes, and slices pad the clause."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(len(clause) for clause in formula.clauses)

    def build(self, formula):
        edges, used = palette_and_literals(formula), 0
        for clause in formula.clauses:
            a, b, c = (clause + clause[-1:] * 2)[:3]
            p, q, r, s, t = [f"g{used + k}" for k in range(5)]
            used += 5
            edges += [(("x", a), p), (("x", b), q), (p, q), (p, r), (q, r), (r, s)]
            edges += [(("x", c), t), (s, t), (s, "T"), (t, "T")]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        colour, true = literal_colours(formula, solution), formula.true_literals(solution)
        table = {
            (True, True): [F, B, T, F, B],
            (True, False): [F, B, T, F, B],
            (False, True): [B, F, T, F, B],
            (False, False): [T, B, F, B, F],
        }
        for i, clause in enumerate(formula.clauses):
            a, b, _ = (clause + clause[-1:] * 2)[:3]
            names = [f"g{5 * i + k}" for k in range(5)]
            colour.update(zip(names, table[a in true, b in true], strict=True))
        return Colours(colour)

    def backward(self, formula, solution):
        return read_off(formula, solution)


class TriesEachGate(Reduction):
    """`forward` tries all colourings of a gate until one fits."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(len(clause) == 3 for clause in formula.clauses)

    def build(self, formula):
        edges = palette_and_literals(formula)
        for i, (a, b, c) in enumerate(formula.clauses):
            edges += or_gadget(("x", a), ("x", b), (i, 0))
            edges += or_gadget(((i, 0), 2), ("x", c), (i, 1))
            edges += [(((i, 1), 2), "F"), (((i, 1), 2), "B")]
        return Colouring(edges=edges, colours=3)

    def fitting(self, a, b):
        for p, q in product(range(3), repeat=2):
            if p != a and q != b and len({p, q, max(a, b)}) == 3:
                return p, q, max(a, b)
        raise AssertionError("no colouring fits")

    def forward(self, formula, solution):
        colour, true = literal_colours(formula, solution), formula.true_literals(solution)
        for i, clause in enumerate(formula.clauses):
            a, b, c = (int(x in true) for x in clause)
            for j, gate in enumerate([self.fitting(a, b), self.fitting(max(a, b), c)]):
                for k in range(3):
                    colour[(i, j), k] = gate[k]
        return Colours(colour)

    def backward(self, formula, solution):
        return read_off(formula, solution)


class SplitsTheNames(Reduction):
    """Each clause's gadget is as long as the clause, and `backward` takes the names apart."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def node(self, literal):
        return ("x" if literal > 0 else "~x") + str(abs(literal))

    def build(self, formula):
        edges = [["T", "F"], ["T", "B"], ["F", "B"]]
        for i in range(formula.variables):
            yes, no = self.node(i + 1), self.node(-(i + 1))
            edges += [[yes, no], [yes, "B"], [no, "B"]]
        for j in range(len(formula.clauses)):
            clause = formula.clauses[j]
            for k in range(3):
                watched = self.node(clause[k]) if k < len(clause) else "F"
                edges += [[watched, f"in{j}.{k}"], ["T", f"in{j}.{k}"]]
                edges += [[f"in{j}.{k}", f"top{j}.{k}"], [f"top{j}.{k}", f"top{j}.{(k + 1) % 3}"]]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = dict(T=T, F=F, B=B)
        for x in true:
            colour[self.node(x)] = T
            colour[self.node(-x)] = F
        for j, clause in enumerate(formula.clauses):
            first = min(k for k, x in enumerate(clause) if x in true)
            spare = [T, F]
            for k in range(3):
                colour[f"in{j}.{k}"] = F if k == first else B
                colour[f"top{j}.{k}"] = B if k == first else spare.pop()
        return Colours(colour)

    def backward(self, formula, solution):
        return Assignment(
            int(name[1:])
            for name, colour in solution.of.items()
            if name.startswith("x") and colour == solution.of["T"]
        )
