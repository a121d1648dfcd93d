"""Numbers. Positions are numbers too, and comparing them is reduced to comparing their items."""

from __future__ import annotations

import ast
import math
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction

from reductions.logic.binders import Binder, Kind
from reductions.logic.python.context import Context
from reductions.logic.python.values import (
    Number,
    Truth,
    UnreadableError,
    Value,
    described,
    fixed_integer,
    merged,
    whole,
)
from reductions.logic.terms import (
    FALSE,
    NUMBER,
    ONE,
    TRUE,
    ZERO,
    Op,
    Symbol,
    Term,
    add,
    all_of,
    any_of,
    equal,
    floor,
    if_else,
    number,
    substitute,
)

FEW = 8
"""The most cases that are read of a number that varies within fixed bounds."""
_MOST_BRANCHES = 64
_COUNT_BITS = 48
"""No collection that fits in memory has more than 2 to this power items."""
_NAME_BITS = 900
_LARGEST_POWER = 64
_HIGHEST_DEGREE = 4
"""On higher degrees z3 can run on without counting its steps."""


def as_number(context: Context, value: Value) -> Number:
    """The value as a number, where a bool counts as 0 or 1."""

    def converted(case: Value) -> Number:
        if isinstance(case, Truth):
            return Number(number(case.term))
        if not isinstance(case, Number):
            raise UnreadableError(f"{described(case)} is used as a number")
        return case

    result = context.by_cases(converted, value)
    return result if isinstance(result, Number) else whole(0)


def as_integer(context: Context, value: Value) -> Term:
    """The value, where Python wants an int."""
    result = as_number(context, value)
    if result.kind is not int:
        raise UnreadableError("a number that may be a Fraction is used where Python needs an int")
    return result.term


def linear(term: Term) -> dict[Term, Fraction]:
    """The term as a sum of multiples of other terms. The constant is the multiple of 1."""
    coefficients = {}
    for part in term.args if term.head is Op.ADD else [term]:
        if isinstance(part.head, Fraction):
            coefficients[ONE] = part.head
        elif part.head is Op.MULTIPLY and isinstance(part.args[0].head, Fraction):
            coefficients[part.args[1]] = part.args[0].head
        else:
            coefficients[part] = Fraction(1)
    return coefficients


def is_position(context: Context, term: Term) -> bool:
    """Whether the term is the position of an item in its block."""
    return term.head in context.block_sizes


def is_count(term: Term) -> bool:
    """Whether the term counts the members that meet a condition."""
    if not isinstance(term.head, Binder) or term.head.kind is not Kind.SUM:
        return False
    (body,) = term.head.scope.bodies
    return body is ONE or (body.head is Op.IF and body.args[1:] == (ONE, ZERO))


def _has_position(context: Context, term: Term) -> bool:
    return any(
        is_position(context, atom)
        or (atom.head is Op.IF and any(_has_position(context, arm) for arm in atom.args[1:]))
        for atom in linear(term)
    )


def _is_a_choice(context: Context, atom: Term, term: Term) -> bool:
    """Whether the atom chooses between positions, or is the choice in 2 * i + (1 if c else 0)."""
    if atom.head is not Op.IF:
        return False
    return _has_position(context, atom) or any(
        is_position(context, other) and abs(times) > 1 for other, times in linear(term).items()
    )


def branches(context: Context, term: Term) -> list[tuple[Term, Term]]:
    """The cases of a term that chooses between positions, as a literal does by its sign."""
    done: list[tuple[Term, Term]] = []
    waiting = [(TRUE, term)]
    while waiting:
        guard, case = waiting.pop()
        choices = (a for a in linear(case) if _is_a_choice(context, a, case))
        if (choice := next(choices, None)) is None or len(done) > _MOST_BRANCHES:
            done.append((guard, case))
            continue
        condition, then, otherwise = choice.args
        for holds, arm in ((~condition, otherwise), (condition, then)):
            if (both := guard & context.simplified(holds)) is not FALSE:
                waiting.append((both, case + linear(case)[choice] * (arm - choice)))
    return done


def least(context: Context, term: Term) -> Fraction | float:
    """A lower bound that follows from positions lying within their blocks."""
    parts = []
    for atom, factor in linear(term).items():
        if not is_position(context, atom):
            parts.append(factor * atom)
        elif factor < 0:
            assert isinstance(atom.head, Symbol)
            parameters, block = context.block_sizes[atom.head]
            given = dict(zip(parameters, atom.args, strict=False))
            parts.append(factor * (substitute(block, given) - 1))
    bound: Fraction | float = Fraction(0)
    for atom, factor in linear(add(parts)).items():
        if atom is ONE:
            bound += factor
        elif atom.head is Op.IF and all(isinstance(a.head, Fraction) for a in atom.args[1:]):
            bound += min(least(context, factor * arm) for arm in atom.args[1:])
        elif factor < 0 or not is_count(atom):
            return -math.inf
    return bound


def equal_numbers(context: Context, a: Term, b: Term) -> Term:
    """a = b."""
    guards: dict[Term, list[Term]] = {}
    for guard, difference in (cases := branches(context, a - b)):
        guards.setdefault(_is_zero(context, difference), []).append(guard)
    if len(cases) == 1 and not _has_position(context, a - b):
        return result if (result := next(iter(guards))) in (TRUE, FALSE) else equal(a, b)
    return any_of(
        result & (any_of(when) if len(when) < len(cases) else TRUE)
        for result, when in guards.items()
    )


