from fractions import Fraction

import pytest

from certify import optimize, prove
from certify.inequalities.notation.statements import parse_expression, read_statement
from reductions.errors import InputError


@pytest.mark.parametrize(
    ("statement", "where", "message"),
    [
        ("", (), "column 1: expected a number"),
        ("x + 1", (), "expected a comparison"),
        ("(x > 1", (), r"'\)' for the '\(' in column 1"),
        ("sqr(x) < 2", (), "did you mean 'sqrt'"),
        ("exp(x, 2) > 0", (), "takes 1 argument"),
        ("root(x, y) > 0", (), "whole number"),
        ("exp > 0", (), "is a function"),
        ("x(1 - x) < 1", (), r"write x\*"),
        ("1/2x > 0", (), r"two readings; .* as in 1/\(2x\) or 1/2\*x"),
        ("e^2x > 0", (), "such as \\*"),
        ("x^2 + y^2 >= 2xy", (), r"write x\*y"),
        ("E > 2", (), "write e"),
        ("x < inf", (), "not a real number"),
        ("1e999999 > 0", (), "digits"),
        ("(" * 100 + "1" + ")" * 100 + " > 0", (), "nested more than 40"),
        ("2^" * 100 + "2 > 0", (), "nested more than 40"),
        ("1+" * 1000 + "1 > 0", (), "longer than 2000"),
        ("a + b + c + d + f + g + h + i + j > 0", (), "at most 8"),
        ("x > 0", "x > 1, x < 1", "no value of x"),
        ("x > 0", "1 <= x < 1", "no value of x"),
        ("x > 0", "x > inf", "no value of x"),
        ("x > 0", "x > log(0)", "not a known real number"),
        (None, (), "expected text"),
    ],
)
def test_bad_input_is_named(statement, where, message):
    with pytest.raises(InputError, match=message):
        prove(statement, where=where)


def test_input_is_not_run(tmp_path):
    mark = tmp_path / "mark"
    with pytest.raises(InputError):
        prove(f"open({str(mark)!r}, 'w').close() > 0")
    assert not mark.exists()


@pytest.mark.parametrize(
    ("source", "number"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", Fraction(1, 2)),
        ("8/2/2", 2),
        ("1 - 2 - 3", -4),
        ("2(3 + 4)", 14),
        ("0.1 + 2E-1", Fraction(3, 10)),
        ("3² − 2·4", 1),
    ],
)
def test_precedence(source, number):
    assert parse_expression(source, "test").value == number


@pytest.mark.parametrize(
    ("statement", "where", "words"),
    [
        ("x*y <= 1", "0 <= x, y <= 1", "two readings"),
        ("k >= 1 for k >= 2", (), "--where"),
        ("2e/(2e-1) > 5", (), r"write 2\*e - 1 or 2E-1"),
        ("ex <= e^x", (), r"write e\*x"),
        ("2πx > x", "x > 0", r"write π\*x"),
        ("lnx <= x - 1", "x > 0", r"write ln\(x\)"),
        ("sqrt2 < 2", (), r"write sqrt\(2\)"),
        ("x²^3 = x^8", (), "put brackets"),
    ],
)
def test_other_notation_is_refused_with_the_right_one(statement, where, words):
    with pytest.raises(InputError, match=words):
        prove(statement, where=where)


def test_a_run_of_superscripts_is_one_exponent():
    assert prove("10²³ = 10^23 and 2⁻¹ = 5E-1").verdict == "proved"


