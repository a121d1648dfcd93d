"""Every claim that is not assumed is made false, and must be refuted."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

import pytest

from certify import paper
from certify.claims.experiments import algorithm_1_runs, algorithm_2_runs
from certify.claims.statement import Settings
from certify.claims.statements import (
    hard_capacities,
    lemma_1,
    lemma_2,
    lemma_6,
    lemma_9,
    lemma_11,
    lemma_12,
    theorem_1,
    theorem_2,
    theorem_3,
)
from certify.lemma_11_cover import cover_by_rounds
from reductions import CFL, SROB, Facilities, Network, UnifFL, from_dict
from reductions.errors import LimitError
from reductions.graphs.trees import spanning_forest
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL
from reductions.rules.srob_to_cfl import SROBToCFL
from reductions.rules.unif_fl_to_cfl import UnifFLToCFL
from reductions.rules.unif_fl_to_srob import UnifFLToSROB
from solvers.approx.algorithms.algorithm_1 import connected_facility_location
from solvers.approx.algorithms.algorithm_2 import multi_commodity_facility_location
from solvers.approx.algorithms.primal_dual import Forest
from solvers.approx.algorithms.steiner_tree.routines import Steiner
from tests.claims.small import alone, concluded

pytestmark = pytest.mark.slow


def spanning(graph):
    return spanning_forest(graph, [(i, j) for i, j, _ in graph.links()])


def open_all(table, chance, lambda_f=None):
    return list(range(len(table.opening)))


def buy_all(graph, pairs):
    return Forest(spanning(graph), Fraction(0))


def overbuilt(instance, *arguments, **options):
    run = connected_facility_location(instance, *arguments, **options)
    graph = instance.graph
    return replace(run, solution=Network(run.solution.open, graph.named(spanning(graph))))


def overopened(instance, chance, **routines):
    run = multi_commodity_facility_location(instance, chance, **routines)
    return replace(run, solution=Network(instance.facilities, run.solution.edges))


def algorithm_2(**subroutines):
    broken = partial(multi_commodity_facility_location, **subroutines)
    return algorithm_2_runs, "multi_commodity_facility_location", broken


WASTEFUL = Steiner("wasteful", Fraction(1), lambda graph, at, chance: spanning(graph))
BROKEN_BOUNDS = [
    ("lemma-1", lemma_1, "bifactor_rounding", open_all),
    ("lemma-3", algorithm_1_runs, "connected_facility_location", overbuilt),
    ("lemma-4", algorithm_1_runs, "TREES", dict.fromkeys(algorithm_1_runs.TREES, WASTEFUL)),
    ("lemma-5", algorithm_1_runs, "bifactor_rounding", open_all),
    ("lemma-6", lemma_6, "RATIO", "1.1"),
    ("lemma-7", algorithm_2_runs, "multi_commodity_facility_location", overopened),
    ("lemma-8", *algorithm_2(locate=lambda table, chance: [])),
    ("lemma-9", algorithm_2_runs, "primal_dual_forest", buy_all),
    ("hard-capacities", hard_capacities, "sides", lambda given, cost: (cost, given.optimum.total)),
    ("lemma-9", lemma_9, "RATIO", Fraction(1, 2)),
]


def value(text):
    return Fraction(text.removeprefix("≈ "))


@pytest.mark.parametrize(("claim", "owner", "name", "broken"), BROKEN_BOUNDS)
def test_a_broken_bound_is_refuted_by_an_instance(small, monkeypatch, claim, owner, name, broken):
    monkeypatch.setattr(owner, name, broken)
    # Loose bounds take a few more instances to break, and no sample is needed for that.
    monkeypatch.setattr(Settings, "amount", lambda self, usual: usual // 5)
    found = alone(claim)
    assert found.verdict == "refuted"
    assert value(found.witness["left"]) > value(found.witness["right"])
    from_dict(found.witness["instance"])


@pytest.mark.parametrize(
    ("claim", "module", "ratio"),
    [
        ("theorem-1", theorem_1, "1.464"),
        ("theorem-2", theorem_2, "3.18"),
        ("theorem-3", theorem_3, "16.1"),
        ("lemma-12", lemma_12, "1.28"),
    ],
)
def test_a_better_constant_is_refuted(small, monkeypatch, claim, module, ratio):
    monkeypatch.setattr(module, "RATIO", ratio)
    found = alone(claim)
    assert found.verdict == "refuted"
    assert found.witness
    assert f"does not give {ratio}" in found.evidence


@pytest.mark.parametrize(
    ("module", "name", "constant"),
    [
        (lemma_2, "DETOUR", "0.6"),
        (theorem_2, "RATIO", "1.1"),
        (theorem_3, "RATIO", "1.01"),
    ],
)
def test_a_false_constant_fails_on_instances_too(small, monkeypatch, module, name, constant):
    monkeypatch.setattr(module, name, constant)
    arithmetic, bound = map(concluded, islice(module.checks(Settings()), 2))
    assert arithmetic.verdict == bound.verdict == "refuted"
    assert "instance" in bound.witness


def rootless(self, instance):
    free = dict.fromkeys(instance.graph.nodes, 0)
    return CFL(graph=instance.graph, clients=instance.clients, facilities=free, M=instance.M)


def as_printed(self, instance, solution):
    return Facilities([f for f in instance.near if f in solution.nodes] or list(instance.near)[:1])


def dearer(build, change):
    def changed(self, instance):
        return from_dict(change(build(self, instance).to_dict()))

    return changed


def doubled(key):
    return lambda data: {**data, key: 2 * Fraction(data[key])}


@pytest.mark.parametrize(
    ("claim", "rule", "method", "broken"),
    [
        ("lemma-10", UnifFLToSROB, "build", dearer(UnifFLToSROB.build, doubled("M"))),
        ("lemma-10", UnifFLToSROB, "backward", as_printed),
        (
            "lemma-12",
            SetCoverToUnifFL,
            "build",
            dearer(SetCoverToUnifFL.build, doubled("opening_cost")),
        ),
        ("theorem-1", UnifFLToCFL, "build", dearer(UnifFLToCFL.build, doubled("M"))),
        ("theorem-4", SROBToCFL, "build", rootless),
    ],
)
def test_a_broken_rule_is_refuted(small, monkeypatch, claim, rule, method, broken):
    monkeypatch.setattr(rule, method, broken)
    found = alone(claim)
    assert found.verdict == "refuted"
    assert from_dict(found.witness["instance"]).name in (UnifFL.name, SROB.name, "set-cover")


def test_a_theorem_whose_lemma_fails_is_undecided(small, monkeypatch):
    monkeypatch.setattr(lemma_6, "RATIO", "1.1")
    found = paper("theorem-3")["theorem-3"]
    assert found.verdict == "undecided"
    assert "rests on Lemma 6, which is refuted" in found.evidence


def test_a_limit_or_an_infeasible_run_is_never_a_pass(small, monkeypatch):
    def stopped(*arguments):
        raise LimitError("out of time")

    monkeypatch.setattr(lemma_6, "rand", stopped)
    monkeypatch.setattr(lemma_1, "bifactor_rounding", lambda *arguments: [])
    assert alone("lemma-6").verdict == alone("lemma-1").verdict == "undecided"
    assert "infeasible solution" in alone("lemma-1").evidence


def test_poor_rounds_do_not_refute_the_cited_lemma(small, monkeypatch):
    def poorly(system, method, params):
        return cover_by_rounds(system, method=lambda srob: {"edges": []}, params={"k": 1})

    monkeypatch.setattr(lemma_11, "cover_by_rounds", poorly)
    monkeypatch.setattr(Settings, "amount", lambda self, usual: usual)
    assert alone("lemma-11").verdict == "undecided"


def test_a_faster_growth_with_small_capacities_is_not_confirmed(small, monkeypatch):
    monkeypatch.setattr(hard_capacities, "GROWTH", Fraction(3))
    assert alone("hard-capacities").verdict == "undecided"
