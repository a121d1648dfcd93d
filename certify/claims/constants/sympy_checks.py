"""The last inequality of each of Grandoni and Rothvoß's constants, settled by sympy alone.

Each function gives the relations that must hold. sympy turns each into true or false, with as many
digits as that takes, and leaves it standing if it cannot tell.
"""

from sympy import And, Basic, Expr, S, Symbol, diff, exp, expand, solve


def connected_facility_location(
    detour: Expr, alpha: Expr, lambda_f: Expr, rho_st: Expr, ratio: Expr
) -> Basic:
    """Theorem 2: the coefficients of the optimum's opening, connection and Steiner costs."""
    lambda_c = 1 + 2 * exp(-lambda_f)
    opening = lambda_f
    connection = alpha * (rho_st + lambda_f) + lambda_c
    steiner = rho_st + lambda_c * detour / alpha
    return And(*(expand(ratio - part) >= 0 for part in (opening, connection, steiner)))


def multi_commodity(rho_pfl: Expr, ratio: Expr) -> Basic:
    """Theorem 3: the largest coefficient is that of the connection cost."""
    return expand(ratio - (6 * rho_pfl + 5)) >= 0


def hardness(far: Expr, gamma: Expr, ratio: Expr) -> Basic:
    """Lemma 12 (far = 2) and Theorem 1 (far = 3): beta k sets cover more than 1 - e^-beta."""
    beta = Symbol("beta", real=True)
    covered = (far + beta * gamma - ratio * (1 + gamma)) / (far - 1)
    slack = covered - (1 - exp(-beta))
    # A convex function is least where its derivative is 0.
    (tightest,) = solve(diff(slack, beta), beta)
    return And(diff(slack, beta, 2) > 0, expand(slack.subs(beta, tightest)) > 0)


def core_detouring(ratio: Expr) -> Basic:
    """Lemma 2: the flow on a core edge, at its ends and wherever its derivative is 0."""
    x = Symbol("x", positive=True)
    flow = (3 + (2 * x**2 + 2 * x - 3) * exp(-2 * x)) / 4
    extremes = [flow.subs(x, point) for point in (0, *solve(diff(flow, x), x))]
    extremes.append(flow.limit(x, S.Infinity))
    return And(*(expand(ratio - value) >= 0 for value in extremes))
