from pathlib import Path

import pytest

from certify.marking.folder import contents, only_answer, without_an_answer
from reductions import InputError
from tests.marking.answers import RIGHT, SKELETON, notebook, write


def test_every_file_is_marked_or_named_with_a_reason():
    helpers = ["ada/lib/deep.py", "ada/lib/tools.py", "gadgets.py", "shared.py"]
    others = [".hidden.py", "ada/__init__.py", "cy.pdf", "task.py"]
    files = {
        **dict.fromkeys([*helpers, *others, "empty.py"], ""),
        "ada/answer.py": "from lib import (\n  tools,  # mine\n)\n" + RIGHT,
        "ada/lib/tools.py": "from . import deep",
        "bob.ipynb": notebook("import os, gadgets as g", RIGHT),
        "broken.PY": "from shared import x\nclass (",
        "copier.py": "import original",
        "original.py": RIGHT,
    }
    write({f"class/{name}": text for name, text in files.items()})
    Path("class/dan").mkdir()
    found = contents(Path("class"), Path("class/task.py"))
    assert sorted(found.skipped) == sorted([*helpers, *others, "dan"])
    assert sorted([*found.submissions, *helpers, *others]) == sorted(files)
    assert found.skipped["gadgets.py"] == "a helper module, which bob.ipynb imports"


def test_one_students_answer_is_found_among_other_files():
    write({"task.py": SKELETON, "s/task.py": SKELETON, "s/try.py": "1", "s/mine.py": RIGHT})
    task = Path("task.py")
    found = only_answer(contents(Path("s"), task), task)
    assert ([*found.submissions], sorted(found.skipped)) == (["mine.py"], ["task.py", "try.py"])
    write({"s/other.py": RIGHT})
    with pytest.raises(InputError, match=r"not 2: mine\.py, other\.py"):
        only_answer(contents(Path("s"), task), task)


def test_a_student_has_one_row_whatever_else_is_in_their_folder():
    files = {
        **{"ada/answer.py": RIGHT, "ada/skeleton.py": SKELETON, "ada/tests/test_it.py": "1"},
        **{"bob/skeleton.py": SKELETON, "cy/essay.pdf": "", "dan.zip": "", "syllabus.pdf": ""},
        # With two answers the folder may be a whole group, and the third file a broken one.
        **{"monday/eve.py": RIGHT, "monday/fay.py": RIGHT, "monday/gus.py": "class ("},
        **{"hal.py": "from lib import tools\n" + RIGHT, "lib/tools.py": "", "lib/notes.txt": ""},
    }
    write({"task.py": SKELETON, **{f"class/{name}": text for name, text in files.items()}})
    found = contents(Path("class"), Path("task.py"))
    assert [*found.submissions] == [
        *("ada/answer.py", "bob/skeleton.py", "hal.py"),
        *("monday/eve.py", "monday/fay.py", "monday/gus.py"),
    ]
    assert found.skipped["ada/skeleton.py"] == "a copy of the task"
    assert [*without_an_answer(found)] == ["cy", "dan.zip"]
