"""`gapcheck verify`."""

import shlex
from json import dumps
from pathlib import Path
from typing import Annotated, Any, NamedTuple, NoReturn

import typer

from certify.cli import options
from certify.cli.failures import labelled, param_flags, saved
from certify.cli.output import deliver, finish, show, show_json, tell
from certify.cli.progress import progress
from certify.report.blocks import Block
from reductions.errors import InputError
from reductions.files import require_writable, write_file

Rule = Annotated[
    str | None,
    typer.Option(
        "--rule", metavar="MINE.py", help="Your reduction, or a folder of them. It is run as code."
    ),
]
Task = Annotated[
    str | None,
    typer.Option(
        "--task",
        metavar="SKELETON.py",
        help="An exercise's skeleton. --rule must keep its promise and have its maps.",
    ),
]
Exhaustive = Annotated[
    int | None,
    typer.Option("--exhaustive", metavar="N", help="Check every instance up to this size."),
]
Solutions = Annotated[
    int | None,
    typer.Option(
        "--solutions", metavar="N", min=1, help="Map at most this many solutions of each instance."
    ),
]
Certify = Annotated[bool, typer.Option("--certify", help="Prove and check every optimum.")]
Csv = Annotated[
    Path | None, typer.Option("--csv", metavar="OUT", help="For a folder: write the rows as CSV.")
]
Feedback = Annotated[
    Path | None,
    typer.Option("--feedback", metavar="DIR", help="Write a page for each submission here."),
]
Gradescope = Annotated[
    Path | None,
    typer.Option(
        "--gradescope", metavar="OUT", help="For one student: write Gradescope's results.json."
    ),
]


def command(
    files: options.Files = None,
    source: options.From = None,
    to: options.To = None,
    via: options.Via = None,
    rule: Rule = None,
    task: Task = None,
    random: options.Random = None,
    exhaustive: Exhaustive = None,
    solutions: Solutions = None,
    certify: Certify = False,
    param: options.Params = None,
    seed: options.Seed = 0,
    time_limit: options.TimeLimit = None,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    journal: options.Journal = None,
    save: options.Save = None,
    format: options.Format = None,
    problem: options.As = None,
    ignore_weights: options.IgnoreWeights = False,
    html: options.Html = None,
    csv: Csv = None,
    feedback: Feedback = None,
    gradescope: Gradescope = None,
    json: options.Json = False,
) -> None:
    """Check a reduction, or a chain of them, on instances.

    With no FILE, --random or --exhaustive, it tries every smallest instance, and then structured
    and random ones. --time-limit is for each optimum and for each call of your code.

    \b
    Examples:
      gapcheck verify --from set-cover --to vpn --random 20
      gapcheck verify sets.json --to srob --certify
      gapcheck verify --rule mine.py
      gapcheck verify --rule submissions/ --task skeleton.py --csv grades.csv --feedback pages
    """
    from certify.cli.inputs import load_all
    from certify.report.solving import facts
    from certify.report.verification import verification_blocks
    from certify.verify.api import verify_reduction
    from certify.verify.job import FIXABLE
    from solvers import Interrupted

    if rule is None and files and Path(files[0]).is_dir():
        rule, *files = files
    if rule is None and to is None and files and files[0].endswith((".py", ".ipynb")):
        raise InputError(f"FILE is for instances; give your reduction as --rule {files[0]}")
    inputs = load_all(files, format, problem, param, ignore_weights)
    instances, rest = inputs.instances, inputs.params
    require_writable(html, csv, gradescope, save)
    settings: dict[str, Any] = {
        **{"source": source, "target": to, "via": via, "instances": instances, "params": rest},
        **{"random": random, "exhaustive": exhaustive, "solutions": solutions, "seed": seed},
        **{"certify": certify, "ignore_weights": ignore_weights, "time_limit": time_limit},
        **{"jobs": jobs, "scheduler": scheduler, "journal": journal, "task": task},
    }
    if rule is None and (feedback or gradescope):
        raise InputError("--feedback and --gradescope are for marking, so they need --rule")
    if rule is not None and (Path(rule).is_dir() or feedback or gradescope):
        for formats in inputs.formats_in_words():
            tell(formats)
        _grade(rule, settings, _Outputs(html, csv, feedback, gradescope, json))
    if csv is not None:
        raise InputError("--csv is for a folder of submissions")
    try:
        with progress("verify") as report:
            result = verify_reduction(rule, progress=report, **settings)
    except Interrupted as stop:
        result = stop.result
    blocks = [*inputs.formats_in_words(), *verification_blocks(result)]
    data = result.to_dict() | inputs.formats_as_json()
    if (found := result.counterexample) is not None:
        flags: list[tuple[str, object]] = [("--rule", rule), ("--to", to), ("--via", via)]
        flags += [
            ("--task", task),
            ("--solutions", found.solutions),
            ("--seed", seed or None),
            ("--time-limit", time_limit),
        ]
        fixed = [key for key in FIXABLE if key in found.data]
        if again := saved(found, save, "verify", [*flags, *param_flags(rest, ["size", *fixed])]):
            blocks.append(facts(labelled(again)))
            data["counterexample"] |= again
    if json:
        show_json(data)
    else:
        if result and task is None and all(link.worth_proving for link in result.links):
            advice = _how_to_prove(rule, result.stages[0].problem, to, via)
            blocks.insert(len(verification_blocks(result)) - 1, advice)
        show(blocks)
    if html is not None:
        from certify.report.run_pages import verification_page

        write_file(html, verification_page(result))
    finish(result.verdict)


