"""What `gapcheck paper` prints with `--details`, or for the claims that are named."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping

from certify.claims.results import Claim, Finding, FindingKind, Review
from certify.inequalities.results import Step
from certify.report.blocks import Block, Table
from certify.text import count
from reductions.formats.json_text import dumps

_LEGEND = (
    "Proved means true for every input, checked means true on the instances counted, and assumed "
    "means cited from other work. A statement is proved only if every part that it needs is. "
    "The checks beside such a proof test the code. Tightness says how near any instance came to "
    "the statement's bound: at 1 it met the bound."
)
KINDS: Mapping[FindingKind, str] = {
    "trap": "Traps for a programmer",
    "slip": "Slips of print",
    "remark": "Remarks",
}
# How a step begins that is a command.
ALONE = "Alone: "
_WIDTH = 100
# A longer instance is shown only if it is a counterexample, or in doubt.
_MOST_LINES = 40
_VERDICTS = ("proved", "checked", "assumed", "refuted", "undecided")


def _parts_of(claim: Claim) -> str:
    """The parts of the evidence, one a line."""
    return "\n".join(step.text for step in claim.steps if not step.depth)


def _tally(review: Review) -> str:
    """How many statements have each verdict."""
    counts = Counter(claim.verdict for claim in review.claims)
    listed = ", ".join(f"{n} {v}" for v in _VERDICTS for w, n in counts.items() if w == v)
    return f"{count(len(review.claims), 'statement')}: {listed}"


def wrapped(text: str, indent: int = 0, hang: int = 0) -> str:
    """A paragraph in lines that fit a terminal."""
    first, rest = " " * indent, " " * (indent + hang)
    # A command must stay on one line, to be copied.
    if text.startswith(ALONE):
        return first + text
    return textwrap.fill(
        text, _WIDTH, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def _steps(steps: Iterable[Step]) -> str:
    return "\n".join(wrapped(step.text, 2 * step.depth, 4) for step in steps)


def instance_of(witness: Mapping[str, object] | None) -> dict[str, object] | None:
    """The JSON of the instance in a witness, if it has one."""
    instance = (witness or {}).get("instance")
    return instance if isinstance(instance, dict) else None


def witness_title(claim: Claim) -> str:
    """What a claim's witness is."""
    titles = {"refuted": "The counterexample", "undecided": "The instance in doubt"}
    return titles.get(claim.verdict, "The tightest instance")


def findings_on(claim: Claim, review: Review) -> list[Finding]:
    """The findings that concern a claim, traps first."""
    return [f for kind in KINDS for f in review.findings if (f.claim, f.kind) == (claim.id, kind)]


def _claim_blocks(claim: Claim, review: Review) -> list[Block]:
    blocks: list[Block] = [
        f"{wrapped(f'{claim.title}. {claim.statement}')}\nverdict: {claim.verdict}",
        _steps(claim.steps),
    ]
    if (instance := instance_of(claim.witness)) is not None:
        text = dumps(instance).rstrip()
        if claim and text.count("\n") > _MOST_LINES:
            text = "It is too long to show here. --json has it, as the witness."
        blocks.append(f"{witness_title(claim)}:\n{text}")
    elif claim.witness:
        blocks.append("witness: " + ", ".join(f"{k} = {v}" for k, v in claim.witness.items()))
    blocks += map(_finding_block, findings_on(claim, review))
    return [*blocks, f"reproduce: {claim.command}"]


def _finding_block(finding: Finding) -> Block:
    block = f"Finding ({finding.kind}): {finding.title}\n{wrapped(finding.detail, 2)}"
    own_command = not finding.command.startswith("gapcheck paper")
    return f"{block}\n  {finding.command}" if own_command else block


def _finding_lines(review: Review) -> list[Block]:
    """One line for each finding, under the heading of its kind."""
    width = max((len(finding.claim) for finding in review.findings), default=0)
    blocks: list[Block] = []
    for kind, heading in KINDS.items():
        if lines := [f"  {f.claim:{width}}  {f.title}" for f in review.findings if f.kind == kind]:
            blocks.append("\n".join([heading, *lines]))
    return blocks


def paper_blocks(review: Review, *, in_full: bool) -> list[Block]:
    """A table of the verdicts and a list of the findings, or else each claim with all it has."""
    if in_full:
        return [block for claim in review.claims for block in _claim_blocks(claim, review)]
    rows = [
        (c.id, c.verdict, c.values.get("tightness", ""), f"{_parts_of(c)}\n$ {c.command}")
        for c in review.claims
    ]
    return [
        Table(("Claim", "Verdict", "Tightness", "Evidence"), rows),
        wrapped(_LEGEND),
        *_finding_lines(review),
        f"{_tally(review)}; {count(len(review.findings), 'finding')}, none of which overturns a "
        "theorem\nName a claim to see its evidence and its findings in full.",
    ]