def test_two_one_sided_conditions_can_still_be_given():
    assert prove("e^{-x} + y <= 2", where="0 <= x and y <= 1").verdict == "proved"
    assert prove("e^{-x} + y <= 2", where="x >= 0, y <= 1").verdict == "proved"


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (r"$\frac{x}{1+x} \le \ln(1+x)$", "x/(1 + x) <= log(1 + x)"),
        (r"\frac12 x \cdot \sqrt{y} \geq \sqrt[3]{x}", "x/2*sqrt(y) >= cbrt(x)"),
        (r"\left(1 - \dfrac{1}{k}\right)^{k} \lt e^{-1}", "(1 - 1/k)^k < exp(-1)"),
        (r"x \ln x + x(1-x) \ne xe^{-xy} + y", "x*log(x) + x*(1 - x) != x*exp(-x*y) + y"),
        (
            r"x_{1} + x₂ + y^\prime + C^* > \lambda_{\mathrm{F}}",
            "x_1 + x_2 + y' + C_star > lambda_F",
        ),
        (r"\sin^2\theta + \log_2 n > \max\{a, b\}", "sin(theta)^2 + log2(n) > max(a, b)"),
        (r"\sum_{i=1}^n \frac{1}{i} + 1 \ge H_{n+1}", "sum(1/i, i, 1, n) + 1 >= H(n + 1)"),
        (
            r"\sum_{i \ge 0} 2^{-i} = \int_0^\infty x e^{-x}\,dx",
            "sum(2^-i, i, 0, inf) = integral(x*exp(-x), x, 0, inf)",
        ),
        (
            r"\binom{n}{k} \le {n \choose 2} \lfloor x \rfloor",
            "binomial(n, k) <= binomial(n, 2)*floor(x)",
        ),
        ("√x/2 + √(x + 1) ≥ ||x| − |y||", "sqrt(x)/2 + sqrt(x + 1) >= abs(abs(x) - abs(y))"),
        ("2n! > lg(n) + [1 + n]^2", "2*factorial(n) > log2(n) + (1 + n)^2"),
        (r"H_{2n} - H_n \le \frac{d}{d + 1}", "H(2*n) - H(n) <= d/(d + 1)"),
        (r"\sum_{i=1}^3 i x_{min} \ge 0", "sum(i*x_min, i, 1, 3) >= 0"),
        ("arccos(x) > ln 2", "acos(x) > log(2)"),
    ],
)
def test_a_pasted_formula_means_what_the_plain_one_does(pasted, plain):
    assert read_statement(pasted, ()) == read_statement(plain, ())


@pytest.mark.parametrize(
    ("where", "echo"),
    [
        ("a, b >= 0", "a >= 0, b >= 0"),
        ("a ∈ [0,1), b in (0, ∞)", "0 <= a < 1, 0 < b < inf"),
        (r"a, b \in \mathbb{Z}", "a integer, b integer"),
        ("integer a >= 1, b is an integer", "a integer, b integer, a >= 1"),
        (r"a > 0 \quad b > 0", "a > 0, b > 0"),
        (r"ab \le 1", "a*b <= 1"),
        ("1 <= a <= 5 integer", "a integer, 1 <= a <= 5 and all real b"),
    ],
)
def test_conditions_are_echoed_as_they_were_read(where, echo):
    assert prove("a^2 + b^2 >= 0", where=where).statement.text == f"a^2 + b^2 >= 0 for {echo}"


def test_a_greek_letter_and_its_name_are_one_variable():
    assert prove(r"\alpha > 0", where="α > 0").verdict == "proved"


