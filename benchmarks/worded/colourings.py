"""Correct reductions from 3-SAT to 3-colouring, worded as students take them from textbooks."""

from itertools import combinations

from reductions import Assignment, Colouring, Colours, Reduction, ThreeSAT, YesOrNo

FALSE, TRUE, BASE = 0, 1, 2


class RepeatedClause(Reduction):
    """Two chained OR gadgets. A short clause is repeated until it has three literals."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def build(self, f):
        edges = [("T", "F"), ("F", "B"), ("B", "T")]
        for v in range(1, f.variables + 1):
            edges += [(("lit", v), ("lit", -v)), (("lit", v), "B"), (("lit", -v), "B")]
        for i, clause in enumerate(f.clauses):
            a, b, c = (list(clause) * 3)[:3]
            g = [("g", i, j) for j in range(6)]
            edges += [(("lit", a), g[0]), (("lit", b), g[1])]
            edges += [(g[0], g[1]), (g[0], g[2]), (g[1], g[2])]
            edges += [(g[2], g[3]), (("lit", c), g[4]), (g[3], g[4]), (g[3], g[5]), (g[4], g[5])]
            edges += [(g[5], "F"), (g[5], "B")]
        return Colouring(edges=edges, colours=3)

    def forward(self, f, s):
        def val(x):
            return (str(abs(x)) in s.true) == (x > 0)

        col = {"T": 1, "F": 0, "B": 2}
        for v in range(1, f.variables + 1):
            col[("lit", v)] = 1 if val(v) else 0
            col[("lit", -v)] = 0 if val(v) else 1
        for i, clause in enumerate(f.clauses):
            a, b, _ = (list(clause) * 3)[:3]
            first = (0, 2, 1) if val(a) else (2, 0, 1) if val(b) else (1, 2, 0)
            second = (0, 2, 1) if val(a) or val(b) else (2, 0, 1)
            for j, x in enumerate(first + second):
                col[("g", i, j)] = x
        return Colours(col)

    def backward(self, f, s):
        return Assignment(v for v in range(1, f.variables + 1) if s.of[("lit", v)] == s.of["T"])

    def precondition(self, f):
        return all(len(c) > 0 for c in f.clauses)


class FirstMiddleLast(Reduction):
    """The five-node gadget of Cormen, Leiserson, Rivest and Stein, with f-strings as names."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(formula.clauses)

    def build(self, formula):
        edges = [("TRUE", "FALSE"), ("FALSE", "RED"), ("RED", "TRUE")]
        for i in range(1, formula.variables + 1):
            edges.append((f"x{i}", f"x{-i}"))
            edges.append((f"x{i}", "RED"))
            edges.append((f"x{-i}", "RED"))
        for j, clause in enumerate(formula.clauses):
            x, y, z = clause[0], clause[len(clause) // 2], clause[-1]
            a, b, c, d, e = (f"c{j}_{k}" for k in range(5))
            edges.extend([(f"x{x}", a), (f"x{y}", b), (a, b), (a, c), (b, c), (c, d)])
            edges.extend([(f"x{z}", e), (d, e), (d, "TRUE"), (e, "TRUE")])
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = {"TRUE": TRUE, "FALSE": FALSE, "RED": BASE}
        for i in range(1, formula.variables + 1):
            for literal in (i, -i):
                colour[f"x{literal}"] = TRUE if literal in true else FALSE
        for j, clause in enumerate(formula.clauses):
            if clause[0] in true:
                gadget = [FALSE, BASE, TRUE, FALSE, BASE]
            elif clause[len(clause) // 2] in true:
                gadget = [BASE, FALSE, TRUE, FALSE, BASE]
            else:
                gadget = [TRUE, BASE, FALSE, BASE, FALSE]
            for k in range(5):
                colour[f"c{j}_{k}"] = gadget[k]
        return Colours(colour)

    def backward(self, formula, solution):
        true_colour = solution.of["TRUE"]
        chosen = []
        for i in range(1, formula.variables + 1):
            if solution.of[f"x{i}"] == true_colour:
                chosen.append(i)
        return Assignment(chosen)


def literal_node(literal):
    return f"v{literal}" if literal > 0 else f"not_v{-literal}"


def padded(clause):
    return list(clause) + [clause[-1]] * (3 - len(clause))


class SixNodes(Reduction):
    """Kleinberg and Tardos's six-node gadget. A short clause repeats its last literal."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(len(clause) >= 1 for clause in formula.clauses)

    def build(self, formula):
        edges = list(combinations(["True", "False", "Base"], 2))
        for v in range(1, formula.variables + 1):
            edges += combinations([literal_node(v), literal_node(-v), "Base"], 2)
        for j, clause in enumerate(formula.clauses):
            for k, literal in enumerate(padded(clause)):
                edges.append((literal_node(literal), f"low_{j}_{k}"))
                edges.append(("True", f"low_{j}_{k}"))
                edges.append((f"low_{j}_{k}", f"high_{j}_{k}"))
            path = ["True", f"high_{j}_0", f"high_{j}_1", f"high_{j}_2", "False"]
            edges += [(path[k], path[k + 1]) for k in range(4)]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colours = {"True": TRUE, "False": FALSE, "Base": BASE}
        for v in range(1, formula.variables + 1):
            colours[literal_node(v)] = TRUE if v in true else FALSE
            colours[literal_node(-v)] = FALSE if v in true else TRUE
        highs = {0: (BASE, FALSE, TRUE), 1: (FALSE, BASE, TRUE), 2: (FALSE, TRUE, BASE)}
        for j, clause in enumerate(formula.clauses):
            first = [literal in true for literal in padded(clause)].index(True)
            for k in range(3):
                colours[f"low_{j}_{k}"] = FALSE if k == first else BASE
                colours[f"high_{j}_{k}"] = highs[first][k]
        return Colours(colours)

    def backward(self, formula, solution):
        colour = solution.of
        variables = range(1, formula.variables + 1)
        return Assignment([v for v in variables if colour[literal_node(v)] == colour["True"]])


class ChainOfOrs(Reduction):
    """One OR gadget for each literal, in a chain that starts from the node F."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def build(self, formula):
        edges = [("T", "F"), ("T", "B"), ("F", "B")]
        for x in range(1, formula.variables + 1):
            edges += [((x, "lit"), (-x, "lit")), ((x, "lit"), "B"), ((-x, "lit"), "B")]
        for i, clause in enumerate(formula.clauses):
            previous = "F"
            for j, literal in enumerate(clause):
                left, right, out = (i, j, "left"), (i, j, "right"), (i, j, "out")
                edges += [(previous, left), ((literal, "lit"), right)]
                edges += [(left, right), (left, out), (right, out), (out, "B")]
                previous = out
            edges.append((previous, "F"))
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = {"T": TRUE, "F": FALSE, "B": BASE}
        for x in range(1, formula.variables + 1):
            colour[x, "lit"] = int(x in true)
            colour[-x, "lit"] = int(-x in true)
        for i, clause in enumerate(formula.clauses):
            so_far = False
            for j, literal in enumerate(clause):
                if so_far:
                    left, right = FALSE, BASE
                elif literal in true:
                    left, right = BASE, FALSE
                else:
                    left, right = TRUE, BASE
                so_far = so_far or literal in true
                colour[i, j, "left"] = left
                colour[i, j, "right"] = right
                colour[i, j, "out"] = TRUE if so_far else FALSE
        return Colours(colour)

    def backward(self, formula, solution):
        variables = range(1, formula.variables + 1)
        return Assignment(x for x in variables if solution.of[x, "lit"] == solution.of["T"])


class OrGateHelper(Reduction):
    """A helper adds an OR gadget and returns its output. The chain starts at the first literal."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(len(clause) > 0 for clause in formula.clauses)

    def or_gate(self, edges, a, b, name):
        p, q, out = f"{name}_p", f"{name}_q", f"{name}_out"
        edges += [(a, p), (b, q), (p, q), (p, out), (q, out)]
        return out

    def build(self, formula):
        edges = [("T", "F"), ("T", "N"), ("F", "N")]
        for x in range(1, formula.variables + 1):
            edges += [(str(x), str(-x)), (str(x), "N"), (str(-x), "N")]
        for i, clause in enumerate(formula.clauses):
            out = str(clause[0])
            for j in range(1, len(clause)):
                out = self.or_gate(edges, out, str(clause[j]), f"or{i}_{j}")
            edges += [(out, "F"), (out, "N")]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = {"T": TRUE, "F": FALSE, "N": BASE}
        for literal in true:
            colour[str(literal)] = TRUE
            colour[str(-literal)] = FALSE
        for i, clause in enumerate(formula.clauses):
            for j in range(1, len(clause)):
                a, b = any(x in true for x in clause[:j]), clause[j] in true
                name = f"or{i}_{j}"
                colour[name + "_p"] = FALSE if a else BASE if b else TRUE
                colour[name + "_q"] = FALSE if b and not a else BASE
                colour[name + "_out"] = TRUE if a or b else FALSE
        return Colours(colour)

    def backward(self, formula, solution):
        variables = range(1, formula.variables + 1)
        return Assignment({x for x in variables if solution.of[str(x)] == solution.of["T"]})


GADGET = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
INPUTS = [0, 1, 4]


def or_colours(a, b):
    if a:
        return [FALSE, BASE, TRUE]
    if b:
        return [BASE, FALSE, TRUE]
    return [TRUE, BASE, FALSE]


class Comprehensions(Reduction):
    """The gadget is a table, the edges are comprehensions, and positions wrap round the clause."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return () not in formula.clauses

    def build(self, formula):
        n, m = formula.variables, len(formula.clauses)
        literals = [sign * x for x in range(1, n + 1) for sign in (1, -1)]
        nodes = ["T", "F", "B"] + [("x", x) for x in literals]
        nodes += [("c", i, k) for i in range(m) for k in range(6)]
        palette = [("T", "F"), ("T", "B"), ("F", "B")]
        opposite = [(("x", x), ("x", -x)) for x in range(1, n + 1)]
        boolean = [(("x", x), "B") for x in literals]
        inside = [(("c", i, a), ("c", i, b)) for i in range(m) for a, b in GADGET]
        wires = [
            (("x", clause[k % len(clause)]), ("c", i, INPUTS[k]))
            for i, clause in enumerate(formula.clauses)
            for k in range(3)
        ]
        outputs = [(("c", i, 5), p) for i in range(m) for p in "FB"]
        edges = palette + opposite + boolean + inside + wires + outputs
        return Colouring(nodes=nodes, edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = {"T": TRUE, "F": FALSE, "B": BASE}
        colour.update({("x", x): TRUE for x in true})
        colour.update({("x", -x): FALSE for x in true})
        for i, clause in enumerate(formula.clauses):
            a, b, c = [clause[k % len(clause)] in true for k in range(3)]
            for k, value in enumerate(or_colours(a, b) + or_colours(a or b, c)):
                colour["c", i, k] = value
        return Colours(colour)

    def backward(self, formula, solution):
        variables = range(1, formula.variables + 1)
        return Assignment(x for x in variables if solution.of["x", x] != solution.of["F"])


class PaddedByWhile(Reduction):
    """A `while` loop pads the clause, and the triangle's corners watch the literals."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        for clause in formula.clauses:
            if not clause:
                return "a clause is empty"
        return True

    def three(self, clause):
        literals = list(clause)
        while len(literals) < 3:
            literals.append(literals[-1])
        return literals

    def build(self, formula):
        edges = set()

        def triangle(a, b, c):
            edges.update([(a, b), (b, c), (a, c)])

        triangle("true", "false", "base")
        for x in range(1, formula.variables + 1):
            triangle(("pos", x), ("neg", x), "base")
        for i, clause in enumerate(formula.clauses):
            triangle(("corner", i, 0), ("corner", i, 1), ("corner", i, 2))
            for j, x in enumerate(self.three(clause)):
                edges.add((("inner", i, j), ("pos", x) if x > 0 else ("neg", -x)))
                edges.add((("inner", i, j), "true"))
                edges.add((("inner", i, j), ("corner", i, j)))
        return Colouring(edges=list(edges), colours=3)

    def forward(self, formula, solution):
        value = {x: str(x) in solution.true for x in range(1, formula.variables + 1)}
        colour = {"true": TRUE, "false": FALSE, "base": BASE}
        for x, is_true in value.items():
            colour["pos", x] = TRUE if is_true else FALSE
            colour["neg", x] = FALSE if is_true else TRUE
        for i, clause in enumerate(formula.clauses):
            first = next(j for j, x in enumerate(self.three(clause)) if value[abs(x)] == (x > 0))
            for j in range(3):
                colour["inner", i, j] = FALSE if j == first else BASE
                colour["corner", i, j] = (BASE + j - first) % 3
        return Colours(colour)

    def backward(self, formula, solution):
        meaning = {solution.of["true"]: True, solution.of["false"]: False}
        variables = range(1, formula.variables + 1)
        return Assignment(x for x in variables if meaning[solution.of["pos", x]])


class NumberedNodes(Reduction):
    """Nodes are numbers, and a short clause is padded with the node for false."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def node(self, literal):
        return 2 * abs(literal) + (1 if literal > 0 else 2)

    def build(self, formula):
        edges = [(FALSE, TRUE), (TRUE, BASE), (BASE, FALSE)]
        for x in range(1, formula.variables + 1):
            edges += [(self.node(x), self.node(-x)), (self.node(x), BASE), (self.node(-x), BASE)]
        for i, clause in enumerate(formula.clauses):
            start = 3 + 2 * formula.variables + 5 * i
            p, q, r, s, t = range(start, start + 5)
            inputs = [self.node(x) for x in clause]
            inputs += [FALSE] * (3 - len(inputs))
            edges += [(inputs[0], p), (inputs[1], q), (p, q), (p, r), (q, r), (r, s)]
            edges += [(inputs[2], t), (s, t), (s, TRUE), (t, TRUE)]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = {FALSE: FALSE, TRUE: TRUE, BASE: BASE}
        for x in range(1, formula.variables + 1):
            colour[self.node(x)] = TRUE if x in true else FALSE
            colour[self.node(-x)] = FALSE if x in true else TRUE
        for i, clause in enumerate(formula.clauses):
            start = 3 + 2 * formula.variables + 5 * i
            values = [x in true for x in clause] + [False, False]
            rest = [FALSE, BASE] if values[0] or values[1] else [BASE, FALSE]
            for k, value in enumerate(or_colours(values[0], values[1]) + rest):
                colour[start + k] = value
        return Colours(colour)

    def backward(self, formula, solution):
        variables = range(1, formula.variables + 1)
        true_colour = solution.of[str(TRUE)]
        return Assignment(x for x in variables if solution.of[str(self.node(x))] == true_colour)


class CasesByLength(Reduction):
    """The padding is spelled out for each length."""

    source, target = ThreeSAT, Colouring
    promise = YesOrNo()

    def precondition(self, formula):
        return all(formula.clauses)

    def literals(self, clause):
        if len(clause) == 1:
            return clause[0], clause[0], clause[0]
        if len(clause) == 2:
            return clause[0], clause[1], clause[1]
        return clause

    def build(self, formula):
        edges = [("T", "F"), ("T", "B"), ("F", "B")]
        for x in range(1, formula.variables + 1):
            edges += [(x, -x), (x, "B"), (-x, "B")]
        for i, clause in enumerate(formula.clauses):
            a, b, c = self.literals(clause)
            for gate, left, right in [(1, a, b), (2, ("out", i, 1), c)]:
                p, q, out = ("p", i, gate), ("q", i, gate), ("out", i, gate)
                edges += [(left, p), (right, q), (p, q), (p, out), (q, out)]
            edges += [(("out", i, 2), "F"), (("out", i, 2), "B")]
        return Colouring(edges=edges, colours=3)

    def forward(self, formula, solution):
        true = formula.true_literals(solution)
        colour = {"T": TRUE, "F": FALSE, "B": BASE}
        for x in range(1, formula.variables + 1):
            colour[x], colour[-x] = (TRUE, FALSE) if x in true else (FALSE, TRUE)
        for i, clause in enumerate(formula.clauses):
            a, b, c = (x in true for x in self.literals(clause))
            colour["p", i, 1], colour["q", i, 1], colour["out", i, 1] = or_colours(a, b)
            colour["p", i, 2], colour["q", i, 2], colour["out", i, 2] = or_colours(a or b, c)
        return Colours(colour)

    def backward(self, formula, solution):
        variables = range(1, formula.variables + 1)
        return Assignment(x for x in variables if solution.of[str(x)] == solution.of["T"])
