"""How near to 0 a number made of fractions and roots can be, if it is not 0.

The method is that of Burnikel, Funke, Mehlhorn, Schirra and Schmitt, "A separation bound for real
algebraic expressions". Such a number is U/L for algebraic integers U and L, whose conjugates are at
most u and l in size. Both lie in a field of degree at most D, the product of the roots' degrees.
If U is not 0, the product of its conjugates is a nonzero integer, and so |U/L| >= 1/(u^(D-1) l).
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

from certify.inequalities.symbolic.expressions import Expr, nodes, rational_exponent

# Upper bounds on log2(u) and log2(l). Neither is negative.
_Sizes: TypeAlias = tuple[int, int]


def separation_bits(constant: Expr) -> int | None:
    """A b such that a defined constant is 0 or at least 2^-b in size, if it has this form."""
    sizes: dict[Expr, _Sizes] = {}
    roots: set[tuple[str, Expr, int]] = set()
    for node in nodes(constant):
        if node.is_opaque:
            return None
        operands = [sizes[arg] for arg in node.args]
        exponent = 1 / node.args[1].value if node.op == "root" else rational_exponent(node)
        if node.op == "num":
            sizes[node] = node.value.numerator.bit_length(), node.value.denominator.bit_length()
        elif node.op in ("add", "mul"):
            sizes[node] = reduce(_sum if node.op == "add" else _product, operands)
        elif node.op in ("abs", "max", "min"):  # each is one of its operands, up to sign
            sizes[node] = max(top for top, _ in operands), max(bottom for _, bottom in operands)
        elif exponent is not None:
            roots.add((node.op, node.args[0], exponent.denominator))
            sizes[node] = _power(operands[0], exponent)
        else:
            return None
    top, bottom = sizes[constant]
    return (math.prod(degree for _, _, degree in roots) - 1) * top + bottom


def _sum(a: _Sizes, b: _Sizes) -> _Sizes:
    return max(a[0] + b[1], a[1] + b[0]) + 1, a[1] + b[1]


def _product(a: _Sizes, b: _Sizes) -> _Sizes:
    return a[0] + b[0], a[1] + b[1]


def _power(base: _Sizes, exponent: Fraction) -> _Sizes:
    """The k-th root of U/L is that of U L^(k-1), over L."""
    (top, bottom), k, times = base, exponent.denominator, abs(exponent.numerator)
    top = math.ceil(Fraction(top + (k - 1) * bottom, k))
    return (top * times, bottom * times) if exponent > 0 else (bottom * times, top * times)
