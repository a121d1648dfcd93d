"""What `gapcheck paper` prints by default: one screen, for someone who has not read the paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from certify.claims.results import Claim, ClaimVerdict, FindingKind, PaperReview
from certify.report.blocks import Block
from certify.report.paper.details import wrapped
from certify.text import count

_INTRODUCTION = (
    "Grandoni and Rothvoß (2011) study connected facility location: the cheapest way to open some "
    "facilities, link them, and serve every client. gapcheck tried to prove each statement, and "
    "ran the algorithms on test inputs. Below, “hard” means that no fast algorithm is believed to "
    "do it."
)
_MEANINGS: Mapping[ClaimVerdict, str] = {
    "proved": "true for every input",
    "checked": "true on every input tried, which is no proof",
    "assumed": "cited from other work",
    "refuted": "false, with a counterexample",
    "undecided": "not settled",
}
_FINDINGS: Mapping[FindingKind, tuple[str, str]] = {
    "slip": ("slip", " of print"),
    "trap": ("trap", " for a programmer"),
    "remark": ("remark", ""),
}


def summary_blocks(review: PaperReview) -> list[Block]:
    """What was done, a line for each statement, what the verdicts mean, and what to type next."""
    rows = [(c.id, _verdict(c), review.gists[c.id]) for c in review.claims]
    first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
    table = "\n".join(f"{a:{first}}  {b:{second}}  {gist}" for a, b, gist in rows)
    legend = f"{verdicts_counted(review)} A * marks one that rests on assumptions."
    return [
        wrapped(_INTRODUCTION),
        table,
        f"{wrapped(legend)}\n{wrapped(findings_counted(review))}",
        _next_steps(review),
    ]


def _verdict(claim: Claim) -> str:
    words: str = claim.verdict
    if claim.verdict == "checked" and "instances" in claim.values:
        words += f" on {count(int(claim.values['instances']), 'input')}"
    return words + "*" * (claim.verdict in ("proved", "checked") and bool(claim.assumes))


def verdicts_counted(review: PaperReview) -> str:
    """How many statements have each verdict, and what it means."""
    counts = Counter(claim.verdict for claim in review.claims)
    listed = ", ".join(f"{counts[v]} {v} ({words})" for v, words in _MEANINGS.items() if counts[v])
    return f"{count(len(review.claims), 'statement')}: {listed}."


def findings_counted(review: PaperReview) -> str:
    """How many findings there are of each kind."""
    counts = Counter(finding.kind for finding in review.findings)
    slips, traps, remarks = (count(counts[k], noun) + rest for k, (noun, rest) in _FINDINGS.items())
    return f"Found: {slips}, {traps} and {remarks}. None of them overturns a theorem."


def _next_steps(review: PaperReview) -> str:
    """The claim to look at is one that failed, or else the first."""
    claim = next((claim for claim in review.claims if not claim), review.claims[0])
    options = claim.command.split(claim.id)[1]
    steps = {
        claim.command: "one statement, with its evidence and assumptions",
        f"gapcheck paper --details{options}": "the evidence for all of them, and what was found",
        f"gapcheck paper --html paper.html{options}": "the same as a web page, with pictures",
    }
    width = max(map(len, steps))
    lines = (f"{command:{width}}  # {shows}" for command, shows in steps.items())
    return "Next: " + "\n      ".join(lines)
