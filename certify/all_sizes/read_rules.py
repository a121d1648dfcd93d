"""Proving a rule from its own code: each goal that the reading gives is put to the core."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product
from types import FunctionType
from typing import TypeAlias

from certify.all_sizes import advice, tactics
from certify.all_sizes.advice import at
from certify.all_sizes.core.proof import Proof
from certify.all_sizes.core.solver import Obligation, Solver
from certify.all_sizes.goals import WAYS, Goal, Goals
from certify.all_sizes.promises import Way
from certify.all_sizes.search import tried
from reductions.errors import LimitError
from reductions.logic.python.context import Fact
from reductions.logic.python.values import UnreadableError
from reductions.logic.steps import Have
from reductions.logic.terms import Term
from reductions.rules.common.base import Reduction, defines

_SIDE_QUESTION = "a case that the reading left out cannot arise"
_MOST_HINTS_SPLIT = 3

Cases: TypeAlias = dict[tuple[Term, ...], Proof | None]
"""For each case, given by the conditions that hold in it, the proof that the search found."""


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
        self._hints_proved: dict[Way, list[bool]] = {}
        """For each map whose hints were turned to, which of them were proved the last time."""

    def attempt(self) -> Attempted:
        """Read the rule, and prove its goals in order until one stays open."""
        goals, result = self._goals, self._result
        try:
            goals.read()
        except UnreadableError as error:
            result.reason = f"{at(goals.context.place)}{error}"
            result.advice = [advice.REWORD] * (goals.context.place is not None)
        except RecursionError:
            result.reason = f"{at(goals.context.place)}the code is nested too deeply to read"
        except LimitError:
            result.reason = "the time limit was reached while the code was being read"
            result.advice = [advice.MORE_TIME]
        else:
            result.only_solvable = goals.only_solvable
            self._prove_in_order(list(goals.goals))
        return result

    def _prove_in_order(self, waiting: list[Goal]) -> None:
        result = self._result
        try:
            while waiting and self._is_proved(waiting[0]):
                waiting.pop(0)
        except LimitError:
            result.reason = f"the time limit was reached while proving that {_words(waiting[0])}"
            result.advice = [advice.MORE_TIME]
        else:
            if waiting:
                self._explain(waiting[0])
            elif missing := [way for way in WAYS if not defines(self._rule, way)]:
                result.reason = f"the rule has no {' and no '.join(missing)}"
                result.advice = [*map(advice.add_a_map, missing)]
            else:
                # Nothing is said of any other hint: merely reading it can steer the search.
                result.advice = [
                    f"{way}_hint was used."
                    for way in self._hints_proved
                    if hasattr(self._rule, f"{way}_hint")
                ]
        still_open = {goal.statement for goal in waiting}
        result.shown = [w for w in self._goals.statements if w and w not in still_open]

    def _shows(self, claim: Term, facts: Sequence[Fact]) -> bool:
        start = Proof(tactics.relevant(facts, [claim]), self._solver)
        return self._accepted({(): tried(start, Have(_SIDE_QUESTION, claim))}, [claim], facts)

    def _accepted(self, proofs: Cases, claims: Sequence[Term], facts: Sequence[Fact]) -> bool:
        """Whether each proof gets one of the claims from the facts and its case alone.

        If so, their obligations are kept.
        """
        obligations: list[Obligation] = []
        for case, proof in proofs.items():
            given = [*(fact.claim for fact in facts), *case]
            if proof is None or not any(proof.shows(claim, given) for claim in claims):
                return False
            obligations += proof.obligations
        self._result.obligations += obligations
        return True

    def _is_proved(self, goal: Goal) -> bool:
        why = f"{goal.statement}: {goal.detail}" if goal.detail else goal.statement
        start = Proof(tactics.relevant(goal.facts, [*goal.claims, *goal.hints]), self._solver)

        def in_all_cases(proof: Proof, tests: Sequence[Term], *, patient: bool = False) -> bool:
            found: Cases = {}
            for case in product(*((test, ~test) for test in tests)):
                given = proof.assuming(*case)
                found[case] = tactics.established(given, goal.claims, why, patient=patient)
                if found[case] is None:
                    return False
            return self._accepted(found, goal.claims, goal.facts)

        if in_all_cases(start, []):
            return True
        open_hints: list[Term] = []
        for hint in goal.hints:
            if with_hint := tactics.established(start, [hint], "a hint", patient=False):
                start = with_hint
            else:
                open_hints.append(hint)
        if goal.way is not None:
            self._hints_proved[goal.way] = [hint not in open_hints for hint in goal.hints]
        hinted = open_hints[:_MOST_HINTS_SPLIT]
        return (
            (bool(goal.hints) and in_all_cases(start, hinted))
            or any(in_all_cases(start, tests) for tests in tactics.splits(start, goal.claims))
            or in_all_cases(start, hinted, patient=True)
        )

    def _explain(self, goal: Goal) -> None:
        result = self._result
        result.reason = f"no proof was found that {_words(goal)}"
        if goal.detail:
            result.reason += f"\n{at(goal.place)}it is open whether {goal.detail}"
        if isinstance(goal.judged_by, FunctionType):
            result.reason += f"\n  {advice.quoted(goal.judged_by)}"
        doubts = self._goals.context.doubts.items()
        result.advice = [f"{at(place)}{doubt}." for doubt, place in doubts][:3]
        result.advice += [advice.NO_MORE_TIME, advice.ADD_A_PRECONDITION]
        if goal.way is not None:
            result.advice.append(advice.on_hints(goal.way, self._hints_proved[goal.way]))


def _words(goal: Goal) -> str:
    return goal.statement or "the promise makes sense"
