import math
from fractions import Fraction

import pytest

from certify import optimize
from certify.report.derivations import optimum_report


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expressions", "where", "least"),
    [
        (["2 + a", "1 + 0.807/a"], "0 < a <= 1", (3 + math.sqrt(4.228)) / 2),
        (["x", "1/x"], "x > 0", 1),
        (["x"], "1/3 <= x <= 1", 1 / 3),
        (["x"], "x > 2", 2),
        (["(x - 500)^2 + 7"], (), 7),
        (["x + y", "1/x", "2/y"], "x > 0, y > 0", math.sqrt(3)),
        (["e"], (), math.e),
        (["a", "2*b"], "a + b = 1", 2 / 3),
        (["k + 5/k"], "k integer, k >= 1", 4.5),
        (["integral((y - t)^2, y, 0, 1) + 1"], (), 13 / 12),
    ],
)
def test_own_maxima(expressions, where, least):
    best = optimize(expressions, where=where)
    assert best.verdict == "proved"
    assert best.lower_bound <= least <= best.bound <= best.lower_bound + Fraction(2, 1000)


def test_a_well_that_the_search_misses_is_not_called_optimal():
    best = optimize("1 + x^2 - 9*exp(-10^12*(x - 0.654321)^2)", where="-1 <= x <= 1")
    assert best.lower_bound is None or best.lower_bound < -7


def test_a_maximum_that_is_nowhere_defined():
    assert optimize("log(x)", where="x < 0").verdict == "undecided"


def test_a_minimum_at_a_kink():
    assert optimize(["abs(x)", "1"], where="x = 0").bound == 1


def test_a_minimum_is_maximised():
    best = optimize(["p", "1 - p^2"], where="0 <= p <= 1", maximize=True)
    p = best.parameters["p"]
    assert min(p, 1 - p * p) >= best.bound == best.lower_bound
    assert (
        best.bound <= (math.sqrt(5) - 1) / 2 <= best.upper_bound == best.bound + Fraction(1, 1000)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expressions", "where", "maximize"),
    [
        (["log(x)"], "x > 0", False),
        (["x", "x*y"], (), False),
        (["1/x"], "-1 < x < 1, x != 0", False),
        (["x", "y"], "0 < y < x", True),
        (["sqrt(k)"], "k integer, k >= 1", True),
    ],
)
def test_an_unbounded_problem_is_reported_as_that(expressions, where, maximize):
    best = optimize(expressions, where=where, maximize=maximize)
    assert (best.verdict, best.bound, bool(best)) == ("unbounded", None, False)


@pytest.mark.parametrize(
    ("expression", "where"), [("-log(x)", "1 < x < 10^40"), ("1/x - 1", "x > 0"), ("-atan(x)", ())]
)
def test_a_bounded_problem_that_only_keeps_falling_is_not(expression, where):
    assert optimize(expression, where=where).verdict != "unbounded"


@pytest.mark.slow
def test_a_bound_on_a_floor_is_not_taken_for_its_value():
    best = optimize("k*(floor(k) - k)", where="k integer, k >= 1", time_limit=2)
    assert best.verdict != "unbounded"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expressions", "where", "maximize", "value", "parameters"),
    [
        (["1 + 2/(1 - a)", "1/a"], "0 < a < 1", False, "2 + sqrt(3)", {"a": "2 - sqrt(3)"}),
        (["p", "1 - p^2"], "0 <= p <= 1", True, "(sqrt(5) - 1)/2", {"p": "(sqrt(5) - 1)/2"}),
        (["g", "1 + 2*exp(-g)"], "g >= 1", False, "1 + W(2/e)", {"g": "1 + W(2/e)"}),
        (["x + 2/x"], "x > 0", False, "2*sqrt(2)", {"x": "sqrt(2)"}),
        (["a", "2*b"], "a + b = 1", False, "2/3", {"a": "2/3", "b": "1/3"}),
    ],
)
def test_a_formula_for_the_optimum(expressions, where, maximize, value, parameters):
    best = optimize(expressions, where=where, maximize=maximize, time_limit=300)
    assert best.to_dict()["exact"] == {"value": value, "parameters": parameters, "optimal": True}
    assert best.numerical is None


def test_without_a_formula_more_digits_are_given_as_numerical():
    best = optimize(["x", "cos(x)"], where="0 < x < 1")
    assert best.exact is None
    assert best.numerical.value == pytest.approx(math.cos(best.numerical.value), abs=1e-8)
    assert "numerical: The search ended at 0.739085" in str(optimum_report(best))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("expressions", "where"),
    [
        (["x"], "x > 2"),  # never reached
        (["1 + x^2 - max(0, 10^-5 - 10^4*abs(x - 0.001))"], "-1 <= x <= 1"),  # a shallow well
        (["(x - 1/2)^2 + 10^-12*sin(x)"], "0 <= x <= 1"),  # least very near 1/2, and not there
    ],
)
def test_a_formula_that_is_nearly_right_is_not_called_optimal(expressions, where):
    best = optimize(expressions, where=where, time_limit=300)
    assert best.verdict == "proved"
    assert best.exact is None or not best.exact.optimal
