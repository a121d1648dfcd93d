import csv
import json
import os
import shlex
import shutil
import subprocess
import sys
import textwrap
from fractions import Fraction
from pathlib import Path

import pytest

from certify import grade, verify_reduction
from reductions import InputError

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
EXERCISES = sorted(path.parent for path in EXAMPLES.glob("*/right.py"))

HEAD = """\
from reductions import Reduction, VertexCover

class Mine(Reduction):
    source = target = VertexCover

    def build(self, graph):
"""


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rule(body, name="mine.py"):
    Path(name).write_text(HEAD + textwrap.indent(body, " " * 8) + "\n")
    return name


def check(gapcheck, exercise, file, *more):
    if "algorithm" in exercise.name:
        return gapcheck("ratio", "--method", exercise / file, "--claim", 2, "--json", *more)
    return gapcheck("verify", "--rule", exercise / file, "--json")


@pytest.mark.slow
@pytest.mark.parametrize("exercise", EXERCISES, ids=lambda path: path.name)
def test_an_exercise_has_a_right_answer_and_a_refuted_one(gapcheck, exercise):
    assert check(gapcheck, exercise, "right.py", "--climbs", 1).json["verdict"] == "holds"
    assert "NotImplementedError" in check(gapcheck, exercise, "skeleton.py").out
    wrong = check(gapcheck, exercise, "wrong.py")
    assert (wrong.status, wrong.json["verdict"]) == (1, "refuted")
    found = wrong.json["counterexample"]
    again = gapcheck(*shlex.split(found["replay"])[1:], "--json")
    assert again.json["counterexample"]["instance"] == found["instance"]
    assert gapcheck(*shlex.split(found["draw"])[1:]).status == 0


@pytest.mark.slow
def test_the_page_of_a_counterexample_draws_both_sides_with_the_maps_solutions(gapcheck):
    with open(rule("return graph"), "a") as file:
        file.write("    def backward(self, graph, cover):\n        return {'nodes': graph.nodes}\n")
    found = gapcheck("verify", "--rule", "mine.py", "--json").json["counterexample"]
    assert found["map"] == "backward"
    assert "(Mine.backward, after" in gapcheck(*shlex.split(found["page"])[1:]).out
    page = Path("counterexample.html").read_text(encoding="utf-8")
    assert "The source, with what backward returned." in page
    assert "The target, with what backward was given." in page
    Path("mine.py").write_text(Path("mine.py").read_text().replace("graph.nodes}", "[]}"))
    assert "backward-infeasible" in gapcheck("verify", "--rule", "mine.py", "--html", "p.html").out
    assert "The source, with what backward returned." in Path("p.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["reductions.py", "solvers.py", "random.py", "my rule.txt"])
def test_the_file_may_have_any_name_and_may_print(gapcheck, name):
    run = gapcheck(
        "verify", "--rule", rule("print('hi')\nreturn graph", name), "--random", 2, "--json"
    )
    assert run.json["verdict"] == "holds"


@pytest.mark.slow
def test_an_exception_is_shown_with_the_users_line(gapcheck):
    run = gapcheck("verify", "--rule", rule("first = graph.edges[0]\nreturn graph"))
    assert run.status == 1
    assert "IndexError" in run.out
    assert "mine.py, line 7, in build: first = graph.edges[0]" in run.out


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "status", "kind"),
    [
        ("return None", 1, "malformed-target"),
        ("return {'edges': 3}", 1, "malformed-target"),
        ("raise SystemExit(0)", 1, "exception"),
        ("return input()", 1, "exception"),
        ("return self.build(graph)", 1, "exception"),
        ("while True:\n    try: 0\n    except BaseException: 0", 3, "timeout"),
        ("return 9 ** 9 ** (9 + len(graph.nodes))", 3, "timeout"),
        ("import os; os._exit(0)", 3, "crash"),
    ],
)
def test_a_rule_that_misbehaves_never_passes(gapcheck, body, status, kind):
    run = gapcheck("verify", "--rule", rule(body), "--time-limit", 0.5, "--json")
    assert (run.status, run.json["counterexample"]["kind"]) == (status, kind)
    if kind == "timeout":
        assert "mine.py, line" in run.json["counterexample"]["message"]


@pytest.mark.slow
def test_a_fault_that_does_not_recur_is_no_refutation(gapcheck):
    Path("once").touch()
    body = "import os\nreturn os.remove('once') if os.path.exists('once') else graph"
    run = gapcheck("verify", "--rule", rule(body), "--exhaustive", 4, "--json")
    assert run.json["verdict"] == "undecided"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("def broken(:\n", "mine.py, line 1"),
        ("x = 1\n", "defines no subclass"),
        ("import no_such_module\n", "mine.py, line 1"),
        ("import os; os._exit(3)\n", "could not be loaded"),
        (HEAD.replace("source = ", "") + "        pass\n", "needs a problem class as source"),
        (HEAD.replace("build", "make") + "        pass\n", "needs the method build"),
        (HEAD + "        pass\n    promise = 'equal'\n", "promise is 'equal'"),
        (HEAD + "        pass\nclass Other(Reduction): pass\n", "pick one as mine.py:Mine"),
    ],
)
def test_a_file_that_is_no_rule_gets_one_line(gapcheck, text, words):
    Path("mine.py").write_text(text)
    run = gapcheck("verify", "--rule", "mine.py")
    assert (run.status, len(run.err.splitlines())) == (2, 1)
    assert words in run.err


