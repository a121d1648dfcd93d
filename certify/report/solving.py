"""Reports on one instance: a solve, a checked proof, a priced solution."""

from __future__ import annotations

import json
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from certify.report.blocks import Block, Table
from certify.text import exact
from reductions.problems.common.base import Problem, describe_size
from reductions.problems.definitions.problem import asks_yes_or_no
from solvers.result import Result

if TYPE_CHECKING:
    from certify.proofs.checker import ProofCheck
    from certify.proofs.pricing import Pricing

_BASES = {
    "enumeration": ", by enumeration",
    "solver's word": ", by the solver's word",
    "exact bound": ", by a bound evaluated exactly",
    "solver's word after presolve": ", by the solver's word after presolve",
    "exact bound after presolve": ", by a bound evaluated exactly after presolve",
    "checked proof": ", with a checked proof",
}
_MOST_ITEMS = 40


def brief(value: Any, sign: str = ": ") -> str:
    """A JSON value in a line or two: an edge as a–b, a map as a → b, and a long list cut short."""
    if isinstance(value, dict):
        items = [f"{key}{sign}{brief(item, ' → ')}" for key, item in value.items()]
    elif isinstance(value, list):
        items = ["–".join(map(str, x)) if isinstance(x, list) else brief(x) for x in value]
    else:
        return value if isinstance(value, str) else json.dumps(value)
    more = [f"and {len(items) - _MOST_ITEMS:,} more"] if len(items) > _MOST_ITEMS else []
    return ", ".join([*items[:_MOST_ITEMS], *more]) or "none"


def facts(rows: list[tuple[str, str]]) -> str:
    """Labels and values, one to a line."""
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:<{width}}  {value}".replace("\n", "\\n") for label, value in rows)


def _described(instance: Problem[Any]) -> str:
    """Its size, and the values that `--as` may have chosen."""
    chosen = [
        f"{key} = {getattr(instance, key)}"
        for key in ("root", "M", "k", "colours")
        if isinstance(getattr(instance, key, None), str | int | Fraction)
    ]
    return "; ".join([f"{instance.name}: {describe_size(instance)}", *chosen])


def result_blocks(
    result: Result,
    instance: Problem[Any] | None = None,
    steps: bool = False,
    format: str | None = None,
) -> list[Block]:
    """A solve: how it stands, the solution and, if asked, the algorithm's steps.

    `format` is the one that the instance's file was read in.
    """
    rows = [] if instance is None else [("instance", _described(instance))]
    rows += [] if format is None else [("format", format)]
    status = result.status + _BASES.get(result.basis or "", "")
    rows += [("status", status), ("method", result.method)]
    if instance is not None and asks_yes_or_no(type(instance)) and result.status != "unknown":
        rows.append(("answer", "no" if result.solution is None else "yes"))
    if result.cost is not None:
        rows.append(("cost", exact(result.cost)))
    for label, bound in (("lower bound", result.lower_bound), ("upper bound", result.upper_bound)):
        if bound is not None and bound != result.cost:
            rows.append((label, exact(bound)))
    if result.guarantee is not None and (result.guarantee != 1 or result.status != "optimal"):
        how = " in expectation" if result.in_expectation else ""
        rows.append(("guarantee", f"{exact(result.guarantee).split(' = ')[-1]}{how}"))
    if result.note:
        rows.append(("note", result.note))
    rows += [("assumes", statement) for statement in result.assumes]
    solution = result.to_dict()["solution"]
    if solution is not None:
        parts = solution if isinstance(solution, dict) else {"solution": repr(solution)}
        rows += [(key, brief(value)) for key, value in parts.items()]
    lines = [
        (step.title if position == 0 else "", name, brief(value))
        for step in result.steps
        for position, (name, value) in enumerate(step.values.items())
    ]
    return [
        facts(rows),
        *([Table(("Step", "Quantity", "Value"), lines)] if steps and lines else []),
    ]


def check_blocks(checked: ProofCheck) -> list[Block]:
    """What an accepted proof establishes, or why it was rejected."""
    if checked.instance is None:
        return [f"rejected: {checked.reason}"]
    which = (
        f"the {checked.instance.name} instance in this proof ({describe_size(checked.instance)})"
    )
    if checked.cost is None:
        return [f"accepted: {which} has no solution: {checked.reason}"]
    if asks_yes_or_no(type(checked.instance)):
        return [f"accepted: {which} has a solution, so the answer is yes"]
    return [
        f"accepted: {which} has optimum {exact(checked.cost)}, by {checked.reason}",
        *(f"assumes: {statement}" for statement in checked.assumes),
    ]


def pricing_blocks(pricing: Pricing) -> list[Block]:
    """The solution and its images."""
    rows = [
        (
            stage.problem,
            f"not feasible: {stage.note}" if stage.cost is None else exact(stage.cost),
            "" if stage.solution is None else brief(stage.solution.to_dict()),
        )
        for stage in pricing.stages
    ]
    return [Table(("Problem", "Cost", "Solution"), rows)]