def _how_to_prove(rule: str | None, source: str, target: str | None, via: str | None) -> str:
    chain = ["--from", source, "--to", f"{target}", *(["--via", via] if via else [])]
    command = shlex.join(["gapcheck", "prove", *(chain if rule is None else ["--rule", rule])])
    return f"For a proof that covers all sizes, try: {command}"


class _Outputs(NamedTuple):
    """Where the grades are to go."""

    html: Path | None
    csv: Path | None
    feedback: Path | None
    gradescope: Path | None
    json: bool


def _grade(folder: str, settings: dict[str, Any], to: _Outputs) -> NoReturn:
    from certify.marking import table
    from certify.marking.api import grade
    from certify.marking.feedback import make_folder, write_feedback
    from certify.marking.gradescope import gradescope_results
    from certify.report.html import page
    from solvers import Interrupted

    if to.gradescope is not None and settings["task"] is None:
        raise InputError("--gradescope gives a score, so it needs --task")
    piped = [str(to.csv), str(to.gradescope)].count("-") + to.json
    if piped > 1:
        raise InputError("only one of --json, --csv - and --gradescope - can have standard output")
    if to.feedback is not None:
        make_folder(to.feedback)
    stopped = []
    try:
        with progress("submissions") as report:
            one_student = to.gradescope is not None
            grades = grade(folder, one_student=one_student, progress=report, **settings)
    except Interrupted as stop:
        grades, stopped = stop.result, ["undecided"]
    blocks: list[Block] = [table.grades_table(grades), *table.notes(grades)]
    if to.csv is not None:
        deliver(table.spreadsheet(grades).to_csv(), to.csv)
    if to.gradescope is not None and not stopped:
        deliver(dumps(gradescope_results(grades), indent=2) + "\n", to.gradescope)
    if to.json:
        show_json(grades.to_dict())
    else:
        for text in table.prints(grades) + (table.notes(grades) if piped else []):
            tell(text)
    if not piped:
        show(blocks)
    if to.html is not None:
        write_file(to.html, page("Submissions", blocks))
    if to.feedback is not None:
        write_feedback(grades, to.feedback)
    finish(*stopped, *(submission.verdict for submission in grades.submissions))
