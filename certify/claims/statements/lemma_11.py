"""Lemma 11, of Guha and Khuller. It rests on complexity theory; only its rounds can be run."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from random import Random

from certify.claims.evidence import Evidence, lines
from certify.claims.experiments.expectations import optimum
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Check, Settings, Statement
from certify.lemma_11_cover import Round, cover_by_rounds
from certify.text import count
from reductions.generators.set_systems import from_holders
from reductions.problems.set_cover import SetCover

# How the hardness results name this lemma among their assumptions, as `constants` does.
LEMMA_11 = "Lemma 11 (Guha and Khuller)"


def _lopsided(rng: Random) -> SetCover:
    """Some sets add too little to be worth opening, so that one round is not enough."""
    holders = [rng.choices(range(4), (12, 6, 1, 1), k=1 + (rng.random() < 0.3)) for _ in range(11)]
    return from_holders([sorted(set(sets)) for sets in holders], 4)


def _rounds(system: SetCover) -> tuple[bool, tuple[Round, ...]]:
    k = optimum(system)
    attempt = cover_by_rounds(system, method="enumerate", params={"k": k}).best
    return system.is_feasible(attempt.solution), attempt.rounds


def _evidence(systems: list[SetCover], results: list[tuple[bool, tuple[Round, ...]]]) -> Evidence:
    for system, (covered, rounds) in zip(systems, results, strict=True):
        if not covered or not all(one.beats_threshold for one in rounds):
            text = "the rounds of an exact solver did not go as the sketch says"
            return Evidence("undecided", text, witness={"instance": system.to_dict()})
    lengths = [len(rounds) for _, rounds in results]
    details = lines(
        "Each round reduces the uncovered elements to SROB, solves that exactly and maps back.",
        f"All {count(sum(lengths), 'round')} covered more than 1 − e^−β, in interval arithmetic; "
        f"{sum(length > 1 for length in lengths)} of the instances took more than one.",
    )
    text = f"its rounds end in a full cover, on {count(len(systems), 'instance')}"
    return Evidence("checked", text, details)


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The paper's sketch, with an exact SROB solver as the algorithm that should not exist."""
    systems = [_lopsided(rng) for rng in settings.streams("rounds", 30)]
    yield Check(_rounds, systems, partial(_evidence, systems))


def _share_of_the_uncovered() -> Finding | None:
    system = SetCover(elements=range(1, 9), sets={"A": range(1, 8), "B": [8]})
    _, rounds = _rounds(system)
    last = rounds[-1]
    as_printed = replace(last, elements=len(system.elements))
    detail = (
        "The sketch after the lemma lets α_t·n be the number of elements that round t covers. Its "
        "bound β_t ≤ δ·ln(1/(1 − α_t)) needs α_t to be the share of those still uncovered. With "
        f"one set of 7 elements and one of 1, the last round has β = {last.beta}. It covers "
        f"{as_printed.fraction} of all the elements, which is too few, but all that are left."
    )
    shares = {"printed": str(as_printed.fraction), "needed": str(last.fraction)}
    witness = {**shares, "beta": str(last.beta), "instance": system.to_dict()}
    title = "After Lemma 11, α_t must be a share of the elements still uncovered"
    finding = Finding("lemma-11", title, detail, witness, kind="slip")
    return finding if last.beats_threshold and not as_printed.beats_threshold else None


STATEMENT = Statement(
    id="lemma-11",
    text=(
        "If, for set cover with optimum k, a polynomial algorithm can pick βk sets that cover a "
        "fraction above 1 − e^−β of the elements, then NP ⊆ DTIME(n^O(log log n))."
    ),
    gist="Set cover is hard to solve even approximately",
    checks=checks,
    assumes=("Guha and Khuller's lemma, from Feige's ln n threshold for set cover",),
    cited=True,
    findings=(_share_of_the_uncovered,),
)
