"""The paper's rules for all sizes: a statement of each is proved, and its code is held to that."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import Any

from certify.all_sizes import search
from certify.all_sizes.agreement import Comparison, DisagreementError
from certify.all_sizes.core.proof import Proof, UnprovedError
from certify.all_sizes.core.solver import Obligation, Solver
from certify.search.instance_sources import Accepts, Kind, default_search
from reductions.logic.statements.base import Claim, Statement
from reductions.logic.statements.covering import StatedSetCover, StatedUnifFL
from reductions.logic.statements.networks import StatedMROB, StatedSROB
from reductions.logic.steps import Have
from reductions.logic.terms import TRUE, any_of
from reductions.problems.common.base import BuiltinProblem, why_infeasible
from reductions.problems.unif_fl import UnifFL
from reductions.rules.common.base import Reduction, for_instance, unmet_precondition
from reductions.rules.mrob_to_mcfl import MROBToMCFL
from reductions.rules.mrob_to_mcfl_proof import FreeFacilities
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL
from reductions.rules.set_cover_to_unif_fl_proof import Lemma12
from reductions.rules.srob_to_cfl import SROBToCFL
from reductions.rules.srob_to_cfl_proof import DemandAtRoot
from reductions.rules.srob_to_mrob import SROBToMROB
from reductions.rules.srob_to_mrob_proof import PairedWithRoot
from reductions.rules.srob_to_ssbb import SROBToSSBB
from reductions.rules.srob_to_ssbb_proof import TwoCables
from reductions.rules.srob_to_vpn import SROBToVPN
from reductions.rules.srob_to_vpn_proof import OneReceiver
from reductions.rules.unif_fl_to_cfl import UnifFLToCFL
from reductions.rules.unif_fl_to_cfl_proof import Hub
from reductions.rules.unif_fl_to_srob import UnifFLToSROB
from reductions.rules.unif_fl_to_srob_proof import LargeO, NoneNear, SmallDegrees, SmallO

Cases = Sequence[Statement[Any, Any]]

# For each rule: an arbitrary instance of its source, and the cases of its statement.
_STATEMENTS: dict[type[Reduction], tuple[Callable[[], Any], list[Callable[[Any], Any]]]] = {
    SetCoverToUnifFL: (StatedSetCover.any_instance, [Lemma12]),
    UnifFLToSROB: (StatedUnifFL.any_instance, [LargeO, SmallO, SmallDegrees, NoneNear]),
    UnifFLToCFL: (StatedUnifFL.any_instance, [Hub]),
    SROBToVPN: (StatedSROB.any_instance, [OneReceiver]),
    SROBToCFL: (StatedSROB.any_instance, [DemandAtRoot]),
    SROBToMROB: (StatedSROB.any_instance, [PairedWithRoot]),
    SROBToSSBB: (StatedSROB.any_instance, [TwoCables]),
    MROBToMCFL: (StatedMROB.any_instance, [FreeFacilities]),
}


@dataclass(frozen=True)
class StatedProof:
    """A rule's statement, proved for all sizes, and how far its code was compared with it."""

    shown: tuple[str, ...]
    """What was proved, in words."""
    obligations: tuple[Obligation, ...]
    instances: int

    @property
    def assumes(self) -> tuple[str, ...]:
        """What the verdict rests on, beside the prover."""
        return (CODE_AGREES,)

    @property
    def note(self) -> str:
        """How the statement and the code are related."""
        return (
            "proved for a statement of the rule, on instances that have a solution; the code's "
            f"target, maps, promise and costs agree with it on {self.instances:,} instances of "
            "the default search"
        )


CODE_AGREES = "the code of the paper's rules does what their statements say on larger instances too"


_proved: dict[type[Reduction], tuple[tuple[str, ...], tuple[Obligation, ...]]] = {}


def has_statement(rule: Reduction | type[Reduction]) -> bool:
    """Whether the rule is one of the paper's. A subclass may differ, and so is not."""
    return (rule if isinstance(rule, type) else type(rule)) in _STATEMENTS


def meets_precondition(first: Reduction, second: Reduction) -> bool:
    """Whether the second rule is known to apply to every target of the first.

    Lemma 10 asks only for far = 2, and Lemma 12's statement passes its own `far` to the target.
    """
    return type(first) is SetCoverToUnifFL and type(second) is UnifFLToSROB and first.far == 2


