import json
import linecache
from pathlib import Path

import pytest

import certify
import reductions as r
from certify.all_sizes import api, job
from certify.all_sizes.core.solver import Solver
from certify.all_sizes.read_rules import Attempted, ReadRule
from certify.report.all_sizes import proof_blocks
from certify.user_code.tracebacks import explain
from reductions.rules.vertex_cover_to_set_cover import VertexCoverToSetCover
from solvers import Interrupted
from tests.all_sizes.mutants import is_proved
from tests.logic.python.evaluation import loaded

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
RIGHT = (EXAMPLES / "1-vertex-cover-to-set-cover" / "right.py").read_text(encoding="utf-8")
BACK = "return Vertices(solution.sets)"


@pytest.fixture
def saved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(text):
        Path("mine.py").write_text(text, encoding="utf-8")
        return "mine.py"

    return save


@pytest.fixture
def short_search(monkeypatch):
    """Three random instances stand in for the default search, which takes many seconds."""

    def verify(*args, instances=None, random=None, **options):
        count = None if instances else 3
        return certify.verify_reduction(*args, instances=instances, random=count, **options)

    monkeypatch.setattr(api, "verify_reduction", verify)


def attempt(text, name="Answer"):
    return ReadRule(loaded(text)[name](), Solver()).attempt()


@pytest.mark.slow
def test_a_right_rule_is_proved_and_its_obligations_are_written(saved, gapcheck):
    run = gapcheck("prove", "--rule", saved(RIGHT), "--smt", "out", "--json")
    data = json.loads(run.out)
    assert (run.status, data["verdict"], data["counterexample"]) == (0, "proved", None)
    assert data["instances"] > 0
    assert "polynomial time" in data["rules"][0]["note"]
    assert len(list(Path("out").glob("*.smt2"))) == data["rules"][0]["scripts"] > 0
    again = gapcheck("prove", "--rule", "mine.py", "--smt", "out")
    assert (again.status, "already has" in again.err) == (2, True)


@pytest.mark.slow
def test_a_wrong_rule_is_refuted_by_a_shrunk_instance(saved):
    result = certify.prove_reduction(saved(RIGHT.replace("if v in edge", "if v == edge[0]")))
    assert (result.verdict, bool(result)) == ("refuted", False)
    assert len(result.counterexample.instance.edges) == 1
    assert "refuted: " in proof_blocks(result)[1]


@pytest.mark.slow
def test_the_papers_own_map_back_for_cheap_facilities_is_refuted():
    wrong = EXAMPLES / "5-lemma-10-for-cheap-facilities" / "wrong.py"
    assert certify.prove_reduction(wrong).verdict == "refuted"


@pytest.mark.slow
def test_an_exception_on_an_empty_clause_refutes_although_verify_forgives_it(saved, short_search):
    text = """
from reductions import *
class Padded(Reduction):
    source = target = ThreeSAT
    def build(self, formula):
        clauses = [(c[0], *c[1:]) for c in formula.clauses]
        return ThreeSAT(clauses=clauses, variables=formula.variables)
    def forward(self, formula, solution):
        return solution
    backward = forward
"""
    result = certify.prove_reduction(saved(text))
    assert result.counterexample.instance.clauses == ((),)
    assert "return all(instance.clauses)" in proof_blocks(result)[2]


def test_a_key_error_on_a_number_says_that_names_are_strings():
    assert explain(KeyError(3)).endswith("keep it as the string '3'")
    assert explain(KeyError("3")) == "KeyError: '3'"


@pytest.mark.slow
def test_a_rule_that_fails_only_on_huge_instances_is_undecided(saved, short_search):
    result = certify.prove_reduction(saved(RIGHT.replace(BACK, f"{BACK[:-1]}[:1000])")))
    assert (result.verdict, result.counterexample, result.assumes) == ("undecided", None, ())
    assert "backward" in result.reason
    assert "forward never makes a solution worse" in result.rules[0].shown


@pytest.mark.slow
def test_a_proof_from_a_precondition_that_nothing_meets_is_no_verdict(saved, short_search):
    text = RIGHT + "\n    def precondition(self, graph):\n        return len(graph.nodes) < 0\n"
    assert attempt(text).reason is None
    assert certify.prove_reduction(saved(text)).verdict == "undecided"


