"""Proving a rule from its own code: each goal that the reading gives is put to the core."""

from __future__ import annotations

import linecache
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from certify.all_sizes import tactics
from certify.all_sizes.core.proof import Proof
from certify.all_sizes.core.solver import Obligation, Solver
from certify.all_sizes.goals import WAYS, Goal, Goals
from certify.all_sizes.search import tried
from certify.user_code.tracebacks import is_users_file
from reductions.logic.python.context import Fact, Place
from reductions.logic.python.values import UnreadableError
from reductions.logic.steps import Have
from reductions.logic.terms import Term, conjuncts
from reductions.rules.common.base import Reduction, defines

_SIDE_QUESTION = "a case that the reading left out cannot arise"
_MOST_HINTS_SPLIT = 3
_REWORD = (
    "The rule may well be right, but only a subset of Python can be proved. Reword that line; "
    "docs/all-sizes.md lists what is read."
)
_ADD_A_PRECONDITION = (
    "If the rule is right only on some instances, add a method precondition(self, instance) that "
    "returns True on those."
)
_ADD_A_HINT = (
    "If it is right as it is, add a method {way}_hint with the arguments of {way}. Let it return "
    "a condition from your own proof, which gapcheck will then prove first and use."
)


@dataclass
class Attempted:
    """How far a proof got. It is complete if there is no `reason`."""

    shown: list[str] = field(default_factory=list)
    obligations: list[Obligation] = field(default_factory=list)
    reason: str | None = None
    advice: list[str] = field(default_factory=list)
    only_solvable: bool = False


class ReadRule:
    """One rule's proof. It never runs the code, so it can be tested with no safeguard."""

    def __init__(self, rule: Reduction, solver: Solver) -> None:
        self._rule, self._solver = rule, solver
        self._result = Attempted()
        self._goals = Goals(rule, self._shows)

    def attempt(self) -> Attempted:
        """Raises `LimitError` when the solver's time is up."""
        goals, result = self._goals, self._result
        try:
            goals.read()
        except UnreadableError as error:
            result.reason = f"{_at(goals.context.place)}{error}"
            result.advice = [_REWORD] * (goals.context.place is not None)
            return result
        except RecursionError:
            result.reason = f"{_at(goals.context.place)}the code is nested too deeply to read"
            return result
        result.only_solvable = goals.only_solvable
        waiting = list(goals.goals)
        while waiting and self._is_proved(waiting[0]):
            waiting.pop(0)
        still_open = {goal.statement for goal in waiting}
        result.shown = [words for words in goals.statements if words and words not in still_open]
        if waiting:
            self._explain(waiting[0])
        elif missing := [way for way in WAYS if not defines(self._rule, way)]:
            result.reason = f"the rule has no {' and no '.join(missing)}"
            result.advice = [f"A proof needs both maps. Add {_signature(way)}." for way in missing]
        return result

    def _shows(self, claim: Term, facts: Sequence[Fact]) -> bool:
        start = Proof(tactics.relevant(facts, [claim]), self._solver)
        return self._accepted([tried(start, Have(_SIDE_QUESTION, claim))], [claim])

    def _accepted(self, proofs: Sequence[Proof | None], claims: Sequence[Term]) -> bool:
        """Whether each proof has one of the claims. If so, their obligations are kept."""
        for proof in proofs:
            if proof is None or not any({*conjuncts(c)} <= {*proof.facts} for c in claims):
                return False
        self._result.obligations += [o for proof in proofs if proof for o in proof.obligations]
        return True

    def _is_proved(self, goal: Goal) -> bool:
        why = f"{goal.statement}: {goal.detail}" if goal.detail else goal.statement
        start = Proof(tactics.relevant(goal.facts, [*goal.claims, *goal.hints]), self._solver)

        def in_all_cases(proof: Proof, tests: Sequence[Term], *, patient: bool = False) -> bool:
            found: list[Proof | None] = []
            for case in product(*((test, ~test) for test in tests)):
                given = proof.assuming(*case)
                found.append(tactics.established(given, goal.claims, why, patient=patient))
                if found[-1] is None:
                    return False
            return self._accepted(found, goal.claims)

        if in_all_cases(start, []):
            return True
        open_hints: list[Term] = []
        for hint in goal.hints:
            if with_hint := tactics.established(start, [hint], "a hint", patient=False):
                start = with_hint
            else:
                open_hints.append(hint)
        hinted = open_hints[:_MOST_HINTS_SPLIT]
        return (
            (bool(goal.hints) and in_all_cases(start, hinted))
            or any(in_all_cases(start, tests) for tests in tactics.splits(start, goal.claims))
            or in_all_cases(start, hinted, patient=True)
        )

    def _explain(self, goal: Goal) -> None:
        result = self._result
        result.reason = f"no proof was found that {goal.statement or 'the promise makes sense'}"
        if goal.detail:
            result.reason += f"\n{_at(goal.place)}it is open whether {goal.detail}"
        doubts = self._goals.context.doubts.items()
        result.advice = [f"{_at(place)}{doubt}." for doubt, place in doubts][:3]
        result.advice.append(_ADD_A_PRECONDITION)
        result.advice += [_ADD_A_HINT.format(way=way) for way in WAYS if way in goal.statement]


def _signature(way: str) -> str:
    start, end = ("source", "target") if way == "forward" else ("target", "source")
    return f"{way}(self, instance, solution), from a solution of the {start} to one of the {end}"


def _at(place: Place | None) -> str:
    """The line, to stand before what is said of it."""
    if place is None:
        return ""
    text = linecache.getline(*place).strip()[:100]
    file = place.file if is_users_file(place.file) else Path(place.file).name
    return f"{file}, line {place.line}: {text}\n  " if text else f"{file}, line {place.line}: "
