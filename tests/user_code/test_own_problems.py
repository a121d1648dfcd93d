"""Slips in users' own problems and algorithms must not turn into wrong verdicts."""

import json
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest

from certify import ratio, verify_reduction
from certify.report.verification import failure_text
from certify.user_code.copies import copy_for_user
from reductions import (
    Gap,
    IndependentSet,
    InputError,
    Problem,
    Reduction,
    SetCover,
    ThreeSAT,
    VertexCover,
    Vertices,
)
from solvers import solve


@dataclass
class Clique(Problem):
    n: int
    edges: list

    maximize = True

    def cost(self, nodes):
        return len(nodes) if all(e in self.edges for e in combinations(nodes, 2)) else None

    def candidates(self):
        reused = []
        for size in range(self.n + 1):
            for reused[:] in combinations(range(self.n), size):
                yield reused

    @classmethod
    def random(cls, rng):
        n = rng.randint(1, 5)
        return cls(n, [e for e in combinations(range(n), 2) if rng.random() < 0.5])


class InPlace(Reduction):
    source, target = Clique, IndependentSet

    def build(self, graph):
        graph.edges = [e for e in combinations(range(graph.n), 2) if e not in graph.edges]
        return IndependentSet(nodes=range(graph.n), edges=graph.edges)

    def forward(self, graph, nodes):
        return Vertices([nodes.pop() for _ in list(nodes)])


class OneMore(InPlace):
    def build(self, graph):
        graph.edges += [(v, graph.n) for v in range(graph.n)]
        graph.n += 1
        return super().build(graph)


@pytest.mark.slow
def test_a_rule_that_changes_its_input_is_judged_on_the_original():
    assert verify_reduction(InPlace, random=20).verdict == "holds"
    assert verify_reduction(OneMore, random=20).counterexample.kind == "optimum-not-preserved"


def test_candidates_may_reuse_one_list():
    assert solve(Clique(3, [(0, 1)])).solution == [0, 1]


def test_a_built_in_problem_cannot_be_extended():
    with pytest.raises(InputError, match="cannot extend a built-in problem"):

        class Dominating(VertexCover):
            pass


def test_an_own_instance_may_hold_a_read_only_table():
    held = Clique(1, SetCover(elements=[1], sets={"a": [1]}).sets)
    assert copy_for_user(held) == held
    assert copy_for_user(held) is not held


@dataclass
class Makespan(Problem):
    machines: int
    jobs: list

    def cost(self, places):
        pairs = list(zip(self.jobs, places, strict=True))
        return max(sum(p for p, i in pairs if i == k) for k in range(self.machines))

    def candidates(self):
        return product(range(self.machines), repeat=len(self.jobs))

    @classmethod
    def random(cls, rng):
        return cls(2, [rng.randint(1, 9) for _ in range(rng.randint(1, 4))])


def list_scheduling(instance: Makespan):
    loads, places = [0] * instance.machines, []
    while instance.jobs:
        places.append(loads.index(min(loads)))
        loads[places[-1]] += instance.jobs.pop(0)
    return places


@pytest.mark.slow
def test_edits_that_leave_an_own_problem_change_no_verdict():
    held = ratio(list_scheduling, claim="3/2")
    assert (held.verdict, held.climbs) == ("holds", 0)
    found = ratio(list_scheduling, claim="1.1").counterexample
    assert (found.kind, found.data["fields"]["machines"]) == ("ratio-exceeded", 2)
    with pytest.raises(InputError, match="could leave your own problem"):
        ratio(list_scheduling, climbs=1)


COIN = Random(1)


def pitt(graph: VertexCover):
    """Within 2 in expectation, with a generator of its own."""
    chosen = set()
    for edge in graph.edges:
        if chosen.isdisjoint(edge):
            chosen.add(COIN.choice(edge))
    return Vertices(chosen)


@pytest.mark.slow
def test_an_unlucky_run_with_a_private_generator_refutes_nothing():
    star = VertexCover(edges=[("hub", leaf) for leaf in "abc"])
    result = ratio(pitt, instances=[star] * 30, claim=2)
    assert result.verdict != "refuted"
    assert result.methods[0].randomized


class Swapped(Reduction):
    source, target = ThreeSAT, IndependentSet
    promise = Gap(yes=0, completeness=1, soundness=2)

    def build(self, formula):
        return IndependentSet(nodes=[1], edges=[])