def _is_zero(context: Context, difference: Term) -> Term:
    if least(context, difference) > 0 or least(context, -difference) > 0:
        return FALSE
    if _leaves_a_remainder(context, difference):
        return FALSE
    match list(linear(difference).items()):
        case [(p, factor), (q, other)] if (
            is_position(context, p) and p.head is q.head and factor == -other
        ):
            assert isinstance(p.head, Symbol)
            shared = len(context.block_sizes[p.head][0])
            same_list = all_of(map(equal, p.args[:shared], q.args[:shared]))
            same_item = all_of(map(equal, p.args[shared:], q.args[shared:]))
            return if_else(same_list, same_item, equal(p, q))
    return equal(difference, 0)


def _leaves_a_remainder(context: Context, term: Term) -> bool:
    """Whether the term is like 5i - 5j + 2, which is not 0 since positions and counts are whole."""
    multiples = linear(term)
    constant = multiples.pop(ONE, 0)
    if not all(
        (is_position(context, atom) or is_count(atom)) and times.denominator == 1
        for atom, times in multiples.items()
    ):
        return False
    return bool(multiples) and constant % math.gcd(*map(int, multiples.values())) != 0


def less(context: Context, a: Term, b: Term) -> Term:
    """a < b."""

    def positive(gap: Term) -> Term:
        return TRUE if least(context, gap) > 0 else FALSE if least(context, -gap) >= 0 else gap > 0

    cases = [(guard, positive(gap)) for guard, gap in branches(context, b - a)]
    if len(cases) == 1 and cases[0][1] not in (TRUE, FALSE):
        return a < b
    results = {result for _, result in cases}
    return results.pop() if len(results) == 1 else any_of(g & result for g, result in cases)


def negative(context: Context, value: Number) -> Value:
    """−value."""
    return merged((g, Number(-case, value.kind)) for g, case in branches(context, value.term))


def absolute(context: Context, value: Value) -> Value:
    """abs(value)."""
    given = as_number(context, value)
    return merged(
        (guard, Number(if_else(less(context, case, ZERO), -case, case), given.kind))
        for guard, case in branches(context, given.term)
    )


def require_short(context: Context, term: Term) -> None:
    """An integer in a name must be short, or gapcheck and Python refuse to spell it."""
    if _bits(context, term) > _NAME_BITS:
        limit = 2**_NAME_BITS
        context.require((term <= limit) & (term >= -limit), "this integer is short enough to spell")


def require_machine_sized(context: Context, term: Term) -> None:
    """Python raises OverflowError on a number of repeats that no machine word holds."""
    if _bits(context, term) > sys.maxsize.bit_length():
        fits = (term <= sys.maxsize) & (term >= -sys.maxsize)
        context.require(fits, "this number fits in a machine word")


def _bits(context: Context, term: Term) -> float:
    if isinstance(term.head, Fraction):
        return term.head.numerator.bit_length()
    if is_position(context, term) or is_count(term):
        return _COUNT_BITS
    if term.head is Op.MULTIPLY:
        return sum(_bits(context, arg) for arg in term.args)
    if term.head in (Op.ADD, Op.IF, Op.FLOOR):
        args = term.args[1:] if term.head is Op.IF else term.args
        return max(_bits(context, arg) for arg in args) + len(args).bit_length()
    return math.inf


def _product(factors: Sequence[Term]) -> Term:
    if sum(map(_degree, factors)) > _HIGHEST_DEGREE:
        raise UnreadableError(f"a product of over {_HIGHEST_DEGREE} unknown numbers is not read")
    product = math.prod(factors, start=ONE)
    for coefficient in linear(product).values():
        require_modest(coefficient)
    return product


def require_modest(constant: int | Fraction) -> None:
    """Refuse a constant that is too long to write down for the solver."""
    if max(abs(constant.numerator), constant.denominator).bit_length() > _NAME_BITS:
        raise UnreadableError("a constant of hundreds of digits is not read")


def _degree(term: Term) -> int:
    if term.head is Op.MULTIPLY:
        return sum(map(_degree, term.args))
    if term.head in (Op.ADD, Op.IF):
        return max(_degree(arg) for arg in term.args if arg.sort is NUMBER)
    return 0 if isinstance(term.head, Fraction) else 1


def _by_value(context: Context, given: Number, result: Callable[[Term], Term]) -> Term:
    """result(given), with a case for each value if it has few, as a clause's length has."""
    low, high = least(context, given.term), -least(context, -given.term)
    if given.kind is not int or high - low > FEW:
        return result(given.term)
    term = result(number(math.floor(high)))
    for value in range(math.ceil(low), math.floor(high)):
        term = if_else(equal(given.term, value), result(number(value)), term)
    return term


def calculated(context: Context, operator: ast.operator, a: Number, b: Number) -> Number:
    """The result of an arithmetic operator."""
    kinds = {a.kind, b.kind}
    kind = Fraction if Fraction in kinds else None if None in kinds else int
    if isinstance(operator, ast.Div | ast.FloorDiv | ast.Mod):
        context.require(~equal(b.term, 0), "the divisor is not 0")
    match operator:
        case ast.Add():
            return Number(a.term + b.term, kind)
        case ast.Sub():
            return Number(a.term - b.term, kind)
        case ast.Mult():
            return Number(_product([a.term, b.term]), kind)
        case ast.Div() if kind is Fraction:
            return Number(a.term / b.term, kind)
        case ast.Div():
            raise UnreadableError("/ on integers gives a float; use // or Fraction(a, b)")
        case ast.FloorDiv():
            return Number(_by_value(context, b, lambda d: floor(a.term / d)))
        case ast.Mod():
            return Number(_by_value(context, b, lambda d: a.term - d * floor(a.term / d)), kind)
        case ast.Pow() if (power := fixed_integer(b)) is not None and 0 <= power <= _LARGEST_POWER:
            return Number(_product([a.term] * power), a.kind)
        case ast.Pow():
            raise UnreadableError("a power is read only if its exponent is a small fixed integer")
    raise UnreadableError("an operator on the bits of a number is not read")
