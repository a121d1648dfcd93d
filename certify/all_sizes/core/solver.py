"""Asking z3 whether a goal follows. Only the answer "unsat" is ever relied on."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import lru_cache

import z3

from certify.all_sizes.core.axioms import Topic, axioms
from certify.all_sizes.core.smtlib import question
from reductions.errors import LimitError
from reductions.logic.binders import Binder, Kind, opened
from reductions.logic.terms import Term, subterms

_USUAL_LENGTH = 25_000
"""A question that is several times this long gets as many times the resources."""


@dataclass(frozen=True, kw_only=True)
class Attempt:
    """One way to ask. None of these settings can make a false goal follow."""

    resources: int
    """z3's own count of its steps, which is the same on a fast machine and a slow one."""
    topics: Topic
    goal_only: bool = False
    """Whether to leave out the axioms of terms that are not in the goal."""
    matching: bool = True
    """Whether quantifiers are instantiated by matching, beside the search for a model."""
    seed: int = 0


@dataclass(frozen=True)
class Obligation:
    """A question that was answered: the SMT-LIB script `smt` is unsatisfiable."""

    why: str
    smt: str = field(repr=False)


def _unknowns(formula: Term, seen: set[Term]) -> Iterator[Term]:
    """The subterms not yet seen, with those under quantifiers."""
    for term in subterms([formula]):
        if term not in seen:
            seen.add(term)
            yield term
            if isinstance(term.head, Binder) and term.head.kind is Kind.EXISTS:
                yield from _unknowns(_body(term), seen)


@lru_cache(maxsize=4096)
def _body(quantifier: Term) -> Term:
    return opened(quantifier)[1][0]


class Solver:
    """z3, with a limit in seconds on all that it is asked. Past that it raises `LimitError`."""

    def __init__(self, time_limit: float | None = None) -> None:
        self._deadline = None if time_limit is None else time.monotonic() + time_limit
        self._unsatisfiable: dict[Hashable, bool] = {}
        self._satisfiable: set[str] = set()

    def follows(
        self, goal: Term, facts: Sequence[Term], fixed: Sequence[Term], attempts: Sequence[Attempt]
    ) -> str | None:
        """The script that shows the goal to follow from the facts, if an attempt finds one."""
        for attempt in attempts:
            described = [goal] if attempt.goal_only else [goal, *facts]
            script = question([*_axioms(described, attempt, fixed), *facts, ~goal], fixed)
            key = (script, attempt.resources, attempt.matching, attempt.seed)
            if key not in self._unsatisfiable and script not in self._satisfiable:
                self._unsatisfiable[key] = self._refutes(script, attempt)
            if self._unsatisfiable.get(key):
                return script
        return None

    def _refutes(self, script: str, attempt: Attempt) -> bool:
        # A new context makes the answer independent of what was asked before.
        context = z3.Context()
        solver = z3.SimpleSolver(ctx=context)
        solver.set("rlimit", attempt.resources * max(1, len(script) // _USUAL_LENGTH))
        solver.set("ctrl_c", False)
        solver.set("smt.dt_lazy_splits", 0)
        solver.set("smt.ematching", attempt.matching)
        solver.set("smt.random_seed", attempt.seed)
        solver.from_string(script)
        self.check_time()
        # z3 runs in a thread, so that this one can see the clock and Ctrl-C.
        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(solver.check)
            try:
                while not wait([answer], timeout=0.05).done:
                    self.check_time()
            finally:
                while not answer.done():
                    context.interrupt()
                    wait([answer], timeout=0.05)
        if answer.result() == z3.sat:
            self._satisfiable.add(script)
        return bool(answer.result() == z3.unsat)

    def check_time(self) -> None:
        """Raise `LimitError` if the time is up."""
        if self._deadline is not None and time.monotonic() >= self._deadline:
            raise LimitError("the time limit was reached before the proof was finished")


def _axioms(formulas: Sequence[Term], attempt: Attempt, fixed: Sequence[Term]) -> list[Term]:
    """The axioms of the terms in the formulas, and of the terms in those axioms."""
    found: dict[Term, None] = {}
    seen: set[Term] = set()
    waiting = list(formulas)
    for formula in waiting:
        for term in _unknowns(formula, seen):
            for axiom in axioms(term, attempt.topics, frozenset(fixed)):
                if axiom not in found:
                    found[axiom] = None
                    waiting += [] if attempt.goal_only else [axiom]
    return list(found)