def test_a_gap_must_separate_yes_from_no():
    with pytest.raises(InputError, match="separates nothing"):
        verify_reduction(Swapped, random=5)


class Greedy(Reduction):
    source = target = VertexCover

    def build(self, graph):
        raise MemoryError


def test_running_out_of_memory_is_a_limit():
    assert verify_reduction(Greedy, random=1).verdict == "undecided"


class ForgetsTheLastEdge(Reduction):
    source, target = Clique, IndependentSet

    def build(self, graph):
        absent = [e for e in combinations(range(graph.n), 2) if e not in graph.edges[:2]]
        return IndependentSet(nodes=range(graph.n), edges=absent)


@pytest.mark.slow
def test_a_shrunk_instance_of_an_own_problem_does_not_refute_the_right_rule():
    result = verify_reduction(ForgetsTheLastEdge, random=40, seed=1)
    found = result.counterexample
    assert found.instance == Clique(3, [(0, 1), (0, 2), (1, 2)])
    assert found.unshrunk["fields"]["n"] > 3
    assert verify_reduction(InPlace, instances=[found.instance]).verdict == "holds"
    assert "$" not in failure_text(result) + json.dumps(result.to_dict())


@pytest.mark.slow
def test_an_own_instance_without_a_generator_is_not_shrunk():
    class Fixed(Clique):
        random = None

    class Rule(ForgetsTheLastEdge):
        source = Fixed

    given = Fixed(4, list(combinations(range(4), 2)))
    assert verify_reduction(Rule, instances=[given]).counterexample.instance == given


@pytest.mark.slow
def test_the_instance_of_a_problem_in_a_file_comes_back_as_an_object(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exercise = Path(__file__).parents[2] / "examples" / "2-independent-set-to-clique" / "right.py"
    Path("mine.py").write_text(
        exercise.read_text().partition("class Answer")[0]
        + "Clique.random = classmethod(lambda cls, rng: cls(['a', 'b'], [('a', 'b')]))\n"
        + "class Mine(Reduction):\n"
        + "    source = target = Clique\n"
        + "    def build(self, graph): return Clique(graph.nodes, [])\n"
    )
    assert verify_reduction("mine.py", random=1).counterexample.instance.edges == [("a", "b")]


@pytest.mark.slow
def test_a_target_is_judged_as_its_problem_and_not_as_a_subclass():
    @dataclass
    class Generous(Clique):
        def cost(self, nodes):
            return len(nodes)

    class Cheats(Reduction):
        source = target = Clique

        def build(self, graph):
            return Generous(solve(graph).cost.numerator, [])

    assert verify_reduction(Cheats, instances=[Clique(2, [(0, 1)])]).verdict == "refuted"


@pytest.mark.slow
def test_an_algorithm_is_judged_on_the_instance_that_it_was_given():
    def forgets_the_edges(graph: VertexCover):
        vars(graph)["edges"] = ()
        return Vertices([])

    found = ratio(forgets_the_edges, instances=[VertexCover(edges=[(1, 2)])]).counterexample
    assert found.kind == "solution-infeasible"


@pytest.mark.slow
def test_the_side_that_has_no_solution_is_named():
    class Impossible(Makespan):
        def cost(self, places):
            return None

    class Solvable(Reduction):
        source, target = Impossible, VertexCover
        promise = Gap(yes=0, completeness=1)

        def build(self, instance):
            return VertexCover(edges=[(1, 2)])

    assert verify_reduction(Solvable, random=1).counterexample.message == (
        "the source has no solution, but the target has one of cost 1, "
        "where more than 1 is promised. "
        "In the source, none of its candidates is feasible"
    )


@pytest.mark.slow
def test_a_medium_target_with_too_many_candidates_is_skipped_and_counted():
    class Complement(Reduction):
        source, target = IndependentSet, Clique

        def build(self, graph):
            nodes = [v for v in graph.nodes if (v, v) not in graph.edges]
            joined = {frozenset(edge) for edge in graph.edges}
            pairs = combinations(range(len(nodes)), 2)
            return Clique(
                len(nodes), [(i, j) for i, j in pairs if {nodes[i], nodes[j]} not in joined]
            )

    result = verify_reduction(Complement)
    assert (result.verdict, result.skipped["too_many_candidates"]) == ("holds", 2)
