"""Exact questions about an expression without variables."""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from flint import arb

from certify.inequalities.budget import TooHardError
from certify.inequalities.symbolic.algebra import Algebra, expression
from certify.inequalities.symbolic.expressions import (
    BINDERS,
    ONE,
    ZERO,
    Expr,
    branches,
    has_opaque,
    is_general_power,
    log,
    mul,
    nodes,
    rebuilt,
    replaced,
    requirement,
)
from certify.inequalities.symbolic.factors import factored
from certify.inequalities.symbolic.intervals import (
    WHOLE,
    Cell,
    enclose,
    fraction,
    interval_sign,
    precision,
)
from certify.inequalities.symbolic.relations import SIGNS
from certify.inequalities.symbolic.separation import separation_bits

_MAX_SEPARATION_BITS = 20_000
_MAX_OPEN_KINKS = 4


def _enclosed_sign(constant: Expr, *precisions: int) -> int | None:
    for bits in precisions:
        with precision(bits):
            if (sign := interval_sign(enclose(constant, {}))) is not None:
                return sign
    return None


@lru_cache(maxsize=2048)
def sign_of(constant: Expr) -> int | None:
    """The sign of a constant that is defined, or None if it cannot be told."""
    if constant.op == "num":
        return (constant.value > 0) - (constant.value < 0)
    if (sign := _enclosed_sign(constant, 128)) is not None:
        return sign
    if has_opaque(constant):  # quadrature is slow, and gains nothing from more bits
        with suppress(TooHardError):
            return None if Algebra({}).poly(constant) else 0
        return None
    for method in (_sign_of_factors, _sign_of_radicals, _sign_of_branches, _sign_of_logarithms):
        with suppress(TooHardError):
            if (sign := method(constant)) is not None:
                return sign
    return _enclosed_sign(constant, 1024, 8192)


def _sign_of_factors(constant: Expr) -> int | None:
    product = factored(constant, Algebra({})).product()
    sign = _enclosed_sign(product, 128, 1024)
    return _sign_of_radicals(product) if sign is None else sign


def _sign_of_radicals(constant: Expr) -> int | None:
    """A number made of fractions and roots is 0 if it is nearer to 0 than any other could be."""
    if (bits := separation_bits(constant)) is None or bits > _MAX_SEPARATION_BITS:
        return None
    with precision(4 * bits + 128):
        low, high = enclose(constant, {})
        least = arb(2) ** -bits
        return 0 if -least < low and high < least else interval_sign((low, high))


def _sign_of_branches(constant: Expr) -> int | None:
    """The sign with the innermost abs, max or min replaced by the branch that it takes."""
    kinks = [node for node in nodes(constant) if node.op in ("abs", "max", "min")]
    if not kinks:
        return None
    switch, above, below = branches(kinks[0])
    if (side := sign_of(switch)) is not None:
        return sign_of(replaced(constant, {kinks[0]: above if side >= 0 else below}))
    if len(kinks) > _MAX_OPEN_KINKS:
        return None
    # It takes one of the two, so a sign that both give is right.
    first, second = (sign_of(replaced(constant, {kinks[0]: f})) for f in (above, below))
    return first if first == second else None


def _sign_of_logarithms(constant: Expr) -> int | None:
    """a log u + b log v has the sign of u^a v^b - 1."""
    terms = [(expression({m: Fraction(1)}), c) for m, c in Algebra({}).poly(constant).items()]
    if any(term.op != "log" for term, _ in terms):
        return None
    scale = math.lcm(*(c.denominator for _, c in terms))
    return _sign_of_radicals(mul(*(term.args[0] ** (c * scale) for term, c in terms)) - 1)


def simplified(f: Expr, algebra: Algebra | None = None) -> Expr:
    """A constant, or an expression on the algebra's ranges, in normal form if that is no longer."""
    with suppress(TooHardError):
        # The normal form has a logarithm for each prime, where a reader expects just one.
        rest, product = dict((algebra or Algebra({})).poly(f)), ONE
        for monomial, c in list(rest.items()):
            term = expression({monomial: Fraction(1)})
            if term.op == "log" and term.args[0].op == "num" and c.denominator == 1:
                product *= term.args[0] ** rest.pop(monomial)
        normal = expression(rest) + (ZERO if product == ONE else log(product))
        return min(normal, f, key=lambda form: len(form.key))
    return f


def everywhere(f: Expr) -> Algebra:
    """An algebra that assumes nothing of f's variables, so that it holds on closed ranges too."""
    return Algebra(dict.fromkeys(f.variables, WHOLE))


def tidied(f: Expr) -> Expr:
    """`f` with its polynomial parts simplified. It is defined exactly where `f` is."""
    if is_polynomial(f):
        return simplified(f, everywhere(f))
    kept = f.args[:2] if f.op in BINDERS else ()
    return rebuilt(f, *kept, *map(tidied, f.args[len(kept) :])) if f.args else f


def is_polynomial(f: Expr) -> bool:
    if f.op == "pow" and not (f.args[1].is_integer and f.args[1].value > 0):
        return False
    return f.op in ("num", "var", "add", "mul", "pow") and all(map(is_polynomial, f.args))


def floor_of(constant: Expr) -> int:
    """The floor of a constant that is defined."""
    if constant.op == "num":
        return math.floor(constant.value)
    with precision(4096):
        low, high = (math.floor(fraction(end)) for end in enclose(constant, {}))
    if low == high:
        return low
    if high > low + 1 or (sign := sign_of(constant - high)) is None:
        raise TooHardError("a number could not be rounded")
    return high if sign >= 0 else low


def plainly_defined(f: Expr, cell: Cell) -> bool:
    """Whether interval arithmetic alone shows f defined on the cell, away from domains' edges."""
    for node in nodes(f):
        if node.op == "integral":
            body, bound, *ends = node.args
            limits = [limit for end in ends for limit in enclose(end, cell)]
            if not all(limit.is_finite() for limit in limits):
                return False
            if not plainly_defined(body, {**cell, bound.name: (min(limits), max(limits))}):
                return False
        elif node.is_opaque:
            return False
        elif needed := requirement(node):
            sign = interval_sign(enclose(needed[0], cell))
            if not sign or sign not in SIGNS[needed[1]]:
                return False
    return True


def definedness(constant: Expr) -> bool | None:
    """Whether a constant is defined, or None if that cannot be told."""
    for node in nodes(constant):
        if (answer := node_is_defined(node)) is not True:
            return answer
    return True


def node_is_defined(node: Expr) -> bool | None:
    """Whether a node is defined, given that its operands are."""
    if node.is_opaque:
        return plainly_defined(node, {}) or None
    if (needed := requirement(node)) is None:
        return True
    sign = sign_of(needed[0])
    if sign is None:
        return None
    if sign > 0 or not is_general_power(node):
        return sign in SIGNS[needed[1]]
    exponent = simplified(node.args[1])
    if sign == 0:
        return None if sign_of(exponent) is None else sign_of(exponent) == 1
    if exponent.op == "num":
        return exponent.value.denominator == 1
    with precision(128):
        low, high = enclose(exponent, {})
        return None if low.union(high).contains_integer() else False
