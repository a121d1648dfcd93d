"""Proofs for all sizes: of the paper's reductions, and of the accounting in its lemmas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from certify.all_sizes.core.proof import Proof, UnprovedError
from certify.all_sizes.core.solver import Solver
from certify.all_sizes.stated import CODE_AGREES, prove_claim, prove_stated
from certify.claims.evidence import Evidence, lines
from certify.claims.statement import Check, Settings
from certify.inequalities.results import Step
from certify.text import count
from reductions.logic.statements.base import Claim
from reductions.rules import configured
from reductions.rules.common.base import Reduction

# `prove` compares the code on all of the default search, and so does `--deep`.
_ONE_IN = 7


@dataclass(frozen=True)
class Link:
    """One of some rules. Its code is compared with its statement on one instance in `every`."""

    rules: tuple[type[Reduction], ...]
    place: int
    every: int


class LinkProof(NamedTuple):
    """What was shown of a rule, in words, and on how many instances its code was compared."""

    shown: Sequence[str]
    instances: int


def _proved(link: Link) -> LinkProof | UnprovedError:
    try:
        rule = configured(list(link.rules), {})[link.place]
        proof = prove_stated(rule, Solver(), every=link.every)
    except UnprovedError as error:
        return error
    return LinkProof(proof.shown, proof.instances)


def proved_rules(
    what: str, rules: Sequence[type[Reduction]], settings: Settings
) -> Check[Link, LinkProof | UnprovedError]:
    """The statement of each rule, for every instance."""

    def conclude(results: list[LinkProof | UnprovedError]) -> Evidence:
        details: list[Step] = []
        instances = 0
        for rule, result in zip(rules, results, strict=True):
            source, target = rule.source.name, rule.target.name
            if isinstance(result, UnprovedError):
                return Evidence("undecided", f"{source} → {target} was not proved: {result}")
            instances += result.instances
            details.append(Step(f"{source} → {target}:"))
            details += [Step(words, 1) for words in result.shown]
        text = (
            f"{what}, for all sizes; the code agrees with the statement proved "
            f"on {count(instances, 'instance')}"
        )
        values = {"instances": str(instances)}
        return Evidence("proved", text, details, values=values, assumes=(CODE_AGREES,))

    every = 1 if settings.deep else _ONE_IN
    links = [Link(tuple(rules), i, every) for i in range(len(rules))]
    return Check(_proved, links, conclude, group=f"rules from {rules[0].source.name}")


def _accounted(stated: Callable[[], Claim]) -> Evidence:
    claim = stated()
    try:
        obligations = prove_claim(Proof([], Solver()), claim)
    except UnprovedError as error:
        return Evidence("undecided", f"no proof was found that {error}")
    steps = dict.fromkeys(o.why for o in obligations if o.why != claim.words)
    details = lines(*steps)
    return Evidence("proved", f"for all sizes, {claim.words}", details)


def accounting(stated: Callable[[], Claim]) -> Check[Callable[[], Claim], Evidence]:
    """A claim about every instance, given by a function at the top level of a module."""
    return Check(_accounted, [stated], lambda results: results[0])
