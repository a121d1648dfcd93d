"""Lemmas that often help, and that the solver does not find by itself. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import permutations, product

from certify.all_sizes.core.axioms import Topic
from certify.all_sizes.core.proof import Proof
from certify.all_sizes.core.solver import Attempt
from certify.all_sizes.core.sums import Ledger
from certify.all_sizes.search import THOROUGH, tried
from reductions.logic.binders import (
    Binder,
    Kind,
    Paths,
    by_tag,
    choose,
    exists,
    for_all,
    opened,
    renamed,
    total,
)
from reductions.logic.steps import Charge, Given, Have, NonNegative, Step, Summand
from reductions.logic.terms import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Op,
    Term,
    all_of,
    equal,
    hold,
    if_else,
    implies,
    member,
    substitute,
    subterms,
    variables_in,
)

WITHOUT_PATHS = (
    Attempt(resources=100_000, topics=Topic.CHOICES),
    Attempt(resources=300_000, topics=Topic.CHOICES | Topic.SUMS),
    Attempt(resources=600_000, topics=Topic.CHOICES, goal_only=True),
    *(Attempt(resources=300_000, topics=Topic.CHOICES, matching=False, seed=i) for i in range(4)),
)
"""Once the distances are known, the axioms of paths only lead the solver astray."""
_BY_MODELS = replace(THOROUGH[0], matching=False)
_HOPS = 3
_MOST_COUNTS = 4


def _binders(terms: Iterable[Term], kind: Kind, seen: set[Binder]) -> Iterator[Term]:
    """One term for each binder of this kind, wherever it stands."""
    for term in subterms(terms):
        if isinstance(term.head, Binder) and term.head not in seen:
            seen.add(term.head)
            if term.head.kind is kind:
                yield term
            if term.head.kind in (Kind.EXISTS, Kind.SUM, Kind.CHOICE):
                yield from _binders(opened(term)[1], kind, seen)


def with_direct_distances(proof: Proof, claims: Iterable[Term], why: str) -> Proof:
    """That the edge between two nodes is a shortest path, for each kind of pair where it is."""
    for term in _binders([*claims, *proof.facts], Kind.REACHES, set()):
        assert isinstance(term.head, Binder)
        scope, args, nodes = term.head.scope, term.args[:-1], term.args[-1].sort
        goals = [g for g in args if g.sort is nodes and Paths(scope, args).is_goal(g) is TRUE]
        if scope.bodies[2] is ZERO or not goals:
            continue
        if any(variables_in(arg) for arg in args if arg is not goals[0]):
            continue
        for variables, (start, goal) in by_tag([nodes, nodes]):
            if FALSE in (equal(start, term.args[-1]), equal(goal, goals[0])):
                continue
            paths = Paths(scope, tuple(goal if arg is goals[0] else arg for arg in args))
            step = Given(variables, TRUE, list(_direct(paths, start, goal, why)))
            proof = tried(proof, step, (WITHOUT_PATHS[0], THOROUGH[0], _BY_MODELS)) or proof
    return proof


def _direct(paths: Paths, start: Term, goal: Term, why: str) -> Iterator[Step]:
    """The edge gives an upper bound, and the first few steps of the path a lower one."""
    d, a = paths.distance, start
    _, edge, cost = paths.scope.at(paths.args, [start, goal])
    length = if_else(equal(start, goal), 0, cost)
    yield Have(why, equal(start, goal) | edge)
    yield Have(why, paths.reaches(goal) & equal(d(goal), 0))
    yield Have(why, paths.reaches(start) & (d(start) <= length))
    for _ in range(_HOPS):
        b = paths.next(a)
        _, edge, cost = paths.scope.at(paths.args, [a, b])
        step = member(b) & paths.reaches(b) & edge & (d(a) >= cost + d(b)) & (d(b) >= 0)
        yield Have(why, implies(member(a) & paths.reaches(a) & ~equal(a, goal), step))
        a = b
    yield Have(why, paths.reaches(start) & equal(d(start), length))


def with_small_counts(proof: Proof, claims: Iterable[Term], why: str) -> Proof:
    """For each count, that it is at most 1 unless it counts two different things."""
    sums = (t for t in _binders([*claims, *proof.facts], Kind.SUM, set()) if not variables_in(t))
    for count in [*filter(_is_count, sums)][:_MOST_COUNTS]:
        variables, (part,) = opened(count)
        others, counted = renamed(variables), TRUE if part is ONE else part.args[0]
        both = counted & substitute(counted, dict(zip(variables, others, strict=True)))
        alone = for_all([*variables, *others], implies(both, all_of(map(equal, variables, others))))
        step = NonNegative(why, 1 - count, charges=[Charge([], to=choose(variables, counted))])
        proof = tried(proof, Given([], alone, [step]), THOROUGH[:1]) or proof
    return proof


def with_one_for_each(proof: Proof, slack: Term, why: str) -> tuple[Proof, Term]:
    """A slack that is no smaller, and counts members in place of pairs that share no member.

    An independent set has at most one (clause, literal) for each clause, so it is no larger than
    the number of clauses that it meets.
    """
    entries = list(Ledger(slack).entries())
    alone = {variables[0].sort for variables, _ in entries if len(variables) == 1}
    for variables, part in entries:
        for owner, other in permutations(variables) if len(variables) == 2 else ():
            if owner.sort in alone:
                has_one = exists([other], part > 0)
                gain = total([owner], has_one) - total(variables, part)
                charge = Charge([owner], to=choose([other], part > 0), amount=has_one)
                if longer := tried(proof, NonNegative(why, gain, charges=[charge]), THOROUGH[:2]):
                    proof, slack = longer, slack + gain
                    break
    return proof, slack


def with_each_part_bounded(proof: Proof, why: str) -> Proof:
    """That a sum is at least any one part, plus 1 for each other part or else plus nothing.

    So a tour of length at most 3n has no edge of length 3n.
    """
    sums = (t for t in _binders(proof.facts, Kind.SUM, set()) if not variables_in(t))
    for whole in [t for t in sums if not _is_count(t)][:_MOST_COUNTS]:
        (xs, (own,)), (others, (part,)) = opened(whole), opened(whole)
        for least in (1, 0):
            # The part may hold a sum itself, such as n, which is to stay one number.
            above = hold(own) - least
            rest = Summand(others, part - least - if_else(all_of(map(equal, others, xs)), above))
            bound = whole - above - least * total(others, 1)
            step = NonNegative(why, bound, using=[rest], charges=[Charge([], to=xs, amount=-above)])
            if longer := tried(proof, Given(xs, TRUE, [step]), WITHOUT_PATHS):
                proof = longer
                break
    return proof


def with_comparisons(
    proof: Proof, wanted: Iterable[Term], known: Iterable[Term], why: str
) -> Proof:
    """How the sums of the wanted slacks compare with each known sum, and with the known slacks.

    The constants are left to z3, which can round them if the sums are whole.
    """
    sums = [t for t in _binders(proof.facts, Kind.SUM, set()) if not variables_in(t)]
    # The sums of a hint come last.
    others = [sign * whole for whole in sums[-_MOST_COUNTS:] for sign in (1, -1)]
    for slack, other in product(wanted, [*known, *others]):
        gap = slack - other
        proof = tried(proof, NonNegative(why, gap - Ledger(gap).balance([]))) or proof
    return proof


def _is_count(whole: Term) -> bool:
    _, (part,) = opened(whole)
    return part is ONE or (part.head is Op.IF and part.args[1:] == (ONE, ZERO))
