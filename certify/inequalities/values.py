"""Exact questions about an expression without variables."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from certify.inequalities.algebra import Algebra
from certify.inequalities.expressions import Expr, guard, is_general_power, nodes
from certify.inequalities.factors import factored
from certify.inequalities.intervals import enclose, interval_sign, precision
from certify.inequalities.limits import TooHardError

# The signs of A - B that make each comparison of A with B true.
SIGNS = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}}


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
    with suppress(TooHardError):
        product = factored(constant, Algebra({})).product()
        if (sign := _enclosed_sign(product, 128, 1024)) is not None:
            return sign
    return _enclosed_sign(constant, 1024, 8192)


def simplified(constant: Expr) -> Expr:
    """The constant in normal form, if that is no longer."""
    with suppress(TooHardError):
        return min(Algebra({}).normal(constant), constant, key=lambda form: len(form.key))
    return constant


def definedness(constant: Expr) -> bool | None:
    """Whether a constant is defined, or None if that cannot be told."""
    for node in nodes(constant):
        if (answer := node_is_defined(node)) is not True:
            return answer
    return True


def node_is_defined(node: Expr) -> bool | None:
    """Whether a node is defined, given that its operands are."""
    if (needed := guard(node)) is None:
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
