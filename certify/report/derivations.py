"""Proofs of inequalities and of the paper's constants, as text and as LaTeX."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping, Sequence
from fractions import Fraction

from certify.claims.results import Claim, Finding, Review
from certify.inequalities.results import Decision, Optimum, Step
from certify.inequalities.symbolic.expressions import num
from certify.inequalities.symbolic.printing import escaped, text
from certify.report.blocks import Block, Table

_FIGURES = ("published", "claimed", "reached", "best", "margin")
_DEEPEST_INDENT = 12
_OUTLINE_STEPS = 20
_LONGEST_NUMBER = 20


def step_lines(steps: Sequence[Step]) -> str:
    """An argument, one indented line to a step."""
    return "\n".join(f"  {step}" for step in steps)


def _point(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name} = {_shortened(str(value))}" for name, value in values.items())


def _shortened(value: str) -> str:
    """A long number as the steps write it, such as 10^100."""
    is_long = len(value) > _LONGEST_NUMBER and re.fullmatch(r"-?\d+(/\d+)?", value)
    return text(num(Fraction(value))) if is_long else value


def outline(steps: Sequence[Step], flag: str = "--all-steps") -> tuple[Step, ...]:
    """The top levels of an argument, as many as fit a short page, and how much is left out."""
    levels = [
        [step for step in steps if step.depth <= deepest] for deepest in range(_OUTLINE_STEPS)
    ]
    kept = max(
        (level for level in levels if len(level) <= _OUTLINE_STEPS), key=len, default=levels[0]
    )
    if len(kept) == len(steps):
        return tuple(steps)
    left_out = len(steps) - len(kept)
    return (*kept, Step(f"Finer steps left out: {left_out:,}. Pass {flag} to see them."))


def fitted(blocks: Sequence[Block], width: int) -> list[Block]:
    """The report with long lines broken at spaces, and continued further in."""

    def broken(line: str) -> str:
        margin = " " * min(len(line) - len(line.lstrip()) + 4, width // 2)
        return textwrap.fill(
            line, width, subsequent_indent=margin, break_long_words=False, break_on_hyphens=False
        )

    return [
        "\n".join(map(broken, block.splitlines())) if isinstance(block, str) else block
        for block in blocks
    ]


def decision_report(decision: Decision, *, all_steps: bool = False) -> list[Block]:
    head = f"{decision.verdict}: {decision.statement.text}"
    if decision.verdict == "proved":
        return [head, step_lines(decision.steps if all_steps else outline(decision.steps))]
    witness = f"\nwitness: {_point(decision.witness)}" if decision.witness else ""
    return [head, decision.evidence + witness]


def optimum_report(optimum: Optimum) -> list[Block]:
    blocks: list[Block] = [f"{optimum.statement.text}\n{optimum.verdict}: {optimum.evidence}"]
    if optimum.parameters:
        rows = [(name, text(num(value))) for name, value in optimum.parameters.items()]
        blocks.append(Table(("parameter", "value"), rows))
    blocks += [f"{label}: {line.text}" for label, line in _refinement(optimum)]
    return [*blocks, step_lines(outline(optimum.steps, "--json"))] if optimum.steps else blocks


def _refinement(optimum: Optimum) -> list[tuple[str, Step]]:
    """The formula for the optimum, or its further digits, with the word that says which."""
    labelled = (("exact", optimum.exact), ("numerical", optimum.numerical))
    return [(label, found.evidence) for label, found in labelled if found]


def claim_report(claim: Claim) -> list[Block]:
    """One claim in full."""
    lines = [f"{claim.title}. {claim.statement}", f"{claim.verdict}: {claim.evidence}"]
    lines += [f"witness: {_point(claim.witness)}"] if claim.witness else []
    lines += [f"assumes: {'; '.join(claim.assumes)}"] if claim.assumes else []
    return ["\n".join(lines), step_lines(claim.steps)] if claim.steps else ["\n".join(lines)]


def finding_report(finding: Finding) -> Block:
    return f"Finding: {finding.title}. {finding.detail}"


def constants_table(review: Review) -> Table:
    """The published constants beside what the arguments give."""
    changed = any(c.values["claimed"] != c.values["published"] for c in review.claims)
    figures = [name for name in _FIGURES if changed or name != "claimed"]
    rows = [
        (
            claim.id,
            claim.verdict,
            *(claim.values.get(name, "") for name in figures),
            _point({name: value for name, value in claim.values.items() if name not in _FIGURES}),
        )
        for claim in review.claims
    ]
    return Table(("claim", "verdict", *figures, "parameters"), rows)


def constants_report(review: Review) -> list[Block]:
    return [
        *(block for claim in review.claims for block in claim_report(claim)),
        *map(finding_report, review.findings),
        constants_table(review),
    ]


def _paragraph(head: str, body: str, steps: Sequence[Step]) -> str:
    # LaTeX's lists nest only four deep, so depth is shown by the margin.
    lines = [rf"\noindent\textbf{{{escaped(head)}.}} {body}\par"]
    for step in steps:
        margin = min(step.depth, _DEEPEST_INDENT) + 1
        lines.append(rf"{{\leftskip={margin}em\noindent {step.latex or escaped(step.text)}\par}}")
    return "\n".join(lines) + "\n"


def decision_latex(decision: Decision, *, all_steps: bool = False) -> str:
    """A fragment for the body of a LaTeX document. It needs no package."""
    steps = (decision.steps if all_steps else outline(decision.steps)) or (Step(decision.evidence),)
    return _paragraph(decision.verdict.capitalize(), decision.statement.latex + ".", steps)


def optimum_latex(optimum: Optimum) -> str:
    body = f"{optimum.statement.latex}. {escaped(optimum.evidence)}"
    body += "".join(f" {label.capitalize()}: {line.latex}" for label, line in _refinement(optimum))
    return _paragraph(optimum.verdict.capitalize(), body, optimum.steps)


def constants_latex(review: Review) -> str:
    return "\n\\medskip\n".join(
        _paragraph(
            f"{claim.title} ({claim.verdict})",
            escaped(f"{claim.statement} Assumed: {'; '.join(claim.assumes)}."),
            (*claim.steps, Step(claim.evidence)),
        )
        for claim in review.claims
    )
