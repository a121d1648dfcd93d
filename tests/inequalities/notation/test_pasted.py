import pytest
import sympy

from certify import optimize, prove
from certify.inequalities.notation.statements import read_statement
from reductions.errors import InputError


@pytest.mark.parametrize(
    ("pasted", "plain"),
    [
        (r"a &\leq b \nonumber \\", "a <= b"),
        (r"a &\le&b, \label{eq:ϵ-ε} \tag*{$\ast$} \\[2pt]", "a <= b"),
        ("a \\le{}& b \\", "a <= b"),
        (r"a! &= b", "factorial(a) = b"),
        ("\\begin{align*} a &< b, \\\\\n &= c \\\\ &\\quad - d. \\end{align*}", "a < b = c - d"),
        (r"& a + \\ & b \\ \le{} & c", "a + b <= c"),
        (r"a &\le b \\ c &\le d", "a <= b and c <= d"),
        (r"a &\le \max\{b, c, \\ & -d\}", "a <= max(b, c, -d)"),
        (r"a &\stackrel{(1)}{\le} b \overset{\text{Lemma 2}}{=}c,", "a <= b = c"),
        (r"{a + 1 \over b} \leqq \mathsf{OPT}", "(a + 1)/b <= OPT"),
        (r"\hat{x}_1 \bar y \ge \widetilde{\alpha} + x", "x_hat_1*y_bar >= alpha_tilde + x"),
        (r"\nicefrac{a}{2} \le b", "a/2 <= b"),
        ("𝑥 ≤ 𝛼 + µ", "x <= α + μ"),
    ],
)
def test_a_pasted_line_means_what_the_plain_one_does(pasted, plain):
    assert read_statement(pasted, ()) == read_statement(plain, ())


@pytest.mark.parametrize(
    ("pasted", "words"),
    [
        (r"&\le b \\", "no left side"),
        (r"a &\le b && b \ge 0", "column 10: .* one & at a comparison"),
        (r"a &\le b \ c &\le d", "one & at a comparison"),
        ("a > 0 & b > 0", "one & at a comparison"),
        (r"a \le b \\ -c \le d", "line break"),
        (r"a \le b \\ c", "line break"),
        (r"a \\le b", "one backslash"),
        (r"\label{x} a \le \foo", r"column 17: .*\\foo"),
        (r"\overset{a}{b} \le b", "overset is not known"),
        (r"\mathsf{x} \le x", "mathsf is not known"),
        (r"e \approx 2.7", "say how near"),
    ],
)
def test_a_line_with_two_readings_is_refused(pasted, words):
    with pytest.raises(InputError, match=words):
        prove(pasted)


def test_every_line_of_an_alignment_counts():
    assert prove(r"x &\le x + 1 \\ &\le x + 2 \\ &\quad - 1").verdict == "proved"
    assert prove(r"x &\le x + 1 \\ &\le x + 2 \\ &\quad - 2").verdict == "refuted"
    assert prove(r"x &\le x + 1 \\ y &\le 0").verdict == "refuted"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("ε_1", r"\epsilon_1"),
        ("ε₁", r"\varepsilon_{1}"),
        (r"\varphi", "varphi"),
        ("varepsilon'", "ε'"),
        ("ϑ", r"\vartheta"),
        ("ϱ", "rho"),
        ("Δ_α", r"\Delta_\alpha"),
        ("α^*", r"\alpha^*"),
        ("ℓ", r"\ell"),
        ("ζ", r"\zeta"),
    ],
)
def test_the_spellings_of_a_name_are_one_variable(one, other):
    for a, b in ((one, other), (other, one)):
        assert prove(f"{a} = {b}").verdict == "proved"
        assert prove(f"{a} > 0", where=f"{b} > 0").verdict == "proved"
        assert len(prove(f"{a} > 1", where=f"{b} > 0").witness) == 1


@pytest.mark.parametrize(
    "statement",
    ["ε_1 = \\epsilon_2", "Δ = \\delta", "phi = varphi", "α = \\alpha'", r"\hat\alpha = α"],
)
def test_different_names_stay_different(statement):
    assert len(prove(statement).witness) == 2


@pytest.mark.parametrize(
    "statement", ["θ = ϑ", r"\theta = ϑ", r"\phi = varphi", r"phi + varphi = 2\varphi", "𝜖 = 𝜀"]
)
def test_two_shapes_are_refused(statement):
    with pytest.raises(InputError, match="would be one variable"):
        prove(statement)


def test_the_first_spelling_names_the_variable_everywhere():
    assert prove("ε_1 > 1", where=r"\epsilon_1 = 1").witness == {"ε_1": "1"}
    assert prove(sympy.Symbol("α") > 1, where=r"\alpha = 1").witness == {"α": "1"}
    assert prove(r"\sum_{\mu=1}^3 μ = 6").verdict == "proved"
    assert optimize(["α", r"1/\alpha"], where="alpha > 0").parameters == {"α": 1}


@pytest.mark.parametrize(
    ("where", "least"),
    [
        (r"k \in \mathbb{N}, k \ge 1", 1),
        (["k > 2", "k ∈ ℕ"], 3),
        (["k ∈ ℕ", "k != 0"], 1),
        ("k ∈ ℕ, 0 <= k", 0),
        ("j, k ∈ ℕ, 1 <= j <= k", 1),
        (r"k \in \mathbb{N}_0", 0),
        ("k ∈ ℕ₀", 0),
        (r"k \in \mathbb{N} \setminus \{0\}", 1),
        (r"k \in \mathbb{N}^+", 1),
        (r"\forall k \in \mathbb{Z}_{\geq -2}", -2),
        (r"k \in \mathbb{Z}_+, k \ne 0", 1),
        (r"for all k \in \mathbb{R}_{\ge 0}", 0),
        (r"k \in \{1, \dots, n\}", 1),
        (r"k \in \{2, 3, ...\}", 2),
        ("k in {0, 1}", 0),
        ("k := 4", 4),
    ],
)
def test_a_set_starts_where_its_conditions_say(where, least):
    assert prove(f"k >= {least}", where=where).verdict == "proved"
    assert prove(f"k > {least}", where=where).witness["k"] == str(least)


@pytest.mark.parametrize(
    ("where", "words"),
    [
        ("k ∈ ℕ, k <= 5", "may start at 0 or at 1"),
        (r"k \in \mathbb{N} \setminus \{1\}", "may start at 0 or at 1"),
        ("k in [n]", "may start at 0 or at 1"),
        ("k ∈ ℕ, k > -1", "may start at 0 or at 1"),
        ("k, n ∈ ℕ, k < n", "add k >= 0 or k >= 1"),
        ("k, n ∈ ℕ, k >= 1", "add n >= 0 or n >= 1"),
        (r"k \in \mathbb{N}_{\le 5}", "may start at 0 or at 1"),
        (r"k \in \mathbb{Z}^+", "may start at 0 or at 1"),
        (r"k \in \mathbb{R}_+", "may hold 0 or not"),
        (r"2k \in \mathbb{Z}", "which variables are integers"),
        (r"k \in \{1, 3, \dots, 9\}", "integers in a row"),
        (r"k \in \{0, \dots, 1 - 1/n\}", "integers in a row"),
        (r"k \in \{1/2, 3/2\}", "integers in a row"),
    ],
)
def test_a_set_that_is_left_open_is_refused(where, words):
    with pytest.raises(InputError, match=words):
        prove("k >= 0", where=where)
