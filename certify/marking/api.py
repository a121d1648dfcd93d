"""`grade`: mark each submission in a folder."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from certify.marking.folder import contents, helpers_of, only_answer, without_an_answer
from certify.marking.marker import Marker
from certify.marking.results import Grades, Status, Submission
from certify.search.driver import Progress
from certify.search.instance_sources import labelled
from certify.user_code.loading import CodeFile
from reductions.errors import InputError
from solvers.result import Interrupted


def grade(
    folder: str | os.PathLike[str],
    *,
    one_student: bool = False,
    progress: Progress | None = None,
    **options: Any,
) -> Grades:
    """Mark every rule in a folder, such as a class's homework. Each file is run as code.

    Each rule is checked on instances, and if it holds, a proof for all sizes is tried. With a
    `task` it also gets a score, whose parts the task's attribute `points` can weigh.

    Args:
        folder: Each .py file and each notebook in and below it is one submission, except for the
            helper modules that they import, and for scripts beside a student's answer. A single
            file may be given too.
        one_student: Whether the folder is one student's work. There is then exactly one row, and
            it says so if the folder has no answer or several.
        progress: A function that is told how many files are done, and of how many.
        options: Any keyword of `verify_reduction` but `journal`. With `task`, every submission is
            held to the promise of one skeleton.

    Returns:
        The grades. Each of their `submissions` has a `name`, a `verdict`, a `status`, and either a
        `result`, which is a `Verification`, or the `error` that kept the file from being checked.
        Its `score` is the sum of its `parts`, `proved` says whether it was proved for all sizes,
        and `printed` is what it printed. `skipped` says why each other file was not marked.

    Example:
        >>> from pathlib import Path
        >>> from certify import grade
        >>> Path("class").mkdir()
        >>> _ = Path("class/ada.py").write_text("build = None")
        >>> [(row.name, row.verdict, str(row.status)) for row in grade("class").submissions]
        [('ada.py', 'undecided', 'does not load')]
    """
    if options.get("journal") is not None:
        raise InputError("a journal follows one rule, so it cannot go with a folder of them")
    if options.get("instances") is not None:
        # Every check reads them again, which an iterator would not allow.
        options["instances"] = labelled(options["instances"])
    marker, given = Marker(options), options.get("task")
    task = Path(CodeFile.read(given).path) if isinstance(given, str | os.PathLike) else None
    found = contents(Path(folder), task)
    try:
        if not found.submissions:
            others = "".join(f"\nskipped {name}: {why}" for name, why in found.skipped.items())
            raise InputError(f"{folder} holds no .py file or notebook to mark{others}")
        found = only_answer(found, task) if one_student else found
    except InputError as error:
        if not one_student:
            raise
        return Grades((marker.unmarked(Path(folder).name, Status.NOT_CHECKED, str(error)),))
    rows: list[Submission] = []
    try:
        for name, path in found.submissions.items():
            helpers = helpers_of(name, found, Path(folder))
            rows.append(replace(marker.mark(name, path), helpers=helpers))
            if progress is not None:
                progress(len(rows), len(found.submissions))
    except KeyboardInterrupt:
        left = dict.fromkeys([*found.submissions][len(rows) :], "the marking was interrupted")
        raise Interrupted(Grades(tuple(rows), left | found.skipped)) from None
    for name, why in ({} if one_student else without_an_answer(found)).items():
        rows.append(marker.unmarked(name, Status.NOT_CHECKED, why))
    return Grades(tuple(sorted(rows, key=lambda row: Path(row.name))), found.skipped)