@pytest.mark.slow
def test_an_own_problems_counterexample_replays_from_its_file(gapcheck):
    Path("mine.py").write_text(
        textwrap.dedent("""
        from dataclasses import dataclass
        from fractions import Fraction
        from reductions import Problem, Reduction

        @dataclass
        class Least(Problem):
            numbers: tuple
            def cost(self, i): return self.numbers[i]
            def candidates(self): return range(len(self.numbers))
            @classmethod
            def random(cls, rng): return cls(tuple(Fraction(rng.randrange(9), 7) for _ in "abc"))

        class Mine(Reduction):
            source = target = Least
            def build(self, instance): return Least(tuple(map(int, instance.numbers)))
        """)
    )
    found = gapcheck("verify", "--rule", "mine.py", "--json").json["counterexample"]
    assert min(map(Fraction, found["instance"]["fields"]["numbers"])) == Fraction(1, 7)
    assert "$" not in json.dumps(found) + Path(found["saved"]).read_text()
    assert gapcheck(*shlex.split(found["replay"])[1:]).status == 1


@pytest.mark.slow
def test_a_bad_submission_costs_only_its_own_row(gapcheck):
    Path("class").mkdir()
    rule("return graph", "class/ada.py")
    rule("while True: pass", "class/=hangs.py")
    rule("import os; os.abort()", "class/crashes.py")
    rule("return VertexCover(edges=[])", "class/wrong.py")
    Path("class/syntax.py").write_text("class")
    shutil.copy(EXERCISES[0] / "right.py", "class/other_exercise.py")
    limits = ("--random", 10, "--time-limit", 0.5, "--to", "vertex-cover")
    run = gapcheck("verify", "--rule", "class", "--csv", "grades.csv", *limits)
    with open("grades.csv", encoding="utf-8") as file:
        rows = [(row["File"], row["Verdict"], row["Kind"]) for row in csv.DictReader(file)]
    assert run.status == 1
    assert rows == [
        ("'=hangs.py", "undecided", "timeout"),
        ("ada.py", "holds", ""),
        ("crashes.py", "undecided", "crash"),
        ("other_exercise.py", "undecided", "error"),
        ("syntax.py", "undecided", "error"),
        ("wrong.py", "refuted", "optimum-not-preserved"),
    ]


def test_a_misspelt_map_is_no_missing_map(gapcheck):
    Path("mine.py").write_text(HEAD + "        return graph\n\n    def backwards(self): ...\n")
    run = gapcheck("verify", "--rule", "mine.py")
    assert (run.status, run.err) == (2, "error: Mine defines backwards; did you mean backward?\n")


@pytest.mark.slow
def test_a_counterexample_shows_what_was_built(gapcheck):
    run = gapcheck("verify", "--rule", rule("return VertexCover(edges=[('x', 'y')])"))
    assert '["x", "y"]' in run.out.partition("The target that was built")[2]


@pytest.mark.slow
def test_a_flood_of_prints_is_cut_short(capfd):
    assert verify_reduction(rule("print('hi')\nreturn graph"), random=100)
    assert capfd.readouterr().err.count("hi\n") == 40


@pytest.mark.slow
def test_printing_into_a_closed_pipe_is_no_fault():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "certify.cli", "verify", "--random", "3", "--rule"]
    run = subprocess.run([*command, rule("print('hi', flush=True)\nreturn graph")], stderr=writer)
    os.close(writer)
    assert run.returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("exercise", "change", "alone", "held"),
    [
        (2, ("", ""), "holds", "holds"),
        (2, ("def backward", "def decode"), "holds", "undecided"),
        (1, ("", ""), "holds", "holds"),
    ],
)
def test_a_task_fixes_the_maps(exercise, change, alone, held):
    Path("class").mkdir()
    folder = EXERCISES[exercise]
    Path("class/a.py").write_text((folder / "right.py").read_text().replace(*change))
    for task, verdict in ((None, alone), (folder / "skeleton.py", held)):
        grades = grade("class", task=task, random=12)
        assert [submission.verdict for submission in grades.submissions] == [verdict]
        assert bool(grades) == (verdict == "holds")


@pytest.mark.slow
def test_a_task_fixes_the_promise_and_the_precondition(gapcheck):
    task = rule("raise NotImplementedError", "task.py")
    dodges = (
        "from reductions import RelatedOptima\nMine.promise = RelatedOptima(lambda *_: 0)",
        "Mine.precondition = lambda self, graph: not graph.edges",
    )
    for dodge in dodges:
        Path("mine.py").write_text(f"{HEAD}        return VertexCover(edges=[])\n{dodge}\n")
        assert gapcheck("verify", "--rule", "mine.py", "--exhaustive", 3).status == 0
        run = gapcheck("verify", "--rule", "mine.py", "--task", task, "--json")
        assert run.json["counterexample"]["kind"] == "optimum-not-preserved"
        assert gapcheck(*shlex.split(run.json["counterexample"]["replay"])[1:]).status == 1


@pytest.mark.slow
def test_a_task_fixes_the_problems():
    folder = EXERCISES[1]
    wrong = (folder / "right.py").read_text().replace("maximize = True", "maximize = False")
    Path("mine.py").write_text(wrong)
    assert not verify_reduction("mine.py", random=5)
    assert verify_reduction("mine.py", task=folder / "skeleton.py", random=5)
    with pytest.raises(InputError, match="the task is independent-set → Clique"):
        verify_reduction(rule("return graph"), task=folder / "skeleton.py")
