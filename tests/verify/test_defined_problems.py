"""A problem that is defined once, as a user meets it: in rules, commands and ratios."""

import json
from pathlib import Path

import pytest

import certify
from certify.search.instance_sources import Draw
from certify.search.options import Options
from certify.verify.check_chain import check_chain
from certify.verify.check_rule import StatedRule
from reductions import (
    SAT,
    Clique,
    Gap,
    IndependentSet,
    InputError,
    Items,
    Knapsack,
    Reduction,
    SubsetSum,
    ThreeSAT,
    VertexCover,
    Vertices,
    YesOrNo,
)

COLOURING = """
from reductions import *

class ThreeColouring(DefinedProblem):
    nodes = Names()
    edges = EdgesOn(nodes)

    def shape(self):
        return MapOf(self.nodes, range(3))

    def feasible(self, colour):
        return all(colour[u] != colour[v] for u, v in self.edges)
"""
GADGET = """
class Rule(Reduction):
    source, target = ThreeSAT, ThreeColouring
    promise = YesOrNo()

    def build(self, f):
        edges = [("T", "F"), ("T", "B"), ("F", "B")]
        for x in range(1, f.variables + 1):
            edges += [(("x", x), ("x", -x)), (("x", x), "B"), (("x", -x), "B")]
        for i, clause in enumerate(f.clauses):
            a, b, c = [("x", x) for x in (3 * clause)[:3]]
            p, q, r, s, t = [("c", i, j) for j in range(5)]
            edges += [(a, p), (b, q), (p, q), (p, r), (q, r), (r, s), (c, t), (s, t)]
            edges += [(s, "T"), (t, "T")]
        return ThreeColouring(list(dict.fromkeys(v for e in edges for v in e)), edges)

    def backward(self, f, colour):
        return Assignment(x for x in range(1, f.variables + 1) if colour["x", x] == colour["T"])
"""
ONE_MORE_COLOUR = """
class Rule(Reduction):
    source, target = ThreeColouring, Colouring
    promise = YesOrNo()

    def build(self, graph):
        top = [(("top",), v) for v in graph.nodes]
        return Colouring(nodes=[("top",)], edges=[*graph.edges, *top], colours=4)

    def forward(self, graph, colour):
        return {**colour, ("top",): 3}

    def backward(self, graph, colour):
        return {v: colour[v] - (colour[v] > colour[("top",)]) for v in graph.nodes}
"""
K4 = [[u, v] for u in "abcd" for v in "abcd" if u < v]


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        Path(name).write_text(content if isinstance(content, str) else json.dumps(content))
        return name

    write("mine.py", COLOURING)
    write("k4.json", {"problem": "ThreeColouring", "nodes": list("abcd"), "edges": K4})
    return write


@pytest.mark.slow
def test_a_gadget_far_too_large_to_enumerate_is_checked_and_its_slip_refuted(write):
    assert certify.verify_reduction(write("right.py", COLOURING + GADGET), random=30)
    slip = GADGET.replace('(s, "T"), ', "")
    found = certify.verify_reduction(write("wrong.py", COLOURING + slip)).counterexample
    assert found.kind == "soundness-broken"
    assert len(found.instance.clauses) == 1


@pytest.mark.slow
def test_instances_of_a_users_problem_are_made_and_shrunk_from_its_fields(write):
    right = write("right.py", COLOURING + ONE_MORE_COLOUR)
    swept = certify.verify_reduction(right, exhaustive=4)
    assert (swept.verdict, swept.instances) == ("holds", 1 + 1 + 2 + 4 + 11)
    for slip, edges, clash in (
        (("[*graph.edges,", "[*(e for e in graph.edges if e[0] != e[1]),"), 1, False),
        (('("top",)', '"top"'), 0, True),
    ):
        rule = write("wrong.py", COLOURING + ONE_MORE_COLOUR.replace(*slip))
        found = certify.verify_reduction(rule).counterexample
        assert (len(found.instance.nodes), len(found.instance.edges)) == (1, edges)
        assert found.name_clash is clash


def test_a_users_problem_is_solved_proved_checked_exported_and_drawn(write, gapcheck):
    solved = gapcheck("solve", "k4.json", "--problem", "mine.py", "--proof", "k4.proof")
    assert (solved.status, "infeasible, with a checked proof" in solved.out) == (1, True)
    assert "has no solution" in gapcheck("check", "k4.proof", "--problem", "mine.py").out
    write("other.py", COLOURING.replace("range(3)", "range(4)"))
    assert gapcheck("check", "k4.proof", "--problem", "other.py").status == 1
    assert gapcheck("export", "k4.json", "--problem", "mine.py", "--lp", "k4.lp").status == 0
    assert "<svg" in gapcheck("draw", "k4.json", "--problem", "other.py", "--solve").out
    write("path.col", "p edge 3 2\ne 1 2\ne 2 3\n")
    from_dimacs = gapcheck("solve", "path.col", "--problem", "mine.py", "--json")
    assert json.loads(from_dimacs.out)["solution"]["of"].keys() == {"1", "2", "3"}


