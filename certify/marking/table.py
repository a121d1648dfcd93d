"""The grades as a table: in short for a terminal or a page, and in full for a spreadsheet."""

from __future__ import annotations

from certify.marking.folder import student_of
from certify.marking.results import Grades, Status, Submission, plain
from certify.report.blocks import Table
from certify.report.verification import coverage


def score_in_words(row: Submission) -> str:
    """Such as "3 of 4", or nothing without a task."""
    if row.score is None or row.out_of is None:
        return ""
    return f"{plain(row.score)} of {plain(row.out_of)}"


def _kind(row: Submission) -> str:
    if row.result is None:
        return "timeout" if row.status is Status.TIMED_OUT else "error"
    return row.result.counterexample.kind if row.result.counterexample else ""


def _details(row: Submission) -> str:
    if row.not_own_work is not None:
        return row.not_own_work
    if (result := row.result) is None:
        return row.error or ""
    if result.counterexample is not None:
        return result.counterexample.message
    # A weak promise or a narrow precondition is an easy way to hold, so the row shows both.
    link = result.links[0]
    maps = [way for way in ("forward", "backward") if getattr(link, way) is not None]
    chain = " → ".join(stage.problem for stage in result.stages)
    stated = [chain, link.promise, f"maps: {', '.join(maps) or 'none'}"]
    return "; ".join([*([result.reason] if result.reason else stated), *coverage(result)])


def _instances(row: Submission) -> str:
    return str(0 if row.result is None else row.result.instances)


def _proved(row: Submission) -> str:
    return "yes" if row.proved else "no"


def spreadsheet(grades: Grades) -> Table:
    """Each number has a column of its own. The first five columns never move."""
    parts = [part.name.capitalize() for row in grades.submissions[:1] for part in row.parts]
    headers = ["File", "Verdict", "Kind", "Instances", "Details"]
    headers += ["Status", "Proved", "Score", "Out of", *parts, "Student"]
    rows = []
    for row in grades.submissions:
        points = (row.score, row.out_of, *(part.score for part in row.parts))
        cells = [row.name, row.verdict, _kind(row), _instances(row), _details(row)]
        cells += [row.status.value, _proved(row)]
        cells += ["" if x is None else str(plain(x)) for x in points]
        rows.append([*cells, student_of(row.name)])
    return Table(headers, rows)


def _usual_details(grades: Grades) -> str | None:
    """What the rows of all the rules that hold would repeat, if there are several."""
    details = [_details(row) for row in grades.submissions if row.result and not row.not_own_work]
    return details[0] if len(details) > 1 and len(set(details)) == 1 else None


def grades_table(grades: Grades) -> Table:
    """One row for each submission."""
    rows, usual = [], _usual_details(grades)
    for row in grades.submissions:
        kind = _kind(row) if row.status is Status.CHECKED else row.status.value
        earned = [part.name for part in row.parts if part.score]
        partly = f"\n({', '.join(earned)})" if earned and row.score != row.out_of else ""
        score = score_in_words(row) + partly
        rows.append([row.name, row.verdict, kind, score, _proved(row), _instances(row)])
        details = _details(row)
        rows[-1].append("" if details == usual else details)
    return Table(("File", "Verdict", "Kind", "Score", "Proved", "Instances", "Details"), rows)


def notes(grades: Grades) -> list[str]:
    """What the teacher must know beside the rows."""
    skipped = "\n".join(f"skipped {name}: {why}" for name, why in grades.skipped.items())
    usual = _usual_details(grades)
    blocks = [*filter(None, (usual and f"For each rule that holds: {usual}", skipped))]
    if any(row.score is None for row in grades.submissions):
        blocks.append("There is no score without --task, since each file chose its own promise.")
    return blocks


def prints(grades: Grades) -> list[str]:
    """What each submission printed, under its name. The margin keeps it from passing for ours."""
    return [
        "\n".join([f"{row.name} printed:", *(f"  | {line}" for line in row.printed.splitlines())])
        for row in grades.submissions
        if row.printed
    ]
