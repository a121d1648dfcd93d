"""Exact numbers: reading them from users, and scaling them to integers."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import TypeAlias

from reductions.errors import InputError, TooManyDigits, shown

NumberLike: TypeAlias = int | float | str | Fraction | Decimal

MAX_DIGITS = 300
MAX_UNIT_DIGITS = 2000

_TOO_LARGE = 10**MAX_DIGITS
_TOO_FINE = 10**MAX_UNIT_DIGITS
_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)

# Files repeat a few small costs thousands of times, and making a Fraction is slow.
_whole = lru_cache(maxsize=4096)(Fraction)


def number(value: object, place: str) -> Fraction:
    """Read an integer, a decimal or a string such as "7/3" exactly. 0.278 is 278/1000."""
    if type(value) is Fraction:
        result = value
    elif type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool)):
        result = _whole(int(value))
    elif isinstance(value, str | float | Decimal):
        result = _parse(str(value).strip(), place)
    else:
        raise InputError(f"{place}: expected a number, found {shown(value)}")
    numerator, denominator = result.as_integer_ratio()
    if abs(numerator) >= _TOO_LARGE or denominator >= _TOO_LARGE:
        raise TooManyDigits(f"{place}: a number may have at most {MAX_DIGITS} digits")
    return result


def _parse(text: str, place: str) -> Fraction:
    if len(text) > 2 * MAX_DIGITS + 2:
        raise TooManyDigits(f"{place}: a number may have at most {MAX_DIGITS} digits")
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise InputError(f"{place}: expected a finite number, found {shown(text)}")
    if match[1] and abs(int(match[1])) > 2 * MAX_DIGITS:
        raise InputError(f"{place}: {shown(text)} would have more than {MAX_DIGITS} digits")
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{place}: {shown(text)} divides by zero") from None


def exactly(value: object, place: str) -> Fraction:
    """A number that users' code computed. A float may have been rounded, so it settles nothing."""
    if type(value) is Fraction:
        return value
    if isinstance(value, float) and not value.is_integer():
        raise InputError(f"{place} gave the float {value!r}; use integers or fractions.Fraction")
    return number(value, place)


def at_least(minimum: int, value: object, place: str) -> Fraction:
    """A number that is no smaller than `minimum`."""
    if type(value) is int and minimum <= value < _TOO_LARGE:
        return _whole(value)
    result = number(value, place)
    numerator, denominator = result.as_integer_ratio()
    if numerator < minimum * denominator:
        fault = "is negative" if minimum == 0 else f"is below {minimum}"
        raise InputError(f"{place}: {result} {fault}")
    return result


def whole_number(minimum: int, value: object, place: str) -> int:
    """An integer that is no smaller than `minimum`."""
    result = at_least(minimum, value, place)
    if result.denominator != 1:
        raise InputError(f"{place}: expected a whole number, found {result}")
    return result.numerator


def to_json(value: Fraction) -> int | str:
    """How a number is written in an instance: as an integer only if every reader keeps it."""
    small = value.denominator == 1 and abs(value.numerator) < 2**53
    return value.numerator if small else str(value)


def common_denominator(values: Iterable[Fraction]) -> int:
    """The least integer that makes every value whole."""
    return _least_common_multiple({value.denominator for value in values})


def _least_common_multiple(denominators: Iterable[int]) -> int:
    scale = 1
    for denominator in denominators:
        scale = math.lcm(scale, denominator)
        if scale >= _TOO_FINE:
            raise TooManyDigits(
                f"the numbers' common denominator has over {MAX_UNIT_DIGITS} digits; "
                "round them to decimals"
            )
    return scale


def scaled(values: Iterable[Fraction]) -> tuple[list[int], int]:
    """The values as integers over their common denominator, and that denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    scale = _least_common_multiple({q for _, q in ratios})
    return [p * (scale // q) for p, q in ratios], scale
