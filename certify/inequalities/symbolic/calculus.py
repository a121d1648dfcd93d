"""Derivatives, limits at 0, and guesses at where an expression vanishes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import permutations
from typing import TypeAlias

from flint import arb

from certify.inequalities.budget import TooHardError, tick
from certify.inequalities.symbolic.algebra import Algebra, Monomial, expression, is_group
from certify.inequalities.symbolic.exact_signs import plainly_defined, sign_of
from certify.inequalities.symbolic.expressions import (
    EULER,
    GAMMA_FAMILY,
    KINKS,
    ONE,
    PI,
    ZERO,
    Expr,
    add,
    at,
    exp,
    log,
    mul,
    num,
    rational_exponent,
    rebuilt,
    sqrt,
    var,
)
from certify.inequalities.symbolic.factors import atoms, factored

# A finite limit; 1 or -1 for an infinite one; None if there is none, or it was not found.
Limit: TypeAlias = Expr | int | None
Sign: TypeAlias = Callable[[Expr], int | None]

_DERIVATIVES: dict[str, Callable[[Expr], Expr]] = {
    "sin": lambda u: Expr("cos", u),
    "cos": lambda u: -Expr("sin", u),
    "asin": lambda u: (ONE - u**2) ** Fraction(-1, 2),
    "atan": lambda u: (u**2 + 1) ** -1,
    "erf": lambda u: exp(-(u**2)) * 2 / sqrt(PI),
    "logfactorial": lambda u: Expr("H", u) - EULER,
    "H": lambda u: Expr("zeta", u + 1, num(2)),
}
_NEAR_ZERO = (arb(0), arb(0.5))
# What each function tends to as its argument rises without bound, and as it falls.
_AT_INFINITY: dict[str, tuple[Limit, Limit]] = {
    "exp": (1, ZERO),
    **dict.fromkeys(("log", "W", "H", "logfactorial"), (1, None)),
    "zeta": (ZERO, None),
    "atan": (PI / 2, -PI / 2),
    "erf": (ONE, -ONE),
}


def derivative(f: Expr, name: str) -> Expr:
    """The derivative, valid wherever each requirement of f holds strictly."""
    tick()
    if name not in f.variables:
        return ZERO
    if f.op == "var":
        return ONE
    if f.op == "integral":
        return _by_leibniz(f, name)
    if f.op in KINKS or f.is_opaque:
        raise TooHardError("a kink has no derivative")
    if f.op == "add":
        return add(*(derivative(term, name) for term in f.args))
    if f.op == "mul":
        varying = [k for k, factor in enumerate(f.args) if name in factor.variables]
        return add(
            *(mul(*f.args[:k], derivative(f.args[k], name), *f.args[k + 1 :]) for k in varying)
        )
    u = f.args[0]
    inner = derivative(u, name)
    if f.op == "exp":
        return f * inner
    if f.op == "log":
        return inner / u
    if f.op == "W":
        return inner * exp(-f) / (f + 1)
    if f.op == "zeta":
        return Expr("zeta", u, f.args[1] + 1) * -f.args[1] * inner
    if f.op != "pow":
        return _DERIVATIVES[f.op](u) * inner
    if (r := rational_exponent(f)) is not None:
        return u ** (r - 1) * inner * r
    return f * derivative(f.args[1] * log(u), name)


def _by_leibniz(integral: Expr, name: str) -> Expr:
    """The derivative of a proper integral whose body is smooth up to its ends."""
    body, bound, low, high = integral.args
    terms = [
        at(body, {bound.name: end}) * derivative(end, name) * sign
        for end, sign in ((high, 1), (low, -1))
        if name in end.variables
    ]
    if name in body.variables:
        terms.append(Expr("integral", derivative(body, name), bound, low, high))
    return add(*terms)


def limit_at_zero(f: Expr, name: str, sign: Sign = sign_of) -> Limit:
    """The limit as one variable falls to 0. It is None for a form such as 0 times infinity.

    f must be defined near 0. `sign` gives the sign that an expression in f's other variables has
    throughout, if it can; the limit then holds for each value of them.
    """
    if name not in f.variables:
        return f
    if f.op == "var":
        return ZERO
    if f.is_opaque:
        continuous = f.variables == {name} and plainly_defined(f, {name: _NEAR_ZERO})
        return at(f, {name: ZERO}) if continuous else None
    limits = [limit_at_zero(arg, name, sign) for arg in f.args]
    if f.op == "mul" and _is_damped_wave(f, limits):
        return ZERO
    if any(limit is None for limit in limits) or f.op in KINKS:
        return None
    finite = [limit for limit in limits if isinstance(limit, Expr)]
    infinite = [limit for limit in limits if isinstance(limit, int)]
    if f.op == "pow":
        return _limit_of_power(f, limits[0], sign)
    if not infinite:
        if f.op == "log":
            return {1: log(finite[0]), 0: -1, -1: None, None: None}[sign(finite[0])]
        if f.op in GAMMA_FAMILY and sign(finite[0] + int(f.op != "zeta")) != 1:
            return None
        return rebuilt(f, *finite)
    if f.op == "add":
        return infinite[0] if len(set(infinite)) == 1 else None
    if f.op == "mul":
        signs = [*infinite, *map(sign, finite)]
        return (-1 if signs.count(-1) % 2 else 1) if all(signs) else None
    rising, falling = _AT_INFINITY.get(f.op, (None, None))
    return rising if infinite[0] > 0 else falling


def _is_damped_wave(product: Expr, limits: list[Limit]) -> bool:
    """Whether the factors other than sines and cosines have finite limits, and one is 0."""
    others = [v for v, u in zip(limits, product.args, strict=True) if u.op not in ("sin", "cos")]
    return ZERO in others and all(isinstance(limit, Expr) for limit in others)


def _limit_of_power(f: Expr, base: Limit, sign: Sign) -> Limit:
    r = rational_exponent(f)
    if not r or base is None:
        return None
    keeps_sign = r % 2 == 1
    if isinstance(base, int):
        return ZERO if r < 0 else base if keeps_sign else 1
    if r > 0 or sign(base):
        return base**r
    return 1 if sign(base) == 0 and (f.args[0].op == "var" or not keeps_sign) else None


def collected(f: Expr, atom: Expr, algebra: Algebra) -> dict[Fraction, Expr]:
    """The coefficient of each power of one atom."""
    groups: dict[Fraction, dict[Monomial, Fraction]] = {}
    for monomial, c in algebra.poly(f).items():
        rest = tuple(pair for pair in monomial if pair[0] != atom)
        groups.setdefault(dict(monomial).get(atom, Fraction(0)), {})[rest] = c
    return {e: expression(groups[e]) for e in sorted(groups)}


def guessed_roots(f: Expr, name: str, algebra: Algebra, depth: int = 4) -> Iterator[Expr]:
    """Values of one variable, in terms of the others, that may make f zero.

    These are guesses, and some are undefined: the caller checks what it uses.
    """
    try:
        for factor in factored(f, algebra).factors if depth else ():
            g = factor.base
            moving = [atom for atom in atoms(algebra.poly(g)) if name in atom.variables]
            if len(moving) == 1:
                for value in _values_of_atom(collected(g, moving[0], algebra)):
                    yield from _inverted(moving[0], value, name, algebra, depth - 1)
            elif moving == [var(name), log(var(name))]:
                # a x + b log x + c = 0
                a, b = (collected(g, atom, algebra).get(Fraction(1), ZERO) for atom in moving)
                c = algebra.normal(g - a * moving[0] - b * moving[1])
                if name not in a.variables | b.variables | c.variables:
                    yield b / a * Expr("W", a / b * exp(-c / b))
            elif moving == [var(name), exp(var(name))]:
                yield from _against_exponential(collected(g, moving[1], algebra), name, algebra)
    except TooHardError:
        return


def _against_exponential(
    parts: dict[Fraction, Expr], name: str, algebra: Algebra
) -> Iterator[Expr]:
    """A root of a x + c + b exp(k x), given the coefficient of each power of exp(x)."""
    for (i, line), (j, b) in permutations(parts.items()) if len(parts) == 2 else ():
        terms, k = collected(line, var(name), algebra), j - i
        if name not in b.variables and max(terms) == 1 and set(terms) <= {0, 1}:
            a, c = terms[Fraction(1)], terms.get(Fraction(0), ZERO)
            yield -c / a - Expr("W", b / a * k * exp(-c / a * k)) / k


def _values_of_atom(coefficients: dict[Fraction, Expr]) -> Iterator[Expr]:
    """The roots of a + b A^k, or of a + b A^k + c A^2k."""
    exponents, values = list(coefficients), list(coefficients.values())
    if exponents[0] > 0:
        yield ZERO
    if len(values) == 2:
        powers = [-values[0] / values[1]]
    elif len(values) == 3 and exponents[0] + exponents[2] == 2 * exponents[1]:
        a, b, c = values
        root = (b * b - a * c * 4) ** Fraction(1, 2)
        powers = [(root - b) / (c * 2), (-root - b) / (c * 2)]
    else:
        return
    k = exponents[1] - exponents[0]
    for value in powers:
        yield value ** (1 / k)
        if k.denominator == 1 and k > 1:
            yield -((value if k % 2 == 0 else -value) ** (1 / k))


def _angles(*solutions: Expr) -> list[Expr]:
    return [angle + PI * turns for turns in (0, 2, -2) for angle in solutions]


def _inverted(atom: Expr, value: Expr, name: str, algebra: Algebra, depth: int) -> Iterator[Expr]:
    """Guesses at where an atom takes a value."""
    if atom.op == "var":
        yield value
        return
    if is_group(atom):
        equations = [atom - value]
    else:
        inverses = {
            "exp": [log(value)],
            "log": [exp(value)],
            "W": [value * exp(value)],
            "abs": [value, -value],
            "asin": [Expr("sin", value)],
            "atan": [Expr("sin", value) / Expr("cos", value)],
            "sin": _angles(Expr("asin", value), PI - Expr("asin", value)),
            "cos": _angles(PI / 2 - Expr("asin", value), Expr("asin", value) - PI / 2),
        }
        equations = [atom.args[0] - inverse for inverse in inverses.get(atom.op, [])]
    for equation in equations:
        yield from guessed_roots(equation, name, algebra, depth)
