"""The paper's bounds in sympy, each derived from the lemmas that it rests on.

sympy only derives here. What it finds is settled by the prover, and again by `sympy_checks`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import sympy
from sympy import Rational, exp

from certify.claims.constants import published
from certify.inequalities.steps import Proof, step
from certify.inequalities.symbolic import expressions as tree
from certify.inequalities.symbolic.expressions import Expr
from certify.inequalities.symbolic.printing import formula
from certify.inequalities.symbolic.sympy_trees import from_sympy

alpha, lambda_f, rho_st, rho_pfl = sympy.symbols("alpha lambda_f rho_st rho_pfl", positive=True)
beta, gamma, ratio, c = sympy.symbols("beta gamma ratio c", positive=True)
# The optimum's opening, connection and Steiner costs: the paper's O*, C* and S*.
SPLIT = O_opt, C_opt, S_opt = sympy.symbols("O_opt C_opt S_opt", nonnegative=True)

DETOUR = Rational(published.DETOUR)


@dataclass(frozen=True)
class UpperBound:
    """An algorithm's expected cost is at most the sum of these multiples of O*, C* and S*."""

    coefficients: tuple[sympy.Expr, ...]
    steps: Proof


def _upper_bound(total: sympy.Expr, steps: Proof) -> UpperBound:
    coefficients = tuple(sympy.diff(total, part) for part in SPLIT)
    terms = (from_sympy(k) * from_sympy(part) for k, part in zip(coefficients, SPLIT, strict=True))
    last = step("So the expected cost is at most {}.", tree.add(*terms))
    return UpperBound(coefficients, (*steps, last))


@cache
def connected_facility_location() -> UpperBound:
    """Theorem 2, from Lemmas 1, 3, 4 and 5."""
    lambda_c = sympy.Symbol("lambda_c", positive=True)
    lemma_1 = 1 + 2 * exp(-lambda_f)
    lemma_4 = rho_st * (S_opt + alpha * C_opt)
    lemma_5 = lambda_f * (O_opt + alpha * C_opt) + lambda_c * (C_opt + DETOUR / alpha * S_opt)
    steps = (
        step(
            "Lemma 3: the cost is at most the Steiner tree's plus the facility location solution's."
        ),
        step("Lemma 4: the tree costs at most {} in expectation.", from_sympy(lemma_4)),
        step("Lemma 5: facility location costs at most {} in expectation.", from_sympy(lemma_5)),
        step("Lemma 1: {}.", formula(from_sympy(lambda_c), "=", from_sympy(lemma_1))),
    )
    return _upper_bound((lemma_4 + lemma_5).subs(lambda_c, lemma_1), steps)


@cache
def multi_commodity() -> UpperBound:
    """Theorem 3, from Lemmas 7, 8 and 9."""
    pfl = opening, connection, penalty = sympy.symbols("O_pfl C_pfl P_pfl", nonnegative=True)
    mrob = sympy.Add(*sympy.symbols("S_mrob C_mrob", nonnegative=True))
    lemma_7 = opening + 2 * penalty + connection + mrob
    lemma_8 = rho_pfl * (O_opt + C_opt)
    lemma_9 = 5 * (connection + C_opt + S_opt)
    both = lemma_7 - mrob + lemma_9
    weight = max(both.coeff(part) for part in pfl)
    rest = both.subs(dict.fromkeys(pfl, 0))
    steps = (
        step("Lemma 7: the cost is at most {}.", from_sympy(lemma_7)),
        step("Lemma 9: in expectation {}.", formula(from_sympy(mrob), "<=", from_sympy(lemma_9))),
        step(
            "Together they give {}, which is at most {}.",
            from_sympy(both),
            from_sympy(sum(pfl)) * from_sympy(weight) + from_sympy(rest),
        ),
        step("Lemma 8: {}.", formula(from_sympy(sum(pfl)), "<=", from_sympy(lemma_8))),
    )
    return _upper_bound(weight * lemma_8 + rest, steps)


