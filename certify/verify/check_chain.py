"""Checking a chain of reductions on one instance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from certify.runs.watchdog import WATCHDOG
from certify.search.failure import Failure
from certify.search.instance_sources import Draw
from certify.search.options import Options
from certify.search.stage import LargeStage, Stage, Undecided
from certify.user_code.guard import Failed
from certify.user_code.serialization import solution_data, to_data
from certify.user_code.tracebacks import explain, passes_through_users_code
from certify.verify.check_rule import K, RuleCheck, StatedRule
from certify.verify.counts import Counts, Fate
from reductions.errors import GapcheckError, InputError, LimitError
from reductions.problems.common.base import candidate_bits, why_infeasible
from solvers import methods
from solvers.search import Search

_MOST_CANDIDATES = 20_000
# A rule may solve a gadget of constant size.
_GADGET_BITS = 20


@dataclass
class Outcome:
    """What came of one instance."""

    fate: Fate
    stages: list[Stage] = field(default_factory=list)
    counts: Counts = field(default_factory=Counts)
    reason: str | None = None
    """Why the instance was skipped, or why it is undecided."""
    failure: Failure | None = None


def check_chain(rules: Sequence[StatedRule], draw: Draw, options: Options) -> Outcome:
    """Check each rule in turn, and then the maps through the whole chain."""
    if (reason := why_infeasible(draw.instance)) is not None:
        return Outcome(Fate.INFEASIBLE, reason=reason)
    large, own = draw.size == "large", any(rule.own for rule in rules)
    if large:
        outcome = Outcome(Fate.LARGE, [LargeStage(draw.instance, options, draw.planted)])
    else:
        outcome = Outcome(Fate.CHECKED, [Stage(draw.instance, options)])
    checks: list[RuleCheck] = []
    at = 0
    k: K | None = None
    try:
        with _without_exact_solvers() if large and own else nullcontext():
            for at, rule in enumerate(rules):  # noqa: B007 - the handlers below read `at`
                source, k = outcome.stages[-1], None
                if (reason := rule.why_inapplicable(source.instance, options)) is not None:
                    return Outcome(Fate.INAPPLICABLE, reason=reason)
                k, *others = rule.values_of_k(source)
                checks.append(check := RuleCheck(rule, source, options, k))
                outcome.stages.append(check.target)
                if draw.size == "medium" and _has_too_many_candidates(check.target):
                    return Outcome(Fate.TOO_MANY_CANDIDATES)
                check.check_optima()
                for k in others:
                    _check_other_k(rule, check, k, outcome, options)
            if own and not large and len(checks) == 1:
                k = checks[0].k
                _check_both_maps(checks[0], own)
            else:
                carried: list[Any] = []
                for at in range(len(checks)):
                    k = checks[at].k
                    carried = checks[at].check_forward(carried)
                # Of a large target, the images are the only good solutions that are known.
                carried = carried if large else []
                for at in reversed(range(len(checks))):
                    k = checks[at].k
                    carried = checks[at].check_backward(carried)
    except Failed as failed:
        if k is not None:
            failed.message = f"with k = {k}, {failed.message}"
        outcome.failure = _failure(failed, at, outcome.stages, draw)
    except (Undecided, LimitError) as error:
        outcome.reason = str(error)
    except (Exception, SystemExit) as error:
        # What is left is users' code that no guard was around: a promise's formula, or a cost.
        if not own:
            raise
        if isinstance(error, GapcheckError):
            raise InputError(explain(error)) from None
        if passes_through_users_code(error):
            raised = Failed("exception", explain(error))
            outcome.failure = _failure(raised, at, outcome.stages, draw)
        else:
            outcome.reason = f"the check itself failed, outside your code: {explain(error)}"
    else:
        if not large:
            _count_optima(outcome)
    finally:
        WATCHDOG.rest()
    if not large:
        outcome.counts.links.update(enumerate(check.counts for check in checks))
    return outcome


def _check_other_k(
    rule: StatedRule, first: RuleCheck, k: K | None, outcome: Outcome, options: Options
) -> None:
    """Check one rule again, by itself. A failure leaves its own target as the last stage."""
    outcome.stages.pop()
    check = RuleCheck(rule, first.source, options, k)
    if check.target.instance == first.target.instance:
        check.target = first.target
    check.counts = first.counts
    outcome.stages.append(check.target)
    check.check_optima()
    _check_both_maps(check, rule.own)
    if not check.target.solved:
        name, why = check.target.instance.name, check.target.result.note
        outcome.reason = f"with k = {k}, the optimum of the {name} instance was not found: {why}"
    outcome.stages[-1] = first.target


def _check_both_maps(check: RuleCheck, own: bool) -> None:
    """Each map goes first on some instances, so neither can live on what the other was given."""
    if not own or sum(check.source.instance.size().values()) % 2:
        check.check_forward(())
        check.check_backward(())
        return
    try:
        check.check_backward(())
    except Failed:
        # If both are wrong, the same one is reported on every instance, as shrinking needs.
        check.check_forward(())
        raise
    check.check_forward(())


@contextmanager
def _without_exact_solvers() -> Iterator[None]:
    """gapcheck's own solvers would settle a large instance in time, and hide a rule that cheats."""
    exact_run = methods.exact_run

    def refusing(search: Search, *arguments: Any) -> Any:
        if candidate_bits(search.instance) > _GADGET_BITS:
            raise LimitError(
                "the rule calls an exact solver on a large instance, and a reduction must run in "
                "polynomial time"
            )
        return exact_run(search, *arguments)

    vars(methods)["exact_run"] = refusing
    try:
        yield
    finally:
        vars(methods)["exact_run"] = exact_run


def _has_too_many_candidates(stage: Stage) -> bool:
    if not stage.only_enumerated:
        return False
    return sum(1 for _ in islice(stage.instance.candidates(), _MOST_CANDIDATES)) == _MOST_CANDIDATES


def _count_optima(outcome: Outcome) -> None:
    """Count what each optimum rests on. One that was not found leaves the instance undecided."""
    for position, stage in enumerate(outcome.stages):
        result = stage.result
        outcome.counts.engines[position][f"{result.method}/{result.basis or result.status}"] += 1
        if not stage.solved and outcome.reason is None:
            what = "proved" if result.status == "optimal" else "found"
            name = stage.instance.name
            outcome.reason = f"the optimum of the {name} instance was not {what}: {result.note}"
    outcome.counts.assumed.update({a for stage in outcome.stages for a in stage.result.assumes})


def _failure(failed: Failed, link: int, stages: list[Stage], draw: Draw) -> Failure:
    return Failure(
        kind=failed.kind,
        message=failed.message,
        link=link,
        instance=to_data(draw.instance),
        target=to_data(stages[link + 1].instance) if link + 1 < len(stages) else None,
        solution=failed.solution,
        mapped=failed.mapped,
        map=failed.map,
        planted=planted_data(draw),
    )


def planted_data(draw: Draw) -> list[Any] | None:
    """What a `Failure` keeps of a draw, so that a large instance is checked again unsolved."""
    return [*map(solution_data, draw.planted)] if draw.size == "large" else None
