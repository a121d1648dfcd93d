"""Looking for a proof. Nothing here is trusted: it only proposes steps to the core."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, product

from certify.all_sizes.core.axioms import Topic
from certify.all_sizes.core.proof import Proof, UnprovedError
from certify.all_sizes.core.solver import Attempt
from certify.all_sizes.core.sums import Ledger, symmetrized
from reductions.logic.binders import Binder, Kind, Paths, by_tag, choose, opened
from reductions.logic.steps import Charge, Given, Have, NonNegative, Step
from reductions.logic.terms import TRUE, Term, substitute, subterms, variables_in

_USUAL = Topic.CHOICES | Topic.PATHS | Topic.VISITS
QUICK = (Attempt(resources=300_000, topics=_USUAL),)
"""For a guess, which is likely to be wrong."""
THOROUGH = (
    Attempt(resources=300_000, topics=_USUAL, goal_only=True),
    *QUICK,
    Attempt(resources=300_000, topics=_USUAL | Topic.SUMS),
    Attempt(resources=1_500_000, topics=_USUAL, matching=False),
    Attempt(resources=4_000_000, topics=_USUAL, seed=7),
)
"""z3 is erratic, and a question that one setting loses another often answers at once."""


def follow(proof: Proof, steps: Iterable[Step]) -> Proof:
    """The proof after all the steps. Raises `UnprovedError`."""
    for step in steps:
        proof = proof.after(step, THOROUGH)
    return proof


def tried(proof: Proof, step: Step, attempts: Sequence[Attempt] = QUICK) -> Proof | None:
    """The proof after the step, or None if that was not shown."""
    with suppress(UnprovedError):
        return proof.after(step, attempts)
    return None


def guessed_charges(proof: Proof, term: Term) -> Iterator[list[Charge]]:
    """Each member hands all that it has to a witness, or to its parent in a tree."""
    options: list[list[Charge | None]] = []
    trees = list(dict.fromkeys(_trees([term, *proof.facts])))
    for variables, balance in Ledger(term).entries():
        if len(variables) == 1:
            receivers = [*_witnesses(balance), *_parents(variables[0], trees)]
            own = [to for to in dict.fromkeys(receivers) if variables[0] in variables_in(to[0])]
            options.append([*(Charge(variables, to=to) for to in own), None])
    for chosen in sorted(islice(product(*options), 1000), key=lambda c: c.count(None)):
        if charges := [charge for charge in chosen if charge]:
            yield charges


def _witnesses(balance: Term) -> Iterator[tuple[Term, ...]]:
    for part in subterms([balance]):
        if isinstance(part.head, Binder) and part.head.kind is Kind.EXISTS:
            variables, (body,) = opened(part)
            yield choose(variables, body)
        elif isinstance(part.head, Binder) and part.head.kind is Kind.CHOICE:
            yield (part,)


def _trees(terms: Iterable[Term]) -> Iterator[Paths]:
    for part in subterms(terms):
        if isinstance(part.head, Binder) and part.head.kind is Kind.EXISTS:
            yield from _trees(opened(part)[1])
        elif isinstance(part.head, Binder) and part.head.kind is Kind.REACHES:
            args = part.args[:-1]
            if not any(map(variables_in, args)):
                yield Paths(part.head.scope, args)


def _parents(x: Term, trees: Sequence[Paths]) -> Iterator[tuple[Term, ...]]:
    for tree in trees:
        for variables, (node,) in by_tag([tree.nodes]):
            if [y.sort for y in variables] == [x.sort]:
                yield (tree.next(substitute(node, {variables[0]: x})),)


def tightened(proof: Proof, slack: Term, why: str) -> Proof | None:
    """Given slack ≥ 0: if no part of its sums can be positive, how far below 0 each can be.

    This turns "within the budget" into "exactly one of each gadget", and "more than all edges but
    one" into "every edge". Otherwise there is None.
    """
    ledger = Ledger(slack)
    spare, sums = ledger.balance([]), [(xs, part) for xs, part in ledger.entries() if xs]
    longer: Proof | None = proof
    for variables, part in sums:
        step = Given(variables, TRUE, [Have(why, symmetrized(variables, part) <= 0)])
        longer = longer and tried(longer, step)
    if longer is None:
        return None
    longer = tried(longer, NonNegative(why, spare - slack), THOROUGH[1:3]) or longer
    for variables, part in sums:
        charge = Charge([], to=variables, amount=part)
        bounded = NonNegative(why, spare + part - slack, charges=[charge])
        tight = Given(variables, TRUE, [bounded, Have(why, part >= 0)])
        found = tried(longer, tight, THOROUGH[1:3])
        longer = found or tried(longer, Given(variables, TRUE, [bounded]), THOROUGH[1:3]) or longer
    return longer