def test_the_name_of_a_new_function_can_still_be_a_variable():
    assert prove("H^2 + sum^2 + zeta^2 >= 0").verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "where", "words"),
    [
        ("sinc(x) < 2", (), "unknown function 'sinc'; the known ones are"),
        (r"f(x) \le 1", (), "f is no known function; if a product is meant"),
        (r"\Gamma(x) \ge 0", (), "unknown function 'Gamma'"),
        (r"\sin 2x \le 1", (), "where the argument of sin ends"),
        (r"\cos x/2 \le 1", (), "where the argument of cos ends"),
        (r"\sin^{-1} x \le 2", (), "two readings"),
        (r"\prod_{i=1}^n i > 0", (), r"\\prod is not known"),
        (r"\int_0^1 x > 0", (), "a differential"),
        (r"x_{i+1} > 0", (), "subscript"),
        ("H_n <= n", (), r"write H\(n\)"),
        (r"\sum_{i=1}^3 i + i^2 = 20", (), "also stands outside it"),
        ("n!! > 0", (), "two readings"),
        ("sum(i, i, 1) > 0", (), "as in sum"),
        ("sum(i, i, 1, inf + 1) > 0", (), "not a real number"),
        ("sum(inf, i, 1, 2) > 0", (), "not a real number"),
        ("sum(i, i, 1, n) > 0", "n >= 1", 'add --where "n integer"'),
        ("sum(i, i, 1, n/2) > 0", "n integer", "may not be an integer"),
        ("sum(i, i, 1, 2^n) > 0", "n integer", "may not be an integer"),
        ("k >= 0", "k ∈ ℕ", "may start at 0 or at 1"),
        ("k >= 0", "k in {0, 2}", "an interval"),
        ("k >= 0", "1 <= k <= n integer", "which variables are integers"),
        ("k <= n", "1 <= k, j <= n", "two readings"),
        ("x + y >= 0", "xy >= 1", r"write x\*y"),
        ("x >= 0", "x + y < inf", "only a variable"),
        ("x >= 0", "floor(x) >= y", "cannot hold"),
        ("k integer", (), "expected comparisons"),
        (r"(\sum_{i=1}^3 x_i)^2 \ge 3 \sum_{i=1}^3 x_i^2", (), "the same for every i"),
        (r"\sum_{i=1}^2 \sum_{j=1}^2 a_{ij}^2 \ge 0", (), "the same for every j"),
        ("integral(p_t, t, 0, 1) = p_t", (), "the same for every t"),
        ("nlogn >= n - 1", "n >= 1", r"write n\*log\(n\)"),
        ("cos2x <= 1", (), r"write cos\(2x\)"),
        ("sinx <= 1", (), r"write sin\(x\)"),
        ("H_2n >= 1", "n >= 1", r"write H\(2n\)"),
        (r"\sqrt 16 = 4", (), "one digit"),
        (r"\int_0^12x\,dx = 1", (), "one digit"),
        (r"\cos -x \le 1", (), "brackets around the argument"),
        (r"\frac{d}{dx} x^2 = 2x", (), "derivatives"),
        (r"H_n^{(2)} \le 2", "n >= 1", "two readings"),
        (r"\log^{(2)} x \ge 0", "x > 1", "two readings"),
        (r"\varpi > 3", (), "the number pi"),
        (r"\varpi_1 > 0", (), "the number pi"),
        ("n!=n*(n-1)!", "n >= 1", "two readings"),
        ("x^2 + n >= x", "integer n, x >= 0", "two readings"),
    ],
)
def test_what_could_be_misread_is_refused(statement, where, words):
    with pytest.raises(InputError, match=words):
        prove(statement, where=where)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *((rf"\{n}", rf"\var{n}") for n in ("epsilon", "theta", "kappa", "rho", "sigma", "phi")),
        (r"\phi_1", r"\varphi_1"),
        ("θ", r"\vartheta"),
        ("ϵ", "ε"),
        ("ϕ", "φ"),
        ("ϵ", r"\varepsilon"),
        ("ϕ", r"\varphi"),
    ],
)
def test_two_shapes_of_a_greek_letter_are_never_taken_for_one_variable(one, other):
    for a, b in ((one, other), (other, one)):
        with pytest.raises(InputError, match=r"statement, column .* would be one variable"):
            prove(f"{a} >=\n{b}")
        with pytest.raises(InputError, match=r"--where .*, column 1: .* would be one variable"):
            prove(f"{a} > 0", where=f"{b} > 0")
        with pytest.raises(InputError, match="would be one variable"):
            prove("x > 0", where=[f"x > {a}", f"{b} > 0"])
        with pytest.raises(InputError, match="would be one variable"):
            optimize([a, f"1/{b}"])


@pytest.mark.parametrize("spelling", [r"\varepsilon", "epsilon", "ε"])
def test_a_condition_may_spell_a_greek_letter_in_plain_text(spelling):
    assert prove(r"1 + \varepsilon > 1", where=f"{spelling} > 0").verdict == "proved"
