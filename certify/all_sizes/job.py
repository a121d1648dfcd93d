"""The work of `prove` that loads rules. Only plain data comes out, so a worker can do it."""

from __future__ import annotations

import linecache
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from certify.all_sizes.advice import MORE_TIME
from certify.all_sizes.core.proof import UnprovedError
from certify.all_sizes.core.solver import Obligation, Solver
from certify.all_sizes.read_rules import ReadRule
from certify.all_sizes.results import RuleProof, Script
from certify.all_sizes.stated import has_statement, meets_precondition, prove_stated
from certify.runs.watchdog import WATCHDOG
from certify.user_code.loading import is_own
from certify.user_code.tampering import JUDGE
from certify.verify.loading import RuleSpec, load_rules
from reductions.errors import LimitError
from reductions.rules.common.base import Reduction, defines, title

FROM_THE_CODE = (
    "proved from the code itself, which is in a subset of Python that runs in polynomial time"
)
WITHIN_LIMITS = "the target stays within gapcheck's limits on memory, digits and variables"
# The solver stops by itself at the time limit. This is for a reading that never gets to ask it.
_GRACE_SECONDS = 5.0


@dataclass(kw_only=True)
class ProofJob:
    """A rule or a chain. Each piece of the work is the position of one rule."""

    spec: RuleSpec
    params: Mapping[str, object]
    deadline: float | None
    """By the calendar's clock, which all processes share."""
    texts: Mapping[str, list[str]]
    """The lines of files that only the parent process can see, such as a notebook's cells."""

    @cached_property
    def rules(self) -> list[Reduction]:
        """The rules. For a user's file this runs it."""
        for file, lines in self.texts.items():
            linecache.cache.setdefault(file, (sum(map(len, lines)), None, lines, file))
        return load_rules(self.spec, self.params, ())

    def outline(self) -> list[RuleProof]:
        """Each rule, with nothing proved of it yet."""
        return [
            RuleProof(
                name=title(rule),
                source=rule.source.name,
                target=rule.target.name,
                promise=rule.promise.describe(),
                has_precondition=defines(rule, "precondition"),
                reason="its proof was not begun",
            )
            for rule in self.rules
        ]

    def run(self, position: int) -> RuleProof:
        """Try to prove one rule."""
        rule, blank = self.rules[position], replace(self.outline()[position], reason=None)
        left = None if self.deadline is None else self.deadline - time.time()
        if is_own(type(rule)):
            JUDGE.require_unchanged()
        WATCHDOG.rest() if left is None else WATCHDOG.allow(max(left, 0) + _GRACE_SECONDS)
        try:
            found = (_stated if has_statement(rule) else _read)(rule, Solver(left), blank)
            return replace(found, assumes=(*found.assumes, *self._about_the_link(position)))
        except UnprovedError as error:
            return replace(blank, reason=f"no proof was found of this: {error}")
        except LimitError as error:
            return replace(blank, reason=str(error), advice=(MORE_TIME,))
        finally:
            WATCHDOG.rest()

    def _about_the_link(self, position: int) -> list[str]:
        """What must be assumed for a rule to apply to the target of the one before it."""
        rule = self.rules[position]
        if not position or not defines(rule, "precondition"):
            return []
        if meets_precondition(self.rules[position - 1], rule):
            return []
        problem = rule.source.name
        return [f"the {problem} instance along the chain meets the next rule's precondition"]


def _scripts(obligations: Iterable[Obligation]) -> tuple[Script, ...]:
    return tuple({o.smt: Script(o.why, o.smt) for o in obligations}.values())


def _stated(rule: Reduction, solver: Solver, blank: RuleProof) -> RuleProof:
    found = prove_stated(rule, solver)
    return replace(
        blank,
        shown=found.shown,
        note=found.note,
        assumes=found.assumes,
        instances=found.instances,
        scripts=_scripts(found.obligations),
    )


def _read(rule: Reduction, solver: Solver, blank: RuleProof) -> RuleProof:
    found = ReadRule(rule, solver).attempt()
    solvable = [f"the {rule.source.name} instance has a solution"] if found.only_solvable else []
    return replace(
        blank,
        shown=tuple(found.shown),
        reason=found.reason,
        advice=tuple(found.advice),
        note="" if found.reason else FROM_THE_CODE,
        assumes=(*solvable, WITHIN_LIMITS),
        scripts=_scripts(found.obligations),
    )
