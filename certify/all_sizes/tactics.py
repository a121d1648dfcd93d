"""Looking for a proof of a goal when no steps are given. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from certify.all_sizes.core.proof import Proof
from certify.all_sizes.core.solver import Attempt
from certify.all_sizes.core.sums import Ledger
from certify.all_sizes.lemmas import (
    WITHOUT_PATHS,
    with_comparisons,
    with_direct_distances,
    with_each_part_bounded,
    with_one_for_each,
    with_small_counts,
)
from certify.all_sizes.search import QUICK, THOROUGH, guessed_charges, tightened, tried
from reductions.logic.binders import Binder, Kind, choose, opened
from reductions.logic.python.arithmetic import linear
from reductions.logic.python.context import Fact
from reductions.logic.steps import Have, NonNegative
from reductions.logic.terms import NUMBER, TRUTH, Op, Symbol, Term, conjuncts, equal, subterms

SumRule: TypeAlias = Callable[[Proof, Term, str], Proof | None]

_WITH_SUMS = THOROUGH[:3]
_PATIENT = THOROUGH[:4]
_MULTIPLES = (1, 2, Fraction(1, 2))
_MOST_GUESSES = 8
_MOST_SPLITS = 3
_MOST_WEIGHTS = 2


def relevant(facts: Sequence[Fact], claims: Iterable[Term]) -> list[Term]:
    """The hypotheses, and the facts about the symbols that they or the claims lead to."""
    chosen = [fact.claim for fact in facts if fact.about is None]
    waiting = [fact for fact in facts if fact.about is not None]
    symbols: set[Symbol] = set().union(*map(_symbols, (*chosen, *claims)))
    while new := [fact.claim for fact in waiting if fact.about in symbols]:
        waiting = [fact for fact in waiting if fact.about not in symbols]
        chosen += new
        symbols.update(*map(_symbols, new))
    return chosen


@lru_cache(maxsize=4096)
def _symbols(term: Term) -> frozenset[Symbol]:
    found: set[Symbol] = set()
    for part in subterms([term]):
        if isinstance(part.head, Symbol):
            found.add(part.head)
        elif isinstance(part.head, Binder):
            found.update(*map(_symbols, part.head.scope.bodies))
    return frozenset(found)


def _slacks(formula: Term) -> list[Term]:
    """The terms with sums that the formula says are at least 0."""
    negated = formula.head is Op.NOT
    relation = formula.args[0] if negated else formula
    if relation.head not in (Op.AT_MOST, Op.EQUAL) or relation.args[0].sort is not NUMBER:
        return []
    gap = relation.args[1] - relation.args[0]
    if not any(variables for variables, _ in Ledger(gap).entries()):
        return []
    if relation.head is Op.EQUAL:
        return [] if negated else [gap, -gap]
    return [-gap if negated else gap]


def _known_slacks(proof: Proof) -> list[Term]:
    return list(dict.fromkeys(slack for fact in proof.facts for slack in _slacks(fact)))


def _multiples(proof: Proof) -> list[Term]:
    slacks = _known_slacks(proof)
    return [times * slack for times in _MULTIPLES for slack in slacks]


def _rescaled(known: Sequence[Term], wanted: Sequence[Term]) -> list[Term]:
    """The known slacks in the unit of the wanted ones, where a sum has a weight such as 5."""
    parts = (part for x in (*known, *wanted) for over, part in Ledger(x).entries() if over)
    numerals = (abs(t.head) for t in subterms(parts) if isinstance(t.head, Fraction))
    weights = [w for w in dict.fromkeys(numerals) if w and w not in _MULTIPLES][:_MOST_WEIGHTS]
    return [times * slack for w in weights for times in (w, 1 / w) for slack in known]


def _wanted_slacks(claims: Iterable[Term]) -> list[Term]:
    """The slacks of the claims, and of a claim on all members at one for which it would fail."""
    parts = [part for claim in claims for part in conjuncts(claim)]
    return [slack for part in parts for inner in _at_a_witness(part) for slack in _slacks(inner)]


def _at_a_witness(claim: Term) -> list[Term]:
    match claim.head, claim.args:
        case Op.NOT, [Term(head=Binder(kind=Kind.EXISTS, scope=scope), args=args) as some]:
            variables, (body,) = opened(some)
            return [~part for part in conjuncts(scope.at(args, choose(variables, body))[0])]
    return [claim]


def _plainly(proof: Proof, term: Term, why: str) -> Proof | None:
    return tried(proof, NonNegative(why, term))


def _without_paths(proof: Proof, term: Term, why: str) -> Proof | None:
    return tried(proof, NonNegative(why, term), WITHOUT_PATHS)


def _by_charging(proof: Proof, term: Term, why: str) -> Proof | None:
    guesses = islice(guessed_charges(proof, term), _MOST_GUESSES)
    attempts = (tried(proof, NonNegative(why, term, charges=charges)) for charges in guesses)
    return next(filter(None, attempts), None)


def _patiently(proof: Proof, term: Term, why: str) -> Proof | None:
    return tried(proof, NonNegative(why, term), _PATIENT)


def _with_claim(
    proof: Proof,
    claim: Term,
    why: str,
    by_sums: SumRule,
    attempts: Sequence[Attempt],
) -> Proof | None:
    """Each inequality is tried alone, and then less a multiple of one that is known."""
    known = _multiples(proof)
    for part in conjuncts(claim):
        for slack in _wanted_slacks([] if part in proof.facts else [part]):
            terms = [slack, *(slack - other for other in known)]
            proof = next(filter(None, (by_sums(proof, term, why) for term in terms)), proof)
        if (longer := tried(proof, Have(why, part), attempts)) is None:
            return None
        proof = longer
    return proof


def established(proof: Proof, claims: Sequence[Term], why: str, *, patient: bool) -> Proof | None:
    """A longer proof that has one of the claims, if one is found. Cheap ways are tried first."""

    def any_claim(start: Proof, by_sums: SumRule, attempts: Sequence[Attempt]) -> Proof | None:
        found = (_with_claim(start, claim, why, by_sums, attempts) for claim in claims)
        return next(filter(None, found), None)

    if found := any_claim(proof, _plainly, QUICK):
        return found
    if (direct := with_direct_distances(proof, claims, why)) is not proof:
        proof = direct
        if found := any_claim(proof, _without_paths, WITHOUT_PATHS):
            return found
    wanted, known = _wanted_slacks(claims), _multiples(proof)
    slacks = _known_slacks(proof)
    rescaled = _rescaled(slacks, wanted)
    proof, loose = _all_tightened(proof, slacks, why)
    if found := any_claim(proof, _plainly, _WITH_SUMS) or any_claim(proof, _by_charging, QUICK):
        return found
    counted, _ = _all_tightened(with_small_counts(proof, claims, why), loose, why)
    return (
        any_claim(counted, _plainly, _WITH_SUMS)
        or any_claim(with_each_part_bounded(counted, why), _plainly, WITHOUT_PATHS)
        or any_claim(with_comparisons(proof, wanted, known, why), _plainly, _WITH_SUMS)
        or (
            any_claim(with_comparisons(proof, wanted, rescaled, why), _plainly, _WITH_SUMS)
            if rescaled
            else None
        )
        or (any_claim(proof, _patiently, _PATIENT) if patient else None)
    )


def _all_tightened(proof: Proof, slacks: Iterable[Term], why: str) -> tuple[Proof, list[Term]]:
    """The longer proof, and the slacks that led nowhere. A lemma of no use would distract z3."""
    loose = []
    for slack in slacks:
        longer = tightened(proof, slack, why)
        if longer := longer or tightened(*with_one_for_each(proof, slack, why), why):
            proof = longer
        else:
            loose.append(slack)
    return proof, loose


def splits(proof: Proof, claims: Sequence[Term]) -> Iterator[list[Term]]:
    """Conditions on the whole instance that sums turn on: each alone, and then all together."""
    found: dict[Term, None] = {}
    wanted = _wanted_slacks(claims)
    for slack in [*wanted, *_known_slacks(proof)] if wanted else ():
        for variables, term in Ledger(slack).entries():
            atoms = (
                test for atom in subterms([term] if variables else []) for test in _by_arm(atom)
            )
            found |= dict.fromkeys(filter(_is_closed_atom, atoms))
    tests = list(found)[:_MOST_SPLITS]
    yield from ([test] for test in tests)
    if len(tests) > 1:
        yield tests


def _by_arm(term: Term) -> list[Term]:
    """For t = (0 if c else 1), the tests t = 0 and t = 1."""
    if term.head is Op.EQUAL and term.free and term.args[0].sort is NUMBER:
        gap = term.args[0] - term.args[1]
        for atom, times in linear(gap).items():
            if atom.head is Op.IF:
                return [equal(gap + times * (arm - atom), 0) for arm in atom.args[1:]]
    return [term]


def _is_closed_atom(term: Term) -> bool:
    return term.sort is TRUTH and not term.free and term.head not in (Op.AND, Op.OR, Op.NOT)
