import os
import re
import subprocess
import sys
from fractions import Fraction

import pytest
from flint import ctx

from certify import prove
from certify.report.derivations import decision_report
from reductions.errors import InputError
from tests.inequalities import known
from tests.inequalities.reference import UndefinedError, mp, value

PATIENT = 300  # so that a busy machine changes no verdict


def decided(line, time_limit=PATIENT):
    statement, _, where = line.partition(" | ")
    return prove(statement, where=[where] if where else [], time_limit=time_limit)


@pytest.mark.slow
@pytest.mark.parametrize("line", known.TRUE.strip().splitlines())
def test_true_statements_are_proved(line):
    decision = decided(line)
    assert (decision.verdict, decision.witness) == ("proved", None)
    assert decision.steps


@pytest.mark.slow
@pytest.mark.parametrize("line", known.FALSE.strip().splitlines())
def test_false_statements_are_refuted(line):
    decision = decided(line)
    assert decision.verdict == "refuted"
    assert "undefined" not in decision.evidence


@pytest.mark.parametrize("line", known.UNDEFINED.strip().splitlines())
def test_statements_undefined_somewhere_are_refuted(line):
    decision = decided(line)
    assert decision.verdict == "refuted"
    assert "is undefined" in decision.evidence


@pytest.mark.parametrize(
    ("line", "witness"),
    [
        ("exp(x) > 1 + x", {"x": "0"}),
        ("(x - 123456/654321)^2 > 0", {"x": "41152/218107"}),
        ("(x - 1/3)^2 + (y - 1/7)^2 > 0", {"x": "1/3", "y": "1/7"}),
        ("(x^2 - 2)^2 > 0 | x > 0", {"x": "sqrt(2)"}),
        ("log(x) < x/e | x > 0", {"x": "e"}),
        ("(x^2 - 49)/(x - 7) > 0 | x > 0", {"x": "7"}),
        ("1 > 2", {}),
    ],
)
def test_the_only_counterexample_is_found(line, witness):
    assert decided(line).witness == witness


@pytest.mark.parametrize(
    ("left", "right", "where"),
    [
        ("exp(x)", "1 + 1.000000000001*x", "x > 0"),
        ("x^4 - x + 0.47247", "0", "x > 0"),
        ("e - 10^-12", "(1 + 1/x)^x", "x > 0"),
        ("1", "2*exp(-10^12*(x - 0.123456)^2)", "x > 0"),
        ("2 - 10^-12", "x + y", "0 < x < 1, 0 < y < 1"),
    ],
)
def test_a_near_miss_has_a_rational_witness_that_mpmath_confirms(left, right, where):
    witness = decided(f"{left} >= {right} | {where}").witness
    point = {name: Fraction(number) for name, number in witness.items()}
    assert all(number > 0 for number in point.values())
    assert value(left, point) < value(right, point)


def test_a_failure_far_out_is_found():
    x = Fraction(decided("log(x) < 1000 | x > 1").witness["x"])
    assert mp.log(x.numerator) >= 1000


def test_the_witness_of_an_undefined_statement_is_such_a_point():
    witness = decided("sqrt(x - 10^-12) >= 0 | x > 0").witness
    assert Fraction(witness["x"]) > 0
    with pytest.raises(UndefinedError):
        value("sqrt(x - 10^-12)", witness)


@pytest.mark.parametrize(
    ("where", "verdict"),
    [
        ("0 < x <= 1", "refuted"),
        ("0 < x < 1", "proved"),
        (["x > 0", "x < 1"], "proved"),
        ("x > 0 and x < 1", "proved"),
        ("1 > x, 0 < x", "proved"),
        ("0 <= x <= 1, x != 0, x != 1", "proved"),
        ("0 <= x <= 1, x != 0", "refuted"),
        ("x >= 0, x > 0, x < 2, x < 1, x < inf", "proved"),
        ("x = 1/2", "proved"),
        ("-inf < x < 1", "refuted"),
    ],
)
def test_conditions(where, verdict):
    assert prove("x > x^2", where=where).verdict == verdict


