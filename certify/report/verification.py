"""Reports on `verify`: the chain's table, a counterexample, and a folder's grades."""

from __future__ import annotations

from collections.abc import Callable

from certify.report.blocks import Block, Table
from certify.report.solving import brief, facts
from certify.search.failure import Counterexample
from certify.text import count, exact
from certify.verify.counts import Fate
from certify.verify.results import LinkReport, StageReport, Verification
from reductions.formats.json_text import dumps
from reductions.generators.instance_data import Data

_SKIPPED = {
    Fate.INFEASIBLE.value: "with no solution",
    Fate.INAPPLICABLE.value: "outside a precondition",
    Fate.EMPTY_CLAUSE.value: "with an empty clause, on which the rule raises an exception",
    Fate.TOO_MANY_CANDIDATES.value: "with too many candidates to enumerate",
}
# What a rule is often not meant for: its sign in an instance's JSON, and the test that bars it.
_UNINTENDED: dict[str, tuple[Callable[[Data], bool], str]] = {
    "weights": (lambda data: "weights" in data, "not instance.weighted"),
    "self-loops": (
        lambda data: any(edge[0] == edge[1] for edge in data.get("edges", ())),
        "all(edge[0] != edge[1] for edge in instance.edges)",
    ),
    "empty clauses": (lambda data: [] in data.get("clauses", ()), "all(instance.clauses)"),
}
_MOST_LINES = 40


def _engines(stage: StageReport, single: bool) -> str:
    lines = []
    for key, amount in stage.engines.items():
        method, basis = key.split("/")
        words = method if basis == "enumeration" else f"{method}, {basis}"
        lines.append(words if single else f"{words}: {amount:,}")
    return "\n".join(lines)


def _optimum(stage: StageReport) -> str:
    if stage.cost is not None and not any(key.endswith("/feasible") for key in stage.engines):
        return exact(stage.cost).replace(" ", "\n", 1)
    if stage.cost is not None and stage.lower_bound not in (None, stage.cost):
        return f"from {stage.lower_bound}\nto {stage.cost}"
    return "none" if any(key.endswith("/infeasible") for key in stage.engines) else "unknown"


def _checked(link: LinkReport, single: bool) -> str:
    if single:
        lines = [link.promise if link.optima else "optima not compared"]
        lines += [f"case {case}" for case, amount in link.cases.items() if amount]
    else:
        lines = [f"{link.promise}: {link.optima:,}"]
    for way, amount in (("forward", link.forward), ("back", link.backward)):
        lines.append(f"no map {way}" if amount is None else f"{count(amount, 'solution')} {way}")
    if link.all_backward:
        lines[-1] += (
            " (all there are)"
            if single
            else f"\n(all there are, on {count(link.all_backward, 'instance')})"
        )
    return "\n".join(lines)


def _chain_table(result: Verification) -> Table:
    single = result.stages[0].size is not None
    rows = []
    for stage, link in zip(result.stages, (None, *result.links), strict=True):
        about = [(stage.size or "").replace(", ", "\n"), _optimum(stage)] if single else []
        how = ["", ""] if link is None else [link.name, _checked(link, single)]
        rows.append([stage.problem, *about, _engines(stage, single), *how])
    about = ["Size", "Optimum"] if single else []
    return Table(["Problem", *about, "Engine", "Built by", "Checked"], rows)


def _cases_table(result: Verification) -> Table:
    rows = [
        (link.name, case, f"{amount:,}" if amount else "0 (never reached)")
        for link in result.links
        for case, amount in link.cases.items()
    ]
    return Table(("Rule", "Case of the proof", "Instances"), rows)


def listing(data: Data) -> str:
    """JSON for people to read, cut short if it is long."""
    lines = dumps(data).splitlines()
    cut = [f"  … and {len(lines) - _MOST_LINES:,} more lines"] if len(lines) > _MOST_LINES else []
    return "\n".join([*lines[:_MOST_LINES], *cut])


def counterexample_blocks(found: Counterexample) -> list[Block]:
    """The instance, what was built from it, and the solutions that a map went wrong on."""
    blocks: list[Block] = [listing(found.data)]
    if found.target is not None:
        blocks.append(f"The target that was built:\n{listing(found.target)}")
    given = [("given", found.solution), ("returned", found.mapped)]
    if shown := [(label, brief(value)) for label, value in given if value is not None]:
        blocks.append(facts(shown))
    if found.unshrunk is not None:
        blocks.append(f"The instance before it was shrunk:\n{listing(found.unshrunk)}")
    return blocks


def precondition_advice(found: Counterexample) -> list[str]:
    """Advice for a counterexample with a feature that the rule may not be meant for."""
    return [
        f"A rule that is not meant for {what} can say so in a precondition:\n"
        f"    def precondition(self, instance):\n        return {test}"
        for what, (has, test) in _UNINTENDED.items()
        if has(found.data)
    ][:1]


def _refutation_blocks(result: Verification, found: Counterexample) -> list[Block]:
    rule = ".".join(filter(None, (result.links[found.link].name, found.map)))
    where = f"{rule}, after {count(result.instances, 'instance')}"
    blocks: list[Block] = [f"{result.verdict}: {found.kind} ({where})\n{found.message}"]
    if result.reason and not result.reason.startswith(found.message):
        blocks.append(result.reason)
    if found.kind == "timeout":
        blocks.append("If the code is only slow, --time-limit allows it more.")
    else:
        blocks += precondition_advice(found)
    return blocks + counterexample_blocks(found)


def _extent(result: Verification) -> list[str]:
    """What the count of instances does not tell."""
    if result.distinct is None or result.rejected is None:
        return ["a version 1 journal does not record repeats, rejected draws or assumptions"]
    parts = [
        f"{result.distinct:,} distinct",
        f"{count(result.rejected, 'draw')} rejected by a precondition",
    ]
    if result.large:
        parts.append(f"{result.large:,} large ones built in time, and not solved")
    return parts


def _skipped(result: Verification) -> list[str]:
    skipped = [f"{n:,} {_SKIPPED[why]}" for why, n in result.skipped.items() if n]
    return [f"skipped {' and '.join(skipped)}"] if skipped else []


def _assumed(result: Verification) -> list[str]:
    return [f"assumed on {count(n, 'instance')}: {what}" for what, n in result.assumes.items()]


def coverage(result: Verification) -> list[str]:
    """How much the instances tested, in phrases."""
    return [*_extent(result), *_skipped(result), *_assumed(result)]


def verification_blocks(result: Verification) -> list[Block]:
    """What was checked, and the verdict."""
    chain = " → ".join(stage.problem for stage in result.stages)
    blocks: list[Block] = [f"{chain}, on {result.searched}"]
    if result.counterexample is not None:
        return blocks + _refutation_blocks(result, result.counterexample)
    blocks.append(_chain_table(result))
    single = result.stages[0].size is not None
    if not single and (cases := _cases_table(result)).rows:
        blocks.append(cases)
    if not single and (extent := _extent(result)):
        blocks.append(f"instances: {'; '.join(extent)}")
    blocks += _assumed(result)
    checked = "; ".join([count(result.instances, "instance"), *_skipped(result)])
    if result.verdict == "holds":
        return [*blocks, f"holds: checked on {checked}"]
    blocks.append(f"undecided: {result.reason}\nNo fault was found in {checked}.")
    if "time limit" in (result.reason or ""):
        blocks.append("Allow more with --time-limit, or try small instances with --exhaustive N.")
    return blocks


def failure_text(result: Verification) -> str:
    """The report without its tables, for an assertion."""
    return "\n\n".join(block for block in verification_blocks(result) if isinstance(block, str))