def statement_of(rule: type[Reduction]) -> Cases:
    """The cases of the rule's statement, on one source instance of which nothing is known."""
    any_instance, cases = _STATEMENTS[rule]
    instance = any_instance()
    return [case(instance) for case in cases]


def prove_stated(rule: Reduction, solver: Solver, *, every: int = 1) -> StatedProof:
    """Raises `UnprovedError` if a step stays open, or if the code differs from its statement.

    The code is compared on one in `every` of the default search's instances.
    """
    kind = type(rule)
    cases = statement_of(kind)
    if kind not in _proved:
        _proved[kind] = prove_cases(cases, solver)
    instances = hold_code(rule, cases, default_instances(rule), solver, every=every)
    return StatedProof(*_proved[kind], instances)


def prove_claim(proof: Proof, claim: Claim) -> tuple[Obligation, ...]:
    """The obligations of a claim. Raises `UnprovedError`, naming the step that stayed open."""
    steps = [*claim.steps, Have(claim.words, claim.goal)]
    try:
        return search.follow(proof.assuming(claim.given), steps).obligations
    except UnprovedError as error:
        step = "" if str(error) == claim.words else f", at the step “{error}”"
        raise UnprovedError(claim.words + step) from None


def prove_cases(cases: Cases, solver: Solver) -> tuple[tuple[str, ...], tuple[Obligation, ...]]:
    """What was shown, in words, and the obligations. No instance is run."""
    allowed = Proof([cases[0].source.valid(), cases[0].precondition], solver)
    claims = [(allowed.assuming(case.when), case.label, c) for case in cases for c in case.claims()]
    if (covered := any_of(case.when for case in cases)) is not TRUE:
        claims.insert(0, (allowed, None, Claim("the cases cover every instance", TRUE, covered)))
    shown: list[str] = []
    obligations: list[Obligation] = []
    for proof, label, claim in claims:
        shown.append(f"{label}: {claim.words}" if label else claim.words)
        obligations += prove_claim(proof, replace(claim, words=shown[-1]))
    return tuple(shown), tuple(obligations)


def default_instances(rule: Reduction) -> Iterator[Any]:
    """The instances that `verify` tries when it is given none, if the rule takes them."""
    if type(rule).precondition is Reduction.precondition:
        return iter(_all_feasible(rule.source))
    return _feasible(rule.source, lambda instance: unmet_precondition(rule, instance) is None)


@lru_cache(maxsize=2)
def _all_feasible(kind: Kind) -> tuple[Any, ...]:
    """The four rules from SROB share these."""
    return tuple(_feasible(kind, lambda _: True))


def _feasible(kind: Kind, wanted: Accepts) -> Iterator[Any]:
    def accepts(instance: Any) -> bool:
        return why_infeasible(instance) is None and wanted(instance)

    for source in default_search(kind.name, built_in=True, seed=0, size=None):
        for piece in source.pieces():
            for draw in source.expand(piece, kind, accepts):
                yield from filter(accepts, _with_both_distances(draw.instance))


def _with_both_distances(instance: Any) -> list[Any]:
    """The search makes only {1,2}-UnifFL, and Theorem 1 is about {1,3}-UnifFL."""
    if not isinstance(instance, UnifFL):
        return [instance]
    return [instance, UnifFL.from_dict({**instance.to_dict(), "far": 3})]


def hold_code(
    rule: Reduction,
    cases: Cases,
    instances: Iterable[BuiltinProblem[Any]],
    solver: Solver,
    *,
    every: int = 1,
) -> int:
    """How many instances were compared. Each case must have one, so no hypothesis is vacuous."""
    rng = Random(0)
    counts = dict.fromkeys(map(Comparison, cases), 0)
    for place, instance in enumerate(instances):
        solver.check_time()
        due = place % every == 0
        # Lemma 12 is stated for every k, so any number can stand in for the optimum.
        fitted = for_instance(rule, instance, lambda: Fraction(rng.randint(1, 4)))
        try:
            for case, count in counts.items():
                if (due or not count) and case.applies(fitted, instance, rng):
                    counts[case] += 1
                    break
        except DisagreementError as error:
            where = json.dumps(instance.to_dict(), ensure_ascii=False)
            raise UnprovedError(f"the code and its statement differ on {error}: {where}") from None
    if not all(counts.values()):
        raise UnprovedError("a case of the statement had no instance to be compared on")
    return sum(counts.values())
