from fractions import Fraction
from random import Random

import pytest

from certify import prove
from certify.inequalities.notation.statements import parse_expression
from certify.inequalities.symbolic.exact_signs import sign_of
from certify.inequalities.symbolic.separation import separation_bits
from tests.inequalities.reference import mp

GOLDEN = "a = (sqrt(5) - 1)/2"
TIES = [
    ("max(1/a, 1 + 2/(1 - a))", "2 + sqrt(3)", "a = 2 - sqrt(3)"),
    ("max(1 + a, 1/a)", "(1 + sqrt(5))/2", GOLDEN),
    ("min(a, 1 - a^2, 1/a - 1, 2)", "(sqrt(5) - 1)/2", GOLDEN),
    ("abs(1 + a - 1/a)", "0", GOLDEN),
    ("min(max(1 + a, 1/a), max(1/a^2 - 1, abs(-1/a)))", "(1 + sqrt(5))/2", GOLDEN),
    ("sqrt(abs(max(1 + a, 1/a) - 1 - a))", "0", GOLDEN),
    ("max(1/a, e/(1 - a))", "1 + e", "a = 1/(1 + e)"),
    ("min(-log(a), log(1 + a))", "log((1 + sqrt(5))/2)", GOLDEN),
    ("max(exp(1/a), exp(1 + a))", "exp((1 + sqrt(5))/2)", GOLDEN),
    ("max(sqrt(3 + 2*a), 1 + a)", "1 + sqrt(2)", "a = sqrt(2)"),
    ("cbrt(2 + a) + cbrt(2 - a)", "1", "a = sqrt(5)"),
]


@pytest.mark.parametrize(("left", "right", "where"), TIES)
def test_a_tie_is_proved_and_its_twins_are_refuted(left, right, where):
    for sign in ("<=", ">=", "="):
        assert prove(f"{left} {sign} {right}", where=where).verdict == "proved"
    for twin in ("< {}", "> {}", "!= {}", "<= {} - 10^-60", ">= {} + 10^-60", "= {} + 10^-900"):
        assert prove(f"{left} {twin.format(right)}", where=where).verdict == "refuted"


@pytest.mark.parametrize("shift", ["+ 10^-70", "- 10^-70", "+ exp(-10^6)", "- exp(-10^6)"])
def test_a_parameter_next_to_the_best_one_is_not_proved_as_good(shift):
    decision = prove("max(1 + a, 1/a) <= (1 + sqrt(5))/2", where=f"{GOLDEN} {shift}")
    assert decision.verdict != "proved"


def test_dividing_by_a_hidden_zero_is_undefined():
    assert "is undefined" in prove("1/(max(1 + a, 1/a) - 1 - a)^2 >= 0", where=GOLDEN).evidence


def test_the_closest_fractions_to_a_root_keep_their_distance():
    rng = Random(0)
    for _ in range(60):
        n, m, k = rng.choice((2, 3, 5, 7)), rng.randrange(1, 50), rng.choice((2, 3, 5))
        with mp.workdps(400):
            root = 1 / (mp.root(mp.mpf(n) / 11, k) + m)
            near = Fraction(mp.nstr(root, 300)).limit_denominator(10 ** rng.randrange(1, 90))
            gap = root - mp.mpf(near.numerator) / near.denominator
        constant = parse_expression(f"1/(({n}/11)^(1/{k}) + {m}) - {near}", "test")
        assert abs(gap) >= mp.mpf(2) ** -separation_bits(constant)
        assert sign_of(constant) == mp.sign(gap)


@pytest.mark.parametrize("source", ["pi - 3", "2^sqrt(2)", "sqrt(e)", "floor(sqrt(2))"])
def test_other_numbers_have_no_such_bound(source):
    assert separation_bits(parse_expression(source, "test")) is None