@dataclass(frozen=True)
class LowerBound:
    """What an approximation for uniform facility location would do for set cover."""

    covered: sympy.Expr  # the fraction of elements that beta k sets then cover, at least
    allowed: sympy.Expr  # the most that Lemma 11 allows
    tightest: sympy.Expr  # the beta where the two come closest
    threshold: sympy.Expr  # the ratio at which they touch there
    best_gamma: sympy.Expr
    steps: Proof


@cache
def set_cover_gap(far: int) -> LowerBound:
    """The proof of Lemma 12, for distances 1 and `far`."""
    cost, budget = beta * gamma + c + far * (1 - c), ratio * (1 + gamma)
    (covered,) = sympy.solve(cost - budget, c, check=False, simplify=False)
    allowed = 1 - exp(-beta)
    (tightest,) = sympy.solve(sympy.diff(covered - allowed, beta), beta, check=False)
    (threshold,) = sympy.solve((covered - allowed).subs(beta, tightest), ratio, check=False)
    threshold = sympy.expand_log(threshold)
    stationary = sympy.numer(sympy.together(sympy.diff(threshold, gamma)))
    (best_gamma,) = sympy.solve(sympy.expand(stationary), gamma, check=False)
    steps = (
        step(
            "Each set is a facility at distance 1 from its elements and {} from the rest, with "
            "opening cost {}. A cover of k sets then costs {} per element.",
            tree.num(far),
            from_sympy(gamma) * tree.var("n") / tree.var("k"),
            from_sympy(1 + gamma),
        ),
        step(
            "If an approximation opens {} facilities and serves a fraction {} at distance 1, {}.",
            from_sympy(beta) * tree.var("k"),
            from_sympy(c),
            formula(from_sympy(cost), "<=", from_sympy(budget)),
        ),
        step("So {}.", formula(from_sympy(c), ">=", from_sympy(covered))),
        step("That contradicts Lemma 11 if it always exceeds {}.", from_sympy(allowed)),
    )
    return LowerBound(covered, allowed, tightest, threshold, best_gamma, steps)


@cache
def detour_flow() -> tuple[sympy.Expr, sympy.Expr, Proof]:
    """Lemma 2's expected flow g(x) on an edge whose clients have length x, and where it peaks."""
    a, b, x = sympy.symbols("a b x", positive=True)

    def integral(f: sympy.Expr, limits: tuple[sympy.Expr, ...]) -> sympy.Expr:
        terms = sympy.Add.make_args(sympy.expand(f))
        # sympy would try Meijer G-functions first, which is slow and needless for these.
        return sympy.expand(sum(sympy.integrate(term, limits, meijerg=False) for term in terms))

    # A sum of two unit exponential gaps has density b e^-b.
    density = b * exp(-b)
    m = integral((a - b) * density, (b, 0, a)) + integral((b - a) * density, (b, a, sympy.oo))
    one_mark = x * exp(-x) * m.subs(a, x)
    several = integral(a * exp(-a) * m, (a, 0, x))
    g = sympy.expand(x * exp(-x) + (one_mark + several) / 2)
    (peak,) = sympy.solve(sympy.expand(sympy.diff(g, x) * exp(2 * x)), x)
    steps = (
        step(
            "List the clients along a walk round the core, each as an interval of length {}, and "
            "mark those that a Poisson process of rate 1 hits. Send each point to the nearest hit.",
            -tree.log(tree.ONE - tree.var("p")),
        ),
        step(
            "The clients below an edge form a block of length x. If it is not hit, the edge "
            "carries x. Otherwise it carries {}, where a and b sum the gaps from the block's two "
            "ends to the nearest hits inside and outside.",
            Expr("abs", tree.var("a") - tree.var("b")) / 2,
        ),
        step("As b has density {}, that distance has mean {}.", from_sympy(density), from_sympy(m)),
        step("Integrating over a, the expected flow is {}.", from_sympy(g)),
    )
    return g, peak, steps