def test_running_the_code_outweighs_a_prover_that_has_gone_wrong(monkeypatch):
    monkeypatch.setattr(job.ReadRule, "attempt", lambda self: Attempted())
    monkeypatch.setattr(VertexCoverToSetCover, "backward", lambda *_: r.Vertices([]))
    assert certify.prove_reduction(source="vertex-cover", target="set-cover").verdict == "refuted"


def test_the_time_limit_gives_undecided():
    result = certify.prove_reduction(source="vertex-cover", target="set-cover", time_limit=1e-9)
    assert (result.verdict, "time limit" in result.reason) == ("undecided", True)


def test_an_interruption_keeps_what_is_known(monkeypatch):
    def interrupted(self):
        raise KeyboardInterrupt

    monkeypatch.setattr(job.ReadRule, "attempt", interrupted)
    with pytest.raises(Interrupted) as stop:
        certify.prove_reduction(source="vertex-cover", target="set-cover")
    assert (stop.value.result.verdict, stop.value.result.reason) == ("undecided", "interrupted")


@pytest.mark.slow
def test_a_class_with_no_file_is_proved_as_a_notebooks_is(short_search):
    assert certify.prove_reduction(loaded(RIGHT)["Answer"])


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "give an inequality, or a reduction"),
        (["mine.py"], "--rule mine.py"),
        (["x > 0", "--rule", "mine.py"], "not the options of both"),
        (["--rule", "mine.py", "--latex"], "for an inequality"),
        (["--to", "vpn"], "--from"),
    ],
)
def test_bad_usage_says_how_to_mend_it(words, message, gapcheck):
    run = gapcheck("prove", *words)
    assert (run.status, message in run.err) == (2, True)


def test_the_line_that_leaves_the_subset_is_named():
    reason = attempt(
        RIGHT.replace(BACK, f"while graph.nodes:\n            pass\n        {BACK}")
    ).reason
    assert "line 20: while graph.nodes:" in reason
    assert "loop over a collection" in reason


@pytest.mark.parametrize(
    ("line", "instead"),
    [
        ("list(graph.nodes).pop()", "by its position"),
        ("'{}'.format(1)", "f-string"),
        ("divmod(7, 2)", "use // and %"),
    ],
)
def test_what_is_not_read_comes_with_what_to_write(line, instead):
    found = attempt(RIGHT.replace(BACK, f"{line}\n        {BACK}"))
    assert instead in found.reason
    assert "Reword that line" in found.advice[0]


def test_a_greedy_loop_is_refused_at_the_line_that_looks_back():
    greedy = "seen = set()\n        for v in graph.nodes:\n            seen.add(len(seen))"
    reason = attempt(RIGHT.replace(BACK, f"{greedy}\n        {BACK}")).reason
    assert "seen.add(len(seen))\n  this line uses a set that its loop also changes" in reason


def test_a_missing_map_is_named_and_the_other_is_still_proved():
    found = attempt(RIGHT.replace("def forward", "def unused"))
    assert found.reason == "the rule has no forward"
    assert "backward never makes a solution worse" in found.shown


def test_a_requirement_that_stays_open_names_its_line():
    reason = attempt(RIGHT.replace(BACK, f"graph.nodes[0]\n        {BACK}")).reason
    assert "graph.nodes[0]\n  it is open whether the index is in range" in reason


def test_names_that_may_clash_are_pointed_out():
    text = RIGHT.replace("return SetCover", 'sets["spare"] = []\n        return SetCover')
    assert "'spare' may be the same string" in attempt(text).advice[0]


def test_text_that_has_changed_since_it_was_loaded_is_not_read():
    rule = loaded(RIGHT.replace(BACK, "return Vertices([])"))["Answer"]
    file = rule.build.__code__.co_filename
    linecache.cache[file] = (len(RIGHT), None, RIGHT.splitlines(keepends=True), file)
    assert "has changed" in ReadRule(rule(), Solver()).attempt().reason


class Guarded(r.Reduction):
    source = target = r.VertexCover

    def build(self, graph):
        return graph

    def forward(self, graph, solution):
        return solution

    def backward(self, graph, solution):
        return r.Vertices([]) if len(solution.nodes) > len(graph.nodes) else solution


class Hinted(Guarded):
    def backward_hint(self, graph, solution):
        return [len(graph.nodes) == 7, len(solution.nodes) <= len(graph.nodes)]


