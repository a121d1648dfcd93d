import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from certify.marking.feedback import page_names
from tests.marking.answers import EXAMPLES, RIGHT, SKELETON, WRONG_BUILD, changed, notebook, write

SCRIPT = "<script>alert(1)</script>"


@pytest.mark.slow
def test_a_class_gets_its_table_and_its_pages(gapcheck):
    write(
        {
            "task.py": SKELETON,
            "class/ada.ipynb": notebook("!ls\nprint('from ada')", RIGHT, "class Old(Answer): 0"),
            "class/bob/answer.py": f"import tools\nprint({SCRIPT!r})\n{WRONG_BUILD}",
            "class/cy.py": f"raise ValueError({SCRIPT!r})",
            "class/cy.txt": "",
            "class/dan/work.zip": "",
            "class/bob/tools.py": "HELPER = 1",
            "outside": "untouched",
        }
    )
    Path("pages").mkdir()
    Path("pages/cy.html").symlink_to("../outside")
    outputs = ("--csv", "grades.csv", "--feedback", "pages", "--html", "all.html", "--json")
    run = gapcheck("verify", "--rule", "class", "--task", "task.py", "--exhaustive", 3, *outputs)
    header, *rows = csv.reader(Path("grades.csv").read_text(encoding="utf-8").splitlines())
    assert header[:5] == ["File", "Verdict", "Kind", "Instances", "Details"]
    assert header[5:9] == ["Status", "Proved", "Score", "Out of"]
    assert header[9:] == ["Build", "Forward", "Backward", "Student"]
    assert [[row[0], *row[5:]] for row in rows] == [
        ["ada.ipynb", "checked", "yes", "4", "4", "2", "1", "1", "ada"],
        ["bob/answer.py", "checked", "no", "0", "4", "0", "0", "0", "bob"],
        ["cy.py", "does not load", "no", "0", "4", "0", "0", "0", "cy"],
        ["dan", "not checked", "no", "0", "4", "0", "0", "0", "dan"],
    ]
    ada, bob, cy, _ = run.json["submissions"]
    assert (ada["score"], ada["proved"], bob["counterexample"]["kind"]) == (4, True, rows[1][2])
    assert (ada["printed"], cy["printed"]) == ("from ada\n", "")
    skipped = [entry["file"] for entry in run.json["skipped"]]
    assert skipped == [
        "bob/tools.py",
        "cy.txt",
        "dan/work.zip",
    ]
    pages = {path.name: path.read_text(encoding="utf-8") for path in Path("pages").iterdir()}
    assert sorted(pages) == ["ada.html", "bob-answer.html", "cy.html", "dan.html"]
    assert "HELPER = 1" in pages["bob-answer.html"]
    assert "has to be unpacked" in pages["dan.html"]
    assert pages["bob-answer.html"].count("<img") == 2
    assert "&lt;script&gt;" in pages["cy.html"]
    assert "<script" not in "".join([*pages.values(), Path("all.html").read_text("utf-8")])
    assert Path("outside").read_text() == "untouched"


@pytest.mark.slow
def test_a_page_draws_the_tasks_own_problem_and_says_what_was_promised(gapcheck):
    exercise = EXAMPLES / "textbook" / "dominating-set-to-k-center"
    task = exercise / "skeleton.py"
    gapcheck("verify", "--rule", exercise / "wrong.py", "--task", task, "--feedback", "pages")
    page = Path("pages/wrong.html").read_text(encoding="utf-8")
    assert page.count("<img") == 2
    assert "has one of cost 3/2, where at least 2 is promised" in page


def test_a_page_has_a_plain_name_of_its_own():
    names = ["a/b.py", "a-b.py", "A-B.ipynb", "..\\..\\x.py", "<>.py", "Zoë.py", "é" * 200 + ".py"]
    assert page_names(names) == [
        *("a-b.html", "a-b-2.html", "A-B-3.html", "x.html", "submission.html", "Zoë.html"),
        "é" * 50 + ".html",
    ]


@pytest.mark.slow
def test_prints_and_skipped_files_are_named_on_the_terminal(gapcheck):
    write({"class/ada.py": "print('holds')", "class/notes.txt": ""})
    run = gapcheck("verify", "--rule", "class")
    assert run.err == "ada.py printed:\n  | holds\n"
    assert "does not load" in run.out
    assert "skipped notes.txt" in run.out


def require_gradescopes_format(results):
    """The keys and values that Gradescope's "Autograder Specifications" allow."""
    formats = {"output_format", "test_output_format", "test_name_format"}
    shared = {"score", "output", "output_format", "visibility", "extra_data"}
    assert {*results} <= shared | formats | {"execution_time", "stdout_visibility", "tests"}
    # Any other format would render the student's text as HTML.
    assert {results[key] for key in formats} == {"text"}
    for test in results["tests"]:
        assert {*test} <= shared | {"max_score", "status", "name", "name_format", "number", "tags"}
        assert test["status"] in ("passed", "failed")
        assert 0 <= test["score"] <= test["max_score"]
    assert results["score"] == sum(test["score"] for test in results["tests"])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the autograder is a shell script")
def test_the_autograder_gives_a_test_for_each_part():
    wrong = changed("Cover(solution.nodes)", "Cover([])")
    write({"source/skeleton.py": SKELETON, "submission/mine.py": wrong})
    Path("results").mkdir()
    script = (EXAMPLES / "gradescope" / "run_autograder").read_text()
    script = script.replace("--task", "--exhaustive 3 --task")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run(["bash", "-c", script], env={**os.environ, "PATH": path}, check=True)
    require_gradescopes_format(results := json.loads(Path("results/results.json").read_text()))
    assert [(t["score"], t["max_score"]) for t in results["tests"]] == [(2, 2), (0, 1), (1, 1)]
    assert '"problem": "vertex-cover"' in results["tests"][1]["output"]


@pytest.mark.slow
def test_gradescope_gets_results_when_no_answer_was_handed_in(gapcheck):
    write({"task.py": SKELETON, "submission/answer.pdf": ""})
    run = gapcheck("verify", "--rule", "submission", "--task", "task.py", "--gradescope", "-")
    require_gradescopes_format(run.json)
    assert (run.status, run.json["score"]) == (3, 0)
    assert "answer.pdf" in run.json["output"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--rule", "a.py", "--gradescope", "out.json"), "needs --task"),
        (("--rule", "a.py", "--feedback", "a.py"), "cannot make the folder a.py"),
        (("--rule", "b.py", "--feedback", "pages"), "cannot read b.py"),
        (("--rule", ".", "--csv", "-", "--json"), "standard output"),
        (("--from", "srob", "--to", "vpn", "--feedback", "pages"), "need --rule"),
    ],
)
def test_a_hopeless_command_is_refused_at_once(gapcheck, flags, words):
    write({"a.py": RIGHT})
    run = gapcheck("verify", *flags)
    assert run.status == 2
    assert words in run.err
