"""A formula for the optimum that the numerical search found. It is a guess, and proves nothing.

At the optimum some costs tie, some variables sit at an end of their ranges, and the cost is flat
in what is left. These equations are solved one at a time, by the root nearest to the search's end.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice

from certify.inequalities.budget import TooHardError
from certify.inequalities.domains import Box, hull
from certify.inequalities.symbolic.algebra import Algebra
from certify.inequalities.symbolic.calculus import derivative, guessed_roots
from certify.inequalities.symbolic.exact_signs import definedness, sign_of, simplified
from certify.inequalities.symbolic.expressions import (
    Expr,
    Point,
    at,
    branches,
    nodes,
    num,
    rebuilt,
    replaced,
)
from certify.inequalities.symbolic.intervals import enclose, precision
from certify.inequalities.symbolic.printing import text

_NEAR = 1e-5  # how far the search may have ended from the optimum
_MAX_ROOTS, _MAX_LENGTH = 12, 100


def guessed_optimum(costs: Sequence[Expr], box: Box, near: Mapping[str, float]) -> Point | None:
    """Formulas for the coordinates of the point near `near` where the largest cost is least."""
    place = {name: num(Fraction(x)) for name, x in near.items()}
    point = {
        name: end
        for name, side in box.items()
        for end in (side.low, side.high)
        if end is not None and _agree(end, place[name], {})
    }
    largest = max(costs, key=lambda f: _value(f, place))
    tied = [g for f in costs if _agree(f, largest, place) for g in _smooth_parts(f, place)]
    while free := [name for name in box if name not in point]:
        rest = [at(f, point) for f in tied]
        found = _solved(rest, {name: box[name] for name in free}, place)
        if found is None:
            return None
        point = {**{name: at(value, found) for name, value in point.items()}, **found}
    return point


def _smooth_parts(f: Expr, place: Point) -> list[Expr]:
    """The formulas without abs, max and min that f follows near a point."""
    kink = next((node for node in nodes(f) if node.op in ("abs", "max", "min")), None)
    if kink is None:
        return [f]
    taken = (branch for branch in branches(kink)[1:] if _agree(branch, kink, place))
    return [g for branch in taken for g in _smooth_parts(replaced(f, {kink: branch}), place)]


def _solved(costs: Sequence[Expr], box: Box, place: Point) -> Point | None:
    """One variable in terms of the others: by a tie, by a flat cost, or as a plain fraction."""
    algebra = Algebra(hull(box))
    ties = [f - g for f, g in combinations(costs, 2)]
    slopes = (derivative(f, name) for f in costs for name in box)
    for equations in (ties, slopes):
        roots = [
            (name, simplified(root, algebra))
            for equation in equations
            for name in sorted(equation.variables)
            for root in islice(guessed_roots(equation, name, algebra), _MAX_ROOTS)
            if name not in root.variables and _agree(root, place[name], place)
        ]
        if roots:  # the shortest leaves the easiest equations for the other variables
            return dict([min(roots, key=lambda entry: len(entry[1].key))])
    plain = {name: num(place[name].value.limit_denominator(20)) for name in box}
    return next(({name: x} for name, x in plain.items() if _agree(x, place[name], {})), None)


def _value(f: Expr, place: Point) -> float:
    with suppress(TooHardError), precision(128):
        if definedness(constant := at(f, place)):
            return float(enclose(constant, {})[1])
    return math.nan


def _agree(f: Expr, g: Expr, place: Point) -> bool:
    return math.isclose(_value(f, place), _value(g, place), rel_tol=_NEAR, abs_tol=_NEAR / 100)


def shortest(constant: Expr) -> Expr | None:
    """A defined constant as a reader would write it, or None if that is too long to help."""
    forms = [simplified(constant)]
    if forms[0].op != "num":
        forms = [*map(_reordered, (*_forms_by_sympy(forms[0]), *forms))]
    equal = (f for f in forms if definedness(f) and sign_of(f - constant) == 0)
    best = min(equal, key=lambda f: len(text(f).replace(" ", "")), default=constant)
    return best if len(text(best)) <= _MAX_LENGTH else None


def _reordered(f: Expr) -> Expr:
    """Each sum with a plain number first and its negative terms last, as in 2 - sqrt(3)."""
    args = [_reordered(arg) for arg in f.args]
    if f.op == "add":
        args.sort(key=lambda term: (text(term).startswith("-"), term.op != "num"))
    return rebuilt(f, *args) if args else f


def _forms_by_sympy(constant: Expr) -> list[Expr]:
    import sympy  # slow to load

    from certify.inequalities.symbolic.sympy_trees import from_sympy, to_sympy, within_limit

    def forms() -> list[Expr]:
        plain = sympy.expand(sympy.radsimp(sympy.sqrtdenest(to_sympy(constant, {}))))
        return [from_sympy(f) for f in (sympy.together(plain), plain, sympy.simplify(plain))]

    return within_limit(forms) or []
