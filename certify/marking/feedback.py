"""A page for each student: the marks, the counterexample with its picture, and the code."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, count
from pathlib import Path, PurePosixPath

from certify.marking.results import Grades, Status, Submission, plain
from certify.marking.table import score_in_words
from certify.report.blocks import Table
from certify.report.html import Code, Figure, Heading, Part, page
from certify.report.run_pages import side_figure
from certify.report.verification import listing
from certify.search.failure import Counterexample
from certify.text import count as counted
from certify.verify.results import Verification
from reductions.errors import InputError
from reductions.files import write_file

TITLES = {
    "build": "The construction (build)",
    "forward": "The map forward",
    "backward": "The map back",
    "proof": "A proof for all sizes",
}
_NO_SOLUTION = "gave something that is not a solution."
_MEANINGS = {
    "malformed-target": "build did not return a valid instance of the target problem.",
    "size-exceeded": "The instance that build made is larger than is allowed.",
    "optimum-not-preserved": "The two instances' optima are not related as promised.",
    "completeness-broken": "A yes instance must become a yes instance, and here it does not.",
    "soundness-broken": "A no instance must become a no instance, and here it does not.",
    "forward-infeasible": f"The map forward {_NO_SOLUTION}",
    "backward-infeasible": f"The map back {_NO_SOLUTION}",
    "exception": "Your code raised an exception.",
    "timeout": "Your code gave no answer within the time limit.",
    "crash": "Python ended while your code was running.",
}
_WORSE = "The map gave a solution that is not as good as promised."
_STOPPED = {
    Status.DOES_NOT_LOAD: "Your file does not load, so nothing in it could be checked.",
    Status.TIMED_OUT: "Your file did not finish loading in time, so nothing could be checked.",
    Status.INCOMPLETE: "Your rule lacks a method that the task asks for.",
    Status.NOT_CHECKED: "Your work could not be checked.",
}
_MOST_LINES, _LONGEST_NAME = 1000, 50
_SOLVE_SECONDS = 5.0


def summary(row: Submission) -> str:
    """The outcome, in words for the student."""
    if row.not_own_work is not None:
        return f"This does not count as your own reduction: {row.not_own_work}."
    if row.result is None:
        return f"{_STOPPED[row.status]}\n{row.error}"
    if row.proved:
        return "Your rule is right: it was proved for instances of every size."
    if row.result:
        return f"No fault was found in your rule on {counted(row.result.instances, 'instance')}."
    if row.verdict == "refuted":
        return "Your rule goes wrong on an instance, which is shown below."
    return f"Your rule was shown to be neither right nor wrong: {row.result.reason}"


def _meaning(found: Counterexample) -> str:
    # Under a gap, a map's poor answer has the kind of a broken gap.
    poor = found.solution is not None and found.kind.endswith(("-broken", "-dearer"))
    return _WORSE if poor else _MEANINGS[found.kind]


def fault_report(found: Counterexample, pictures: Mapping[str, str] | None) -> list[Part]:
    """The fault, and all that is needed to work it through by hand.

    `pictures` are those of the submission, or None for a report in plain text.
    """
    report: list[Part] = [f"{_meaning(found)}\nIn detail: {found.message}"]
    sides = (("The instance", found.data), ("What your rule built from it", found.target))
    for is_target, (title, data) in enumerate(sides):
        if data is None:
            continue
        figure: list[Part] = []
        if pictures and str(data) in pictures:
            figure = [Figure(pictures[str(data)], f"The {'target' if is_target else 'source'}.")]
        elif pictures is not None:
            figure = side_figure(found, target=bool(is_target), seconds=_SOLVE_SECONDS)
        report += [Heading(title, 3), *figure, Code(listing(data))]
    for title, data in (("Your map was given", found.solution), ("It returned", found.mapped)):
        if data is not None:
            report += [Heading(title, 3), Code(listing(data))]
    return report


def _checked(result: Verification) -> str:
    words = f"Your rule was checked on {counted(result.instances, 'instance')}."
    words += f" They were taken from {result.searched}."
    if left_out := sum(result.skipped.values()):
        words += f" The task does not cover {left_out:,} of those, so they were left out."
    return words


def unmarked_fault(row: Submission) -> Counterexample | None:
    """A fault that no part of the score shows, such as one in a map that was not asked for."""
    found = None if row.result is None else row.result.counterexample
    return None if any(part.counterexample == found for part in row.parts) else found


def _faults(row: Submission) -> Iterator[Part]:
    for part in row.parts:
        if part.counterexample is not None:
            yield Heading(f"{TITLES[part.name]}: what went wrong")
            yield from fault_report(part.counterexample, row.pictures)
    if (found := unmarked_fault(row)) is not None:
        yield Heading("What went wrong")
        yield from fault_report(found, row.pictures)


def _proof(row: Submission) -> list[Part]:
    if (proof := row.proof) is None:
        return []
    if proof.reason is not None:
        words = "No proof was found. That does not mean that your rule is wrong."
        return [Heading("All sizes"), words, Code(proof.reason), *proof.advice]
    shown = "\n".join(f"• {words}" for words in proof.shown)
    assumed = [f"The proof assumes that {words}." for words in proof.assumes]
    return [Heading("All sizes"), f"For every instance, this was proved:\n{shown}", *assumed]


def _numbered(code: str) -> str:
    lines = code.rstrip().split("\n")
    cut = [f"… and {len(lines) - _MOST_LINES:,} more lines"] * (len(lines) > _MOST_LINES)
    shown = enumerate(lines[:_MOST_LINES], 1)
    return "\n".join([*(f"{n:3}  {line.expandtabs(4).rstrip()}" for n, line in shown), *cut])


def feedback_page(row: Submission) -> str:
    """It names no other student's marks, so it can be handed over as it is."""
    facts = {"Verdict": row.verdict, "Score": score_in_words(row)}
    facts["Proved"] = "yes" if row.proved else "no"
    facts = {label: value for label, value in facts.items() if value}
    parts: list[Part] = [Table([*facts], [[*facts.values()]]), summary(row)]
    if row.parts:
        marks = [
            (TITLES[part.name], f"{plain(part.score)} of {plain(part.out_of)}", part.reason)
            for part in row.parts
        ]
        parts += [Heading("Marks"), Table(("Part", "Points", "Why"), marks)]
    parts += _faults(row)
    if row.result:
        parts += [Heading("What was checked"), _checked(row.result)]
    parts += _proof(row)
    if row.printed:
        parts += [Heading("What your code printed"), Code(row.printed)]
    if row.code.strip():
        parts += [Heading("Your code"), Code(_numbered(row.code))]
    for name, code in row.helpers.items():
        parts += [Heading(PurePosixPath(name).name, 3), Code(_numbered(code))]
    path = PurePosixPath(row.name)
    handed_in = [f"Handed in as {row.name}"] if len(path.parts) > 1 else []
    return page(f"Feedback on {path.name}", [*handed_in, *parts])


def page_names(submissions: Iterable[str]) -> list[str]:
    """A plain file name for each, and no two alike, even where case does not count."""
    names: dict[str, str] = {}
    for submission in submissions:
        stem = re.sub(r"[^\w-]+", "-", str(PurePosixPath(submission).with_suffix("")))
        stem = stem.strip("-")[:_LONGEST_NAME] or "submission"
        choices = chain([f"{stem}.html"], (f"{stem}-{n}.html" for n in count(2)))
        name = next(choice for choice in choices if choice.casefold() not in names)
        names[name.casefold()] = name
    return [*names.values()]


def make_folder(folder: Path) -> None:
    """Make the pages' folder, so that a hopeless one is refused before the marking starts."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def write_feedback(grades: Grades, folder: Path) -> None:
    """One page for each submission, directly in the folder."""
    names = page_names(row.name for row in grades.submissions)
    for row, name in zip(grades.submissions, names, strict=True):
        # A link that came with the submissions must not lead the page elsewhere.
        if (path := folder / name).is_symlink():
            path.unlink()
        write_file(path, feedback_page(row))
