import os
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import pytest

from reductions import InputError, LimitError, SetCover, from_dict, generate, read
from reductions.generators.edge_cases import random_instance
from reductions.problems import PROBLEMS
from solvers import methods, solve
from solvers.approx import ALGORITHMS
from solvers.clock import Clock
from solvers.exact import engines, mip
from solvers.exact.enumeration import work_bits
from tests import reference

ENGINES = ("enumerate", "ilp", "sat")


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_engines_find_the_optimum_of_brute_force(problem):
    rng = Random(0)
    for _ in range(10):
        instance = random_instance(problem, rng, 3)
        expected = reference.optimum(instance.to_dict())
        for engine in ENGINES:
            result = solve(instance, method=engine)
            assert (result.status, result.cost) == ("optimal", expected)
            assert result.lower_bound == result.upper_bound == instance.cost(result.solution)


@pytest.mark.slow
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_engines_agree(problem, monkeypatch):
    rng, compared = Random(1), 0
    while compared < 20:
        instance = random_instance(problem, rng)
        if work_bits(instance) > 10:
            continue
        results = [solve(instance, method=engine) for engine in ENGINES]
        with monkeypatch.context() as patch:
            patch.setattr(engines, "suits_highs", lambda _: False)
            patch.setattr(methods, "_local_search", lambda _, start: start)
            results.append(solve(instance, method="ilp"))
        assert {(r.status, r.cost) for r in results} == {("optimal", results[0].cost)}
        compared += 1


@pytest.mark.parametrize("problem", ["steiner-tree", "srob", "cfl"])
def test_branch_and_cut_agrees_with_enumeration_on_larger_graphs(problem, monkeypatch):
    monkeypatch.setattr(engines, "suits_highs", lambda _: False)
    for seed in range(6):
        instance = generate("random-graph", problem=problem, seed=seed, params={"n": 13, "m": 30})
        result = solve(instance, method="ilp")
        assert (result.basis, result.cost) == (
            "exact bound",
            solve(instance, method="enumerate").cost,
        )


BIG = 10**17
TRIANGLE = [["a", "b", BIG + 1], ["b", "c", BIG], ["a", "c", BIG], ["a", "d", 0], ["d", "a", 5]]
ZEROS = [
    ["a", "b", 0],
    ["b", "c", 0],
    ["c", "a", 0],
    ["c", "d", 0.1],
    ["d", "d", 1],
    ["d", "e", 0.2],
]
GRAPHS = {"huge": {"edges": TRIANGLE, "nodes": ["e"]}, "zeros": {"edges": ZEROS, "nodes": ["f"]}}


def posed(problem, graph, who):
    keys = {
        "terminals": who,
        "clients": who,
        "senders": dict.fromkeys(who, 1),
        "receivers": {"a": 2},
        "pairs": [[v, "a"] for v in who],
        "facilities": {"a": 0.1, "c": 0.2},
        "capacities": {"a": 2, "c": "3/2"},
        "penalties": dict.fromkeys(who, BIG + 2),
        "root": "a",
        "M": "3/2",
        "cables": [[1, 1], [2, 1.5]],
    }
    kind = PROBLEMS[problem]
    allowed = (*kind.required_keys, *kind.optional_keys)
    return from_dict({"problem": problem, **graph, **{k: keys[k] for k in allowed if k in keys}})


ON_GRAPHS = [p for p, kind in PROBLEMS.items() if "other_edges" in kind.optional_keys]


