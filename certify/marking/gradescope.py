"""Gradescope's results.json, as its "Autograder Specifications" define it."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from certify.marking.feedback import TITLES, fault_report, summary, unmarked_fault
from certify.marking.results import Grades, Part, plain
from certify.marking.table import notes, prints
from certify.report.html import Code, Heading
from certify.search.failure import Counterexample
from certify.text import printable


def gradescope_results(grades: Grades) -> dict[str, Any]:
    """The results of one student, with a test for each part of the score."""
    (row,) = grades.submissions
    fault = _fault(unmarked_fault(row))
    words = [f"{row.name}: {row.verdict}", summary(row), *fault, *notes(grades), *prints(grades)]
    return {
        "score": plain(row.score or Fraction(0)),
        "output": printable("\n\n".join(words)),
        # By default Gradescope reads `output` as HTML, and it holds the student's text.
        **dict.fromkeys(("output_format", "test_output_format", "test_name_format"), "text"),
        "tests": [_test(part) for part in row.parts],
    }


def _test(part: Part) -> dict[str, Any]:
    return {
        "name": TITLES[part.name],
        "score": plain(part.score),
        "max_score": plain(part.out_of),
        "status": "passed" if part.passed else "failed",
        "output": printable("\n\n".join(_fault(part.counterexample) or [part.reason])),
    }


def _fault(found: Counterexample | None) -> list[str]:
    report = [] if found is None else fault_report(found, pictures=None)
    return [part.text if isinstance(part, Code | Heading) else str(part) for part in report]
