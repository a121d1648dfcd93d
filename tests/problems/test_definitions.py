import json
import pickle
from fractions import Fraction
from itertools import islice

import pytest

import reductions as r
from reductions import DefinedProblem, InfeasibleError, InputError, Names, SubsetOf, from_dict
from reductions.problems import COURSE_PROBLEMS
from solvers import solve
from tests import course_reference

SQUARE = [["a", "b"], ["b", "c"], ["c", "d"], ["d", "a"], ["a", "c"]]
ROADS = [[u, v, cost] for (u, v), cost in zip(SQUARE, [1, 2, "7/2", 4, 1], strict=True)]
GATES = {"out": ["and", "n", "x"], "n": ["not", "y"]}
EXAMPLES = [
    (r.SAT(clauses=[[1, 2, 3, 4], [-1], [1], []]), 2),
    (r.NAESAT(clauses=[[1, 2], [2, 3], [1, 3]]), 1),
    (r.CircuitSAT(inputs=["x", "y"], gates=GATES, output="out"), 0),
    (r.Clique(edges=[*SQUARE, ["a", "a"]]), 3),
    (r.DominatingSet(nodes=["z"], edges=SQUARE), 2),
    (r.MaxCut(edges=[*SQUARE, ["a", "c", "5/2"]]), Fraction(11, 2)),
    (r.Colouring(edges=SQUARE, colours=2), None),
    (r.HamiltonianCycle(edges=SQUARE, directed=True), 0),
    (r.HamiltonianPath(edges=SQUARE, start="a", end="c"), None),
    (r.TSP(edges=ROADS, positions={"a": [-1, 0.5]}), Fraction(21, 2)),
    (r.SubsetSum(numbers=[10**400, 3, 3], target=10**400 + 6), 0),
    (r.Partition(numbers=[1, 1, 3]), None),
    (r.Knapsack(items=[[3, 10], [4, 1], [2.5, 7]], capacity=5), 10),
    (r.ThreeDMatching(x=[1, 2], y=[1, 2], z=[1, 2], triples=[[1, 2, 1], [2, 1, 2]]), 0),
    (r.MaxCoverage(elements=[1, 2, 3], sets={"A": [1, 2], "B": [2, 3]}, k=1), 2),
    (r.KCenter(edges=ROADS, k=2), 1),
    (r.KMedian(edges=ROADS, k=1, facilities=["b", "d"]), 8),
]


def test_every_course_problem_has_an_example():
    assert [instance.name for instance, _ in EXAMPLES] == list(COURSE_PROBLEMS)


@pytest.mark.parametrize(("instance", "optimum"), EXAMPLES, ids=COURSE_PROBLEMS)
def test_an_example_is_solved_saved_and_read_back(instance, optimum):
    result = solve(instance, method="enumerate")
    assert result.cost == optimum == course_reference.optimum(instance)
    again = from_dict(json.loads(json.dumps(instance.to_dict())))
    assert again == instance == pickle.loads(pickle.dumps(instance))
    if optimum is not None:
        assert again.cost(json.loads(json.dumps(result.solution.to_dict()))) == optimum
        assert pickle.loads(pickle.dumps(result.solution)) == result.solution
    with pytest.raises(AttributeError):
        setattr(instance, instance.required_keys[0], ())


@pytest.mark.parametrize(
    ("problem", "keys", "message"),
    [
        ("clique", {"edges": [["a"]]}, r"edges\[0\]: expected \[one of nodes, one of nodes\]"),
        ("clique", {"edges": [], "nodes": [1, "1"]}, "nodes: '1' is listed twice"),
        ("clique", {"edge": []}, "did you mean 'edges'"),
        ("colouring", {"edges": []}, "needs the key 'colours'"),
        ("colouring", {"edges": [], "colours": 1, "colors": 1}, "only one of them"),
        ("colouring", {"edges": [], "colours": 1.5}, "colours: expected a whole number"),
        ("hamiltonian-cycle", {"edges": [], "directed": "no"}, "expected true or false"),
        ("hamiltonian-path", {"edges": [], "start": "s"}, "start: 's' is not listed under 'nodes'"),
        ("partition", {"numbers": [1, -2]}, r"numbers\[1\]: -2 is negative"),
        ("partition", {"numbers": [True]}, "expected a number"),
        ("sat", {"clauses": [[1, 0]]}, "an integer other than 0"),
        ("sat", {"clauses": [[3]], "variables": 2}, "variable 3 is used"),
        ("max-coverage", {"elements": [], "sets": {"A": [1]}, "k": 1}, r"sets\['A'\]: '1' is not"),
        ("circuit-sat", {"inputs": [], "gates": {"g": ["not", "g"]}, "output": "g"}, "on itself"),
        ("circuit-sat", {"inputs": [1], "gates": {"g": ["xor", 1]}, "output": "g"}, '"or"'),
        ("circuit-sat", {"inputs": [1], "gates": {}, "output": "g"}, "'inputs' or 'gates'"),
    ],
)
def test_a_bad_instance_is_refused_with_its_place(problem, keys, message):
    with pytest.raises(InputError, match=message):
        from_dict({"problem": problem, **keys})