def test_a_proof_cannot_make_code_run(write, gapcheck):
    gapcheck("solve", "k4.json", "--problem", "mine.py", "--proof", "k4.proof")
    write("ThreeColouring.py", "open('ran', 'w').close()\n" + COLOURING)
    proof = json.loads(Path("k4.proof").read_text())
    for name in ("ThreeColouring", "ThreeColouring.py", "ThreeColouring.py:ThreeColouring"):
        write("named.proof", {**proof, "instance": {**proof["instance"], "problem": name}})
        run = gapcheck("check", "named.proof")
        assert (run.status, "--problem FILE.py" in run.out) == (1, True)
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("colour[v] for", "colour[w] for"), "NameError: name 'w' is not defined (bad.py, line 12"),
        (("def shape", "def shap"), "needs the method shape"),
        (("MapOf(self.nodes, range(3))", "self.nodes"), "must give a SubsetOf"),
        (("return all", "all"), "must give True or False, not None"),
        (("class ThreeColouring", "class Other"), "bad.py defines Other; not 'ThreeColouring'"),
    ],
)
def test_a_slip_in_a_definition_is_an_error_that_says_where(write, gapcheck, change, message):
    run = gapcheck("solve", "k4.json", "--problem", write("bad.py", COLOURING.replace(*change)))
    assert run.status == 2
    assert message in run.err


def failure(rule, instance):
    return check_chain([StatedRule.of(rule())], Draw(instance), Options()).failure


class Complement(Reduction):
    source, target = IndependentSet, VertexCover
    promise = YesOrNo()

    def build(self, graph, k):
        return VertexCover(nodes=graph.nodes, edges=graph.edges), len(graph.nodes) - k

    def backward(self, graph, solution, k):
        return Vertices(set(graph.nodes) - set(solution.nodes))


@pytest.mark.parametrize("wrong_at", [0, 2, 3, 4, 6, 7])
def test_k_is_tried_at_the_optimum_on_both_sides_of_it_and_at_the_extremes(wrong_at):
    class WrongOnce(Complement):
        def build(self, graph, k):
            built, bound = super().build(graph, k)
            return built, bound if k != wrong_at else 9 if k > 3 else -1

    matching = IndependentSet(edges=[(1, 2), (3, 4), (5, 6)])
    assert failure(Complement, matching) is None
    found = failure(WrongOnce, matching)
    assert found.kind == ("soundness-broken" if wrong_at > 3 else "completeness-broken")
    assert found.message.startswith(f"with k = {wrong_at}, the source is a")


def test_a_rule_must_give_and_take_k_exactly_where_a_question_has_one():
    class ForgetsToReturnIt(Complement):
        def build(self, graph, k):
            return super().build(graph, k)[0]

    class ForgetsToTakeIt(Complement):
        def backward(self, graph, solution):
            return solution

    found = failure(ForgetsToReturnIt, IndependentSet(edges=[]))
    assert (found.kind, "return (instance, k)" in found.message) == ("malformed-target", True)
    with pytest.raises(InputError, match=r"write backward\(self, instance, solution, k\)"):
        certify.verify_reduction(ForgetsToTakeIt)


def test_a_formula_as_the_target_may_come_with_a_number_of_false_clauses():
    class Padded(Reduction):
        source, target = ThreeSAT, SAT
        promise = YesOrNo()
        allowed = 1

        def build(self, formula):
            return SAT(clauses=[*formula.clauses, []]), self.allowed

    assert failure(Padded, ThreeSAT(clauses=[[1], [-1]])) is None
    Padded.allowed = 2
    assert failure(Padded, ThreeSAT(clauses=[[1], [-1]])).kind == "soundness-broken"


def test_a_gap_that_is_not_strict_must_leave_room():
    class NoRoom(Reduction):
        source, target = SubsetSum, Clique
        promise = Gap(yes=0, completeness=1, strict=False)

        def build(self, instance):
            return Clique(edges=[])

    with pytest.raises(InputError, match="separates nothing"):
        failure(NoRoom, SubsetSum(numbers=[], target=0))


def test_a_gap_that_fails_only_at_its_edge_suggests_making_it_not_strict():
    def message(soundness):
        class Padded(Reduction):
            source, target = SubsetSum, Clique
            promise = Gap(yes=0, completeness=3, soundness=soundness)

            def build(self, instance):
                return Clique(edges=[("a", "b")])

        return failure(Padded, SubsetSum(numbers=[2], target=1)).message

    assert "pass strict=False" in message(soundness=2)
    assert "strict" not in message(soundness=1)


def test_a_poor_map_back_under_a_gap_is_told_apart_from_a_broken_gap():
    class Lazy(Reduction):
        source, target = ThreeSAT, Clique
        promise = Gap(yes=0, completeness=2, soundness=0)

        def build(self, formula):
            return Clique(edges=[("a", "b")])

        def backward(self, formula, clique):
            return {"true": []}

    message = failure(Lazy, ThreeSAT(clauses=[[1]])).message
    assert "(less than 0 is promised), so backward must return" in message
    assert "backward" not in failure(Lazy, ThreeSAT(clauses=[[1], [-1]])).message


def by_density(instance):
    room, chosen = instance.capacity, []
    for i, (weight, _) in sorted(
        enumerate(instance.items), key=lambda x: x[1][0] / (x[1][1] or 1e-9)
    ):
        if weight <= room:
            room -= weight
            chosen.append(i)
    return Items(chosen)


@pytest.mark.slow
def test_a_climb_finds_that_the_greedy_knapsack_has_no_guarantee():
    found = certify.ratio(
        by_density, problem="knapsack", claim=5, random=0, climbs=2, params={"steps": 200}
    ).counterexample
    assert found.kind == "ratio-exceeded"
    assert isinstance(found.instance, Knapsack)
    assert len(found.instance.items) == 2
