"""A proof: hypotheses, and the claims of the steps that were shown to follow from them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy

from certify.all_sizes.core.solver import Attempt, Obligation, Solver
from certify.all_sizes.core.sums import Ledger, symmetrized
from reductions.errors import GapcheckError
from reductions.logic.binders import Variables, for_all, renamed, total
from reductions.logic.steps import Given, Have, Induction, NonNegative, Step
from reductions.logic.terms import (
    Term,
    Variable,
    add,
    conjuncts,
    implies,
    member,
    substitute,
    variables_in,
)


class UnprovedError(GapcheckError):
    """A step was not shown, which does not make it false. The message is the step's `why`."""


class Proof:
    """What follows from some hypotheses on every instance. A proof never changes once made."""

    def __init__(self, hypotheses: Iterable[Term], solver: Solver) -> None:
        self._solver = solver
        self._fixed: tuple[Term, ...] = ()
        self._hypotheses = self._facts = self._closed(hypotheses)
        self._obligations: tuple[Obligation, ...] = ()

    @property
    def facts(self) -> tuple[Term, ...]:
        """The hypotheses, and the claims that were shown."""
        return self._facts

    @property
    def obligations(self) -> tuple[Obligation, ...]:
        """The questions to the solver on which the claims rest."""
        return self._obligations

    def assuming(self, *hypotheses: Term) -> Proof:
        """Another proof, which has these hypotheses too."""
        more = self._closed(hypotheses)
        other = self._with(more, ())
        other._hypotheses = (*self._hypotheses, *more)
        return other

    def shows(self, claim: Term, hypotheses: Iterable[Term]) -> bool:
        """Whether the claim is among the facts, and nothing but these hypotheses was assumed."""
        allowed = {part for formula in hypotheses for part in conjuncts(formula)}
        return allowed.issuperset(self._hypotheses) and {*conjuncts(claim)} <= {*self._facts}

    def after(self, step: Step, attempts: Sequence[Attempt]) -> Proof:
        """The proof with the step's claim among its facts. Raises `UnprovedError`."""
        claim = self._closed([step.claim])
        match step:
            case Have():
                shown = self._show(step.claim, step.why, attempts)
            case Induction():
                shown = self._induction(step, attempts)
            case NonNegative():
                shown = self._nonnegative(step, attempts)
            case Given():
                inner = self._fixing(step.variables).assuming(step.when)
                for part in step.steps:
                    inner = inner.after(part, attempts)
                shown = list(inner.obligations[len(self.obligations) :])
        # A subclass could claim one thing and be checked for another.
        if type(step) not in (Have, Induction, NonNegative, Given):
            raise TypeError(f"{type(step).__name__} is not a step")
        return self._with(claim, shown)

    def _with(self, facts: Sequence[Term], obligations: Sequence[Obligation]) -> Proof:
        longer = copy(self)
        longer._facts = tuple(dict.fromkeys((*self._facts, *facts)))
        longer._obligations = (*self._obligations, *obligations)
        return longer

    def _closed(self, formulas: Iterable[Term]) -> tuple[Term, ...]:
        parts = tuple(part for formula in formulas for part in conjuncts(formula))
        if any(not variables_in(part) <= set(self._fixed) for part in parts):
            raise TypeError("a statement has a variable that nothing binds")
        return parts

    def _fixing(self, variables: Variables) -> Proof:
        """The proof about some members of which nothing is known yet."""
        inner = copy(self)
        inner._fixed = (*self._fixed, *variables)
        new = len(set(inner._fixed)) == len(inner._fixed)
        if not new or not all(isinstance(x.head, Variable) for x in variables):
            raise TypeError("only a variable that is not yet fixed can be fixed")
        return inner.assuming(*map(member, variables))

    def _show(self, goal: Term, why: str, attempts: Sequence[Attempt]) -> list[Obligation]:
        shown = []
        for part in self._closed([goal]):
            if part not in self._facts:
                script = self._solver.follows(part, self._facts, self._fixed, attempts)
                if script is None:
                    raise UnprovedError(why)
                shown.append(Obligation(why, script))
        return shown

    def _induction(self, step: Induction, attempts: Sequence[Attempt]) -> list[Obligation]:
        """The sets are finite, so a counterexample would have one of least rank."""
        others = renamed(step.variables)
        swap = dict(zip(step.variables, others, strict=True))
        lower = substitute(step.rank, swap) < step.rank
        hypothesis = for_all(others, implies(lower, substitute(step.statement, swap)))
        inner = self._fixing(step.variables).assuming(hypothesis)
        return inner._show(step.statement, step.why, attempts)

    def _nonnegative(self, step: NonNegative, attempts: Sequence[Attempt]) -> list[Obligation]:
        shown = []
        for known in step.using:
            shown += self._fixing(known.variables)._show(known.term >= 0, step.why, attempts)
        rest = step.term - add(total(known.variables, known.term) for known in step.using)
        for variables, term in Ledger(rest, step.charges).entries():
            goal = symmetrized(variables, term) >= 0
            shown += self._fixing(variables)._show(goal, step.why, attempts)
        return shown
