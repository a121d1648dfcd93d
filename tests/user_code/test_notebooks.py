import pytest

from certify.user_code.notebooks import forgiving, python_of
from reductions import InputError
from tests.marking.answers import notebook


def run(*cells):
    names = {}
    code = python_of(notebook(*cells).encode(), "a.ipynb").encode()
    exec(compile(forgiving(code, "a.ipynb"), "a.ipynb", "exec"), names)
    return names


def test_cells_run_in_order_without_what_only_jupyter_understands():
    names = run(
        "%pip install gapcheck\n!ls\nx = 7\nx?",
        "%%bash\nx = 0",
        "%%time\nif x:\n    !ls\ny = (x\n+ 1)",
        "z = (y\n% 5)\ndisplay(z)",
    )
    assert (names["x"], names["y"], names["z"]) == (7, 8, 3)


def test_the_students_own_checks_are_left_out():
    names = run(
        "from certify import verify_reduction as check\nimport certify",
        "result = check(\n  None)\nprint(result.verdict)\nassert certify.grade('none')",
        "def trial():\n    return check(None)\ntrial()",
        "def helper(result):\n    return result\nkept = helper(1)",
        "result = 2\nalso = result",
    )
    assert (names["kept"], names["also"]) == (1, 2)


def test_a_scratch_cell_that_fails_is_passed_over_with_a_note(capsys):
    assert run("class Mine: size = 1", "Mine.sise", "print(Mine", "kept = Mine.size")["kept"] == 1
    first, second = capsys.readouterr().out.splitlines()
    assert "passed over: AttributeError" in first
    assert second.startswith("a.ipynb, cell 4, line 1: ")
    with pytest.raises(NameError):
        run("class Mine(Missing): pass")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (notebook("x = 1", "x = 1\nclass ("), "a.ipynb, cell 3, line 2"),
        (notebook("x = '\0'"), "a.ipynb, cell 2"),
        (notebook("x = 1").replace("code", "Code"), "cell 2: 'Code' is no type of cell"),
        ('{"cells": [', "line 1: not a notebook"),
        ('{"worksheets": []}', "not a notebook"),
        ('{"cells": [{"cell_type": "code", "source": [1]}]}', "not a notebook"),
    ],
)
def test_a_broken_notebook_gets_an_error_with_the_place(text, words):
    with pytest.raises(InputError, match=words):
        python_of(text.encode(), "a.ipynb")