@pytest.mark.slow
@pytest.mark.parametrize("problem", ON_GRAPHS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_edge_cases_have_the_right_value_under_every_method(problem, graph):
    named = [name for name, algorithm in ALGORITHMS.items() if problem in algorithm.problems]
    for who in ([], ["a"], ["a", "b", "c"], ["b", "e"] if graph == "zeros" else ["b", "d"]):
        instance = posed(problem, GRAPHS[graph], who)
        optimum = reference.optimum(instance.to_dict())
        for engine in ENGINES:
            result = solve(instance, method=engine)
            assert (result.status, result.cost) == ("optimal", optimum)
        for method in ("approx", *named):
            result = solve(instance, method=method)
            assert (result.lower_bound or 0) <= optimum <= result.cost
            assert result.cost == reference.cost(instance.to_dict(), result.solution.to_dict())


@pytest.mark.parametrize("problem", [p for p in ON_GRAPHS if p != "pfl"])
@pytest.mark.parametrize("method", [*ENGINES, "approx"])
def test_nodes_in_separate_components_are_infeasible(problem, method):
    result = solve(posed(problem, GRAPHS["zeros"], ["a", "f"]), method=method)
    assert (result.status, result.cost) == ("infeasible", None)
    assert "'f'" in result.note


@pytest.mark.parametrize("base", [10**6, 10**11, 2**53, 10**40])
def test_large_weights_that_differ_by_one_are_told_apart(base):
    for seed in range(5):
        system, rng = generate("random", seed=seed, params={"n": 14, "m": 12}), Random(seed)
        weights = {name: base + rng.randrange(4) for name in system.sets}
        instance = SetCover(elements=system.elements, sets=system.sets, weights=weights)
        result = solve(instance, method="ilp")
        assert (result.status, result.cost) == ("optimal", solve(instance, method="enumerate").cost)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_a_time_limit_never_gives_optimal(engine):
    hard = generate("steiner-triple", params={"n": 81})
    result = solve(hard, method=engine, time_limit=0.5)
    assert result.status in ("feasible", "unknown")
    assert (result.basis, result.guarantee, result.note) == (
        None,
        None,
        "the time limit was reached",
    )
    if result.status == "feasible" and result.lower_bound is not None:
        assert result.lower_bound < result.cost == hard.cost(result.solution)


def test_a_solver_that_claims_too_much_is_not_believed(monkeypatch):
    def boastful(search, formulation):
        search.offer(formulation.decode(range(len(formulation.objective))))
        search.raise_bound(Fraction(99))

    monkeypatch.setattr(mip, "solve_mip", boastful)
    result = solve(generate("steiner-triple"), method="ilp")
    assert (result.status, result.lower_bound) == ("feasible", None)


def test_native_code_is_stopped_by_ctrl_c(monkeypatch):
    def interrupt():
        raise KeyboardInterrupt

    clock, stopped = Clock(), threading.Event()
    monkeypatch.setattr(clock, "check_time", interrupt)
    with pytest.raises(KeyboardInterrupt):
        clock.stoppably(stopped.wait, stopped.set)
    assert stopped.is_set()


def test_native_code_of_two_callers_runs_side_by_side():
    both = threading.Barrier(2, timeout=60)
    with ThreadPoolExecutor(2) as callers:
        places = callers.map(lambda _: Clock().stoppably(both.wait, both.abort), range(2))
    assert sorted(places) == [0, 1]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_does_not_wait_for_its_parents_threads():
    assert Clock().stoppably(lambda: 7, lambda: None) == 7
    if not (child := os.fork()):
        try:
            os._exit(Clock(60).stoppably(lambda: 7, lambda: None))
        finally:
            os._exit(1)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7


def test_a_hopeless_method_says_so_and_names_another():
    with pytest.raises(LimitError, match=r"hopeless.*--method ilp"):
        solve(generate("steiner-triple", params={"n": 81}), method="enumerate")
    dense = from_dict(
        {"problem": "steiner-tree", "edges": [], "nodes": list(range(5000)), "other_edges": 1}
        | {"terminals": [0, 1, 2]}
    )
    with pytest.raises(LimitError, match=r"hopeless.*--method approx"):
        solve(dense)


def test_an_unknown_method_or_parameter_is_refused():
    with pytest.raises(InputError, match="did you mean 'enumerate'"):
        solve(generate("random"), method="enumerat")
    with pytest.raises(InputError, match="unknown parameter"):
        solve(generate("random"), params={"alpha": 1})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "published"),
    [
        ("setcover/scp41.txt", "429"),
        ("setcover/scpe1.txt", "5"),
        ("ufl/orlib/cap71.txt", "932615.75"),
        ("ufl/bilde-krarup/B1.1", "23468"),
        ("steiner/steinlib/b18.stp", "218"),
        ("steiner/steinlib/c09.stp", "707"),
        ("steiner/steinlib/se03.stp", "12"),
    ],
)
def test_published_optima(data, file, published):
    result = solve(read(data / file))
    assert (result.status, result.cost) == ("optimal", Fraction(published))


def test_a_steiner_file_posed_as_srob_keeps_its_optimum(data):
    assert (
        solve(read(data / "steiner/steinlib/b15.stp", problem="srob", params={"M": 1})).cost == 318
    )
