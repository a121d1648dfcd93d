"""`gapcheck paper`."""

from typing import Annotated

import typer

from certify.cli import options
from certify.cli.output import finish, show, show_json
from certify.cli.progress import progress
from reductions.files import require_writable, write_file

Claims = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[CLAIM]...",
        help="lemma-1 to lemma-12, theorem-1 to theorem-4, or hard-capacities.",
    ),
]
Deep = Annotated[bool, typer.Option("--deep", help="Search about ten times as many instances.")]
Details = Annotated[
    bool, typer.Option("--details", help="List the evidence for each claim, and every finding.")
]


def command(
    claims: Claims = None,
    details: Details = False,
    deep: Deep = False,
    seed: options.Seed = 0,
    jobs: options.JobsOrCores = None,
    html: options.Html = None,
    json: options.Json = False,
) -> None:
    """Referee the paper: a verdict on every statement, with its evidence.

    Proved means true for every input, checked means true on every input that was tried, and
    assumed means cited from other work. A claim that is named is shown in full.

    \b
    Examples:
      gapcheck paper --details
      gapcheck paper --html paper.html
      gapcheck paper lemma-5 --deep
    """
    from certify.claims.review import paper
    from certify.report.paper.details import paper_blocks
    from certify.report.paper.summary import summary_blocks

    require_writable(html)
    with progress("paper") as report:
        review = paper(
            claims or (), deep=deep, seed=seed, jobs=jobs or options.cores(), progress=report
        )
    if json:
        show_json(review.to_dict())
    elif claims or details:
        show(paper_blocks(review, in_full=bool(claims)))
    else:
        show(summary_blocks(review))
    if html is not None:
        from certify.report.paper.page import paper_page

        write_file(html, paper_page(review))
    finish(*(claim.verdict for claim in review.claims))
