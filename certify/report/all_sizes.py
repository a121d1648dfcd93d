"""The report on a proof for all sizes."""

from __future__ import annotations

from certify.all_sizes.results import ReductionProof, RuleProof
from certify.report.blocks import Block
from certify.report.verification import counterexample_blocks, precondition_advice
from certify.text import count


def _rule_block(rule: RuleProof) -> str:
    which = "every instance" + " that meets its precondition" * rule.has_precondition
    lines = [f"{rule.source} → {rule.target} by {rule.name} ({rule.promise})"]
    if rule.shown:
        lines += [f"For {which}:", *(f"  ✓ {words}" for words in rule.shown)]
    return "\n".join([*lines, *([f"This is {rule.note}."] if rule.note else [])])


def proof_blocks(result: ReductionProof) -> list[Block]:
    """What was proved of each rule, and the verdict."""
    if (found := result.counterexample) is not None:
        rule = result.rules[found.link]
        verdict = f"refuted: {found.kind} ({rule.name})\n{found.message}"
        return [
            f"{rule.source} → {rule.target}",
            verdict,
            *precondition_advice(found),
            *counterexample_blocks(found),
        ]
    blocks: list[Block] = [*map(_rule_block, result.rules)]
    ran = count(result.instances, "instance")
    advice = dict.fromkeys(words for rule in result.rules for words in rule.advice)
    if result.verdict == "proved":
        blocks.append("\n".join([*advice, *(f"assumes: {words}" for words in result.assumes)]))
        return [*blocks, f"proved: for all sizes; the code was also run on {ran}"]
    blocks.append(f"undecided: {result.reason}")
    tried = [f"Running the code on {ran} refuted nothing."] if result.instances else []
    return [*blocks, "\n".join([*tried, *advice])] if tried or advice else blocks
