"""The LP bound for large CFL instances, on instances that are small enough to solve."""

from dataclasses import replace
from fractions import Fraction as F
from random import Random

import numpy as np
import pytest

from reductions.problems.cfl import CFL
from reductions.problems.common.base import sample
from solvers import solve
from solvers.approx.common.distances import metric_of
from solvers.approx.common.sites import sites_of
from solvers.approx.layered_lp.dual import Dual
from solvers.approx.layered_lp.first_order import FirstOrder
from solvers.approx.layered_lp.layers import layers_of
from solvers.approx.layered_lp.narrow import narrow_gap
from solvers.budget import running_under
from solvers.clock import OutOfTime
from solvers.search import Search
from tests.approx.cases import HUGE, awkward, changed, geometric, optimum


def packed(instance, most):
    clients = [instance.graph.index[v] for v in instance.clients]
    return layers_of(sites_of(instance), clients, instance.M, most)


def best_bound(instance, layers, upper, rounds=(0.3, 0.5, 1)):
    """The method climbs toward the highest bound that `Dual` allows, so it finds any flaw there."""
    sites = sites_of(instance)
    dual = Dual(sites, layers, int(upper * sites.table.scale))
    method = FirstOrder(dual, metric_of(instance.graph))
    return F(max(method.advance(20, step) for step in rounds), sites.table.scale)


def started(instance, kind=Search):
    search = kind(instance)
    search.offer(sample(instance, Random(0)))
    return search


@pytest.mark.slow
def test_the_bound_is_below_the_optimum_on_awkward_instances():
    for seed, (instance, best) in enumerate(awkward("cfl", 16)):
        upper = instance.cost(sample(instance, Random(seed)))
        if upper and instance.clients and instance.graph.other_length is None:
            assert best_bound(instance, packed(instance, 1 + seed % 3), upper) <= best


@pytest.mark.slow
@pytest.mark.parametrize(("M", "most"), [(1, 2), (3, 4), (9, 3), (20, 5), (4, 40)])
def test_shared_potentials_stay_below_the_optimum(M, most):
    instance = geometric("cfl", M, n=20, clients=14, M=M)
    layers, best = packed(instance, most), optimum(instance)
    assert layers.free.shape == (20, min(most, 14))
    assert (layers.group_weight > layers.weight).any() == (M >= 8)
    assert (0.99 if most == 40 else 0.6) * best <= best_bound(instance, layers, 2 * best) <= best


def test_the_bound_is_wrong_if_cells_may_touch():
    path = [(v, v + 1, 1) for v in range(9)]
    instance = CFL(edges=path, clients={0: 9, 1: 9, 9: 9}, facilities={0: 0, 1: 0, 9: 0}, M=1)
    layers = packed(instance, 1)
    touching = replace(layers, free=np.ones_like(layers.free))
    assert best_bound(instance, layers, 50) <= optimum(instance) == 9
    assert best_bound(instance, touching, 50) > 9


@pytest.mark.parametrize("unit", [1, F(1, 7), HUGE, HUGE**3])
def test_any_unit_and_a_stray_component(unit):
    edges = [("a", "b", 2 * unit), ("b", "c", 0), ("c", "d", 3 * unit), ("x", "y", 1)]
    facilities = {"a": unit, "d": unit, "x": 0}
    instance = CFL(edges=edges, clients={"a": 4, "c": 0, "d": 4}, facilities=facilities, M=2)
    assert 11.9 * unit <= best_bound(instance, packed(instance, 3), 21 * unit) <= 12 * unit


def test_any_floats_give_a_bound():
    instance = geometric("cfl", 0, n=8)
    sites, best, rng = sites_of(instance), optimum(instance), np.random.default_rng(0)
    dual = Dual(sites, packed(instance, 2), int(best))
    wild = [np.nan, np.inf, -np.inf, 1e300, 0, 1e8, -1e8, 1e9]
    for _ in range(50):
        assert dual.evaluate(rng.choice(wild, (8, 2)), rng.choice(wild, 4))[0] <= best


@pytest.mark.slow
def test_approx_narrows_a_gap_that_dual_ascent_leaves():
    instance = geometric("cfl", 0, n=100, clients=100, facilities=50, M=20)
    result = solve(instance, method="approx")
    assert result.steps[-1].title == "round a rough LP solution"
    assert result.lower_bound <= optimum(instance) <= result.cost <= 1.01 * result.lower_bound


def test_a_stopped_run_keeps_the_bound_so_far():
    class Impatient(Search):
        def check_time(self):
            if self.bound is not None:
                raise OutOfTime

    search = started(geometric("cfl", 0, n=50), Impatient)
    with running_under(search), pytest.raises(OutOfTime):
        narrow_gap(search)
    assert 0 < search.bound < search.loss


def test_nothing_is_done_where_it_would_not_pay_or_not_hold():
    instance = geometric("cfl", 0, n=50)
    close = started(instance)
    close.raise_bound(close.loss * F(99, 100))
    small, unlisted = started(geometric("cfl", 0, n=49)), started(changed(instance, other_edges=1))
    for search in (close, small, unlisted):
        before = search.bound
        assert narrow_gap(search) is None
        assert search.bound == before