def test_a_hint_gives_the_proof_a_step_and_a_false_one_beside_it_does_no_harm():
    alone, hinted = (ReadRule(rule(), Solver()).attempt() for rule in (Guarded, Hinted))
    assert "that means all((u in chosen or v in chosen" in alone.reason
    assert "add a method backward_hint" in alone.advice[-1]
    assert (hinted.reason, hinted.advice) == (None, ["backward_hint was used."])


WEIGHTED = """
from reductions import Cover, Gap, Reduction, SetCover, VertexCover, Vertices

class Answer(Reduction):
    source, target = VertexCover, SetCover
    promise = Gap(yes=3, completeness=15, soundness=19)

    def build(self, graph):
        edges = dict(enumerate(graph.edges))
        sets = {v: [i for i in edges if v in edges[i]] for v in graph.nodes}
        return SetCover(elements=list(edges), sets=sets, weights={v: 5 for v in graph.nodes})

    def forward(self, graph, solution):
        return Cover(solution.nodes)

    def backward(self, graph, solution):
        return Vertices(solution.sets)
"""


@pytest.mark.slow
def test_a_gap_in_another_unit_is_proved_and_a_wider_one_is_not():
    assert attempt(WEIGHTED).reason is None
    assert "backward" in attempt(WEIGHTED.replace("19", "20")).reason


class BadlyHinted(Guarded):
    def backward_hint(self, graph, solution):
        return [len(graph.nodes) >= 0, len(graph.nodes) == 7]


@pytest.mark.slow
def test_an_open_goal_says_which_hints_were_proved():
    advice = ReadRule(BadlyHinted(), Solver()).attempt().advice
    assert "more time would not help" in advice[0]
    assert "condition 1 was proved, condition 2 was not proved" in advice[-1]


def test_a_proof_that_is_cut_short_says_where_and_that_more_time_may_help():
    found = ReadRule(Guarded(), Solver(time_limit=0)).attempt()
    assert "the time limit was reached while" in found.reason
    assert "More time may help" in found.advice[0]


class Tripled(r.Reduction):
    source, target = r.VertexCover, r.FL
    promise = r.ApproximationPreserving()
    scale = 3

    def build(self, graph):
        costs = {edge: dict.fromkeys(edge, 0) for edge in graph.edges}
        return r.FL(facilities=dict.fromkeys(graph.nodes, 3), costs=costs)

    def forward(self, graph, solution):
        return r.Facilities(solution.nodes)

    def backward(self, graph, solution):
        return r.Vertices(solution.open)

    def scale_hint(self, graph):
        return self.scale


@pytest.mark.slow
@pytest.mark.parametrize("scale", [0, 2, 3, 4])
def test_ratios_are_proved_only_with_the_true_scale(scale):
    rule = Tripled()
    rule.scale = scale
    assert is_proved(rule) == (scale == 3)


class Three(r.DefinedProblem):
    nodes = r.Names()
    edges = r.EdgesOn(nodes)
    colours = ("red", "green", "blue")

    def shape(self):
        return r.MapOf(self.nodes, self.colours)

    def feasible(self, colour):
        return all(colour[u] != colour[v] for u, v in self.edges)


class Four(Three):
    colours = (*Three.colours, "black")


class OneMore(r.Reduction):
    source, target = Three, Four

    def build(self, graph):
        spokes = [(("top",), v) for v in graph.nodes]
        return Four([*graph.nodes, ("top",)], [*graph.edges, *spokes])

    def forward(self, graph, colour):
        return {**colour, ("top",): "black"}

    def backward(self, graph, colour):
        return {v: colour["top",] if colour[v] == "black" else colour[v] for v in graph.nodes}


class NoSwap(OneMore):
    def backward(self, graph, colour):
        return {v: colour[v] for v in graph.nodes}


def test_a_rule_between_a_users_own_problems_is_proved():
    assert (is_proved(OneMore()), is_proved(NoSwap())) == (True, False)


@pytest.mark.slow
def test_verify_suggests_prove_only_where_it_may_apply(saved, gapcheck):
    quickly = ["verify", "--random", "5", "--rule"]
    assert "gapcheck prove --rule mine.py" in gapcheck(*quickly, saved(RIGHT)).out
    assert "prove" not in gapcheck(*quickly, saved(RIGHT.replace("forward", "unused"))).out