def test_each_link_of_a_chain_counts():
    assert prove("x/(1 + x) < log(1 + x) < x", where="x > 0").verdict == "proved"
    assert prove("x/(1 + x) < log(1 + x) < x/2", where="x > 0").verdict == "refuted"
    assert prove("1 < 2 and 3 < 2").verdict == "refuted"


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "(x^5 - x - 1)^2 > 0",  # fails only at a root that has no formula
        "1/(x^5 - x - 1)^2 > 0",
        "atan(1/2) + atan(1/3) > pi/4",  # an equality that the algebra does not see
        "1/(atan(1/2) + atan(1/3) - pi/4)^2 >= 0",
        "9^9^9^9 < 9^9^9^9 - 1",
        "((((x + 1)^24 + 1)^24 + 1)^24 + 1)^24 < x",
    ],
)
def test_a_false_statement_beyond_reach_is_not_proved(line):
    assert decided(line, time_limit=0.5).verdict != "proved"


def test_a_time_limit_gives_undecided_and_restores_the_precision():
    before = ctx.prec, ctx.cap
    decision = prove("exp(x) >= 1 + x", time_limit=1e-9)
    assert decision.verdict == "undecided"
    assert "time limit" in decision.evidence
    assert (ctx.prec, ctx.cap) == before


@pytest.mark.slow
def test_the_proof_does_not_depend_on_the_hash_seed():
    command = [sys.executable, "-m", "certify.cli", "prove", "a^2 + b^2 + c^2 >= a*b + b*c + c*a"]
    outputs = {
        subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1


@pytest.mark.slow
def test_undecided_says_where_it_got_stuck_and_the_least_slack():
    decision = decided("(x^5 - x - 1)^2 > 0 | 1 < x < 2")
    assert decision.verdict == "undecided"
    assert re.search(
        r"stuck on .*x\^5.* least slack seen was .* near x = 1.1673", decision.evidence
    )
    assert 0 < Fraction(decision.least_slack) < 1e-6


def test_a_proof_leaves_out_what_is_obvious():
    lines = [step.text for step in decided("x*log(x) >= x - 1 | x > 0").steps]
    assert len(lines) <= 3
    assert not any(line.startswith(("1 > 0", "x > 0", "0 = 0")) for line in lines)


@pytest.mark.parametrize(
    "where",
    [
        "x < y, y < x",
        "x^2 + y^2 < 0",
        "x integer, 0 < x < 1",
        "x integer, 2*x = 1",
        "sqrt(x) < -y, y > 0",
    ],
)
def test_conditions_that_nothing_meets_are_refused(where):
    with pytest.raises(InputError, match="meets all of"):
        prove("x > x + 1", where=where)


def test_nothing_is_proved_of_conditions_that_may_be_empty():
    decision = prove("x^2 >= 0", where="x, y integer, x^2 = 2*y^2, y > 0")
    assert decision.verdict == "undecided"
    assert "no point was found" in decision.evidence


@pytest.mark.parametrize("sign", ["<=", "=", "!="])
def test_a_tie_that_is_not_seen_gets_its_slack_and_advice(sign):
    decision = decided(f"atan(1/2) + atan(1/3) {sign} pi/4")
    assert (decision.verdict, decision.least_slack) == ("undecided", "0")
    assert "The sides may be equal" in decision.evidence


@pytest.mark.parametrize(
    ("line", "witness"),
    [
        ("1 - (1 - z/k)^k >= 0.633 z | 0 <= z <= 1, k integer, k >= 1", {"k": "500", "z": "1"}),
        ("log(-x) < 9 | x < 0", {"x": "-10000"}),
        ("log(1/(1 - x)) < 20 | 0 < x < 1", {"x": "999999999/1000000000"}),
        ("log(k) < 7 + n - k | k, n integer, 1 <= k <= n", {"k": "2000", "n": "2000"}),
    ],
)
def test_a_witness_is_no_further_out_than_it_must_be(line, witness):
    assert decided(line).witness == witness


def test_a_witness_that_must_be_huge_is_printed_as_a_power():
    decision = decided("log(x) < 200 | x > 1")
    assert decision.witness == {"x": str(10**100)}
    assert decision_report(decision)[1].endswith("witness: x = 10^100")


def test_the_echo_chains_only_comparisons_that_point_one_way():
    assert decided("x + y >= 0 | x >= 0, 0 <= y").statement.text.endswith("x >= 0, 0 <= y")
