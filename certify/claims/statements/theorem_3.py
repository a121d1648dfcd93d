"""Theorem 3: Algorithm 2 is within 16.2."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from certify.claims.constants import published
from certify.claims.experiments.algorithm_2_runs import Costs, experiment
from certify.claims.experiments.arithmetic import arithmetic
from certify.claims.experiments.bounds import Bound
from certify.claims.experiments.closed_forms import lower_bound
from certify.claims.experiments.expectations import Split, optimum
from certify.claims.experiments.instances import mcfl_cases, mcfl_members
from certify.claims.results import Finding
from certify.claims.statement import AnyCheck, Settings, Statement
from certify.claims.statements import lemma_6, lemma_7, lemma_8, lemma_9
from reductions.problems.mcfl import MCFL, OneMCFL

RATIO = published.MCFL_RATIO


def sides(best: Split, run: Costs) -> tuple[Fraction, Fraction]:
    """The cost, and what the theorem allows."""
    return run.APX, Fraction(RATIO) * best.total


def checks(settings: Settings) -> Iterator[AnyCheck]:
    """The arithmetic, the whole algorithm, and how far its ratio could be improved."""
    yield arithmetic("theorem-3", RATIO, f"the lemmas' bounds add up to at most {RATIO}·OPT")
    yield Bound("Algorithm 2", experiment, sides).on(mcfl_cases(settings))
    yield lower_bound(
        "Algorithm 2",
        mcfl_members(settings),
        experiment,
        lambda best, run: (run.APX, best.total),
        limit="7",
        growth="M and n/M grow and ε falls",
    )


def _one_tree() -> Finding:
    edges = [("a", "b", 5), ("b", "c", 1), ("c", "d", 5)]
    pairs = [("a", "b", 3), ("c", "d", 3), ("a", "d", 1)]
    many, one = (
        problem(edges=edges, pairs=pairs, facilities=dict.fromkeys("abcd", 0), M=2)
        for problem in (MCFL, OneMCFL)
    )
    free, single = optimum(many), optimum(one)
    detail = (
        "The ratio 32.4 for one tree a path has no verdict here. It is for a different problem: on "
        f"a path of four nodes MCFL costs {free} and 1-MCFL {single}. The reduction between them "
        "that loses a factor 2 is derived here; gapcheck verify --from 1-mcfl --to mcfl checks it."
    )
    witness = {"mcfl": str(free), "1-mcfl": str(single), "instance": one.to_dict()}
    return Finding("theorem-3", "1-MCFL is postponed to a full version", detail, witness)


STATEMENT = Statement(
    id="theorem-3",
    text=f"Algorithm 2 is an expected {RATIO}-approximation algorithm for MCFL.",
    gist=f"Algorithm 2 averages at most {RATIO} times the optimum",
    checks=checks,
    rests_on=(lemma_6.STATEMENT, lemma_7.STATEMENT, lemma_8.STATEMENT, lemma_9.STATEMENT),
    assumes=(f"PFL has a {published.RHO_PFL}-approximation (Xu and Xu)",),
    findings=(_one_tree,),
)