def test_american_spellings_are_accepted():
    read = from_dict({"problem": "coloring", "edges": SQUARE, "colors": 3})
    assert read == r.Colouring(edges=SQUARE, colors=3) == r.Colouring(edges=SQUARE, colours=3)


@pytest.mark.parametrize(
    ("instance", "solution", "message"),
    [
        (r.Colouring(edges=SQUARE, colours=3), dict(a=0, b=1, c=0, d=1), "u = 'a', v = 'c'"),  # noqa: C408
        (r.Colouring(edges=SQUARE, colours=3), {"a": 0}, "'b' is given no value"),
        (r.Colouring(edges=[], nodes="a b".split(), colours=1), {"a": 0, "b": 1}, "not among"),  # noqa: SIM905
        (r.HamiltonianCycle(edges=SQUARE), r.Order(["a", "b", "c", "d", "a"]), "listed 2 times"),
        (r.KCenter(edges=ROADS, k=1), ["a", "b"], r"<= self.k` is false, as its sides are 2 and 1"),
        (r.DominatingSet(edges=SQUARE), ["b"], "is false for v = 'd'"),
        (r.Partition(numbers=[0]), r.Items([1]), "1 is not among the choices"),
    ],
)
def test_an_infeasible_solution_is_told_why(instance, solution, message):
    with pytest.raises(InfeasibleError, match=message):
        instance.cost(solution)


class Matching(DefinedProblem):
    maximize = True
    nodes = Names()
    edges = r.EdgesOn(nodes)

    def valid(self):
        return len(self.nodes) < 5 or "too many nodes"

    def shape(self):
        return SubsetOf(self.edges)

    def feasible(self, chosen):
        return all(sum(1 for edge in chosen if v in edge) <= 1 for v in self.nodes)

    def objective(self, chosen):
        return len(chosen)


def test_a_users_problem_is_checked_solved_and_saved():
    instance = Matching(["a", "b", "c", "d"], SQUARE)
    solution = solve(instance, method="enumerate").solution
    assert solution == {("a", "b"), ("c", "d")}
    assert instance.cost(json.loads(json.dumps(solution.to_dict()))) == 2
    assert Matching.from_dict(instance.to_dict()) == instance
    with pytest.raises(InputError, match="too many nodes"):
        Matching(range(5), [])
    with pytest.raises(InputError, match=r"edges\[0\]: 'b' is not listed under 'nodes'"):
        Matching(["a"], SQUARE)


@pytest.mark.parametrize(
    ("base", "body", "message"),
    [
        (r.Clique, {}, "cannot extend a built-in problem"),
        (DefinedProblem, {"name": "vertex-cover"}, "is taken"),
        (DefinedProblem, {"cost": lambda self, solution: 0}, "cannot have its own cost"),
        (DefinedProblem, {"nodes": Names}, "with the brackets"),
        (DefinedProblem, {"__annotations__": {"nodes": list}}, "declare a field with ="),
        (DefinedProblem, {"cost": r.WholeNumber()}, "gapcheck uses that word"),
        (DefinedProblem, {"edges": r.EdgesOn(Names())}, "not declared above it"),
    ],
)
def test_a_definition_that_would_be_misread_is_refused(base, body, message):
    with pytest.raises(InputError, match=message):
        type(base)("Mine", (base,), {"__module__": __name__, **body})


@pytest.mark.parametrize("kind", [r.VertexCover, r.DominatingSet])
def test_a_tuple_is_a_name_that_no_string_equals(kind):
    mid = ("mid", "a", 1)
    instance = kind(edges=[("a", mid), (mid, "(mid,a,1)"), (mid, ("mid", "a", "1"))])
    (chosen,) = solve(instance).solution.nodes
    assert chosen == mid
    assert isinstance(chosen, tuple)
    assert instance.to_dict()["nodes"] == ["a", "(mid,a,1)'", "(mid,a,1)", "(mid,a,'1')"]
    assert mid in pickle.loads(pickle.dumps(instance)).nodes
    with pytest.raises(InputError, match="a name is a string"):
        kind(edges=[("a", ("mid", 0.5))])


JUNK = [None, True, -1, 2.5, "x", "", [], {}, [[]], [None], {"a": None}, [["a", {}]], float("nan")]


def spoiled(value):
    """Each way to put junk in one place of a JSON value."""
    yield from JUNK
    if isinstance(value, dict):
        for key, item in value.items():
            yield from ({**value, key: other} for other in spoiled(item))
    elif isinstance(value, list) and value:
        yield from ([other, *value[1:]] for other in spoiled(value[0]))
        yield from ([*value[:-1], junk] for junk in JUNK)


@pytest.mark.parametrize(("instance", "optimum"), EXAMPLES, ids=COURSE_PROBLEMS)
def test_junk_in_an_instance_or_a_solution_gets_an_error_and_no_traceback(instance, optimum):
    refused = 0
    solution = next(islice(instance.candidates(), 1, None)).to_dict()
    for use, data in ((from_dict, instance.to_dict()), (instance.cost, solution)):
        for junk in spoiled(data):
            try:
                use(junk)
            except (InputError, InfeasibleError) as error:
                refused += bool(str(error))
    assert refused > 50
