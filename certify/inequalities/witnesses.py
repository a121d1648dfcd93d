"""Counterexamples. A point may come from anywhere; it counts only once it is checked here."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_UP, Context
from fractions import Fraction
from itertools import islice, product
from random import Random

from flint import arb

from certify.inequalities.budget import OutOfTimeError, TooHardError, limited, tick
from certify.inequalities.closed_forms.resolver import Resolver, UnresolvedError
from certify.inequalities.domains import Box, Range, Region, hull, is_whole
from certify.inequalities.results import Step
from certify.inequalities.steps import assignment, brief, step
from certify.inequalities.symbolic.exact_signs import (
    definedness,
    floor_of,
    node_is_defined,
    sign_of,
    simplified,
)
from certify.inequalities.symbolic.expressions import (
    PI,
    ZERO,
    Expr,
    Point,
    at,
    bits,
    has_opaque,
    nodes,
    num,
    requirement,
)
from certify.inequalities.symbolic.identities import unfolded
from certify.inequalities.symbolic.intervals import (
    approximately,
    enclose,
    fraction,
    interval_sign,
    precision,
)
from certify.inequalities.symbolic.printing import formula
from certify.inequalities.symbolic.relations import SIGNS, Relation, sides
from certify.inequalities.tactics.search import EFFORTS

_PLAIN = [num(Fraction(value)) for value in ("0", "1", "-1", "2", "1/2", "-2", "10", "-10")]
_ANGLES = [PI * Fraction(value) for value in ("1/2", "1", "-1/2", "-1", "3/2", "2", "1/4")]
_SCALES = [num(10) ** 10**k for k in (1, 2, 3, 6, 12, 24, 1000)]
_MAX_ROUNDINGS = 8
_MAX_KEPT, _SLACK_SECONDS = 2000, 2
_UNSEEN = 1e-30
_ROUND_SIZES = [
    *(digit * 10**k for k in range(1, 6) for digit in (1, 2, 5)),
    *(10**k for k in (6, 7, 8, 9, 10, 12, 15, 20, 30, 50, 100)),
]


class RefutedError(Exception):
    """Ends the search: the statement fails at `point`."""

    def __init__(self, point: Point, reason: Step) -> None:
        self.point, self.reason = point, reason


class PointChecker:
    """Checks points of one region against the statement as it was written."""

    def __init__(self, written: Sequence[Relation], region: Region) -> None:
        self.region = region
        self.relations = {relation.map(unfolded): relation for relation in written}
        expressions = sides(self.relations)
        self.is_costly = any(map(has_opaque, expressions))
        self.has_angles = any(n.op in ("sin", "cos") for f in expressions for n in nodes(f))
        self.is_inhabited = False  # whether a point of the region has been seen
        self.gaps: deque[tuple[Point, Expr]] = deque(maxlen=_MAX_KEPT)
        self.tried: set[tuple[Expr, ...]] = set()

    def examine(self, suspect: Point) -> None:
        """Raise RefutedError if the statement fails there, or at an integer point next to it."""
        with suppress(TooHardError):
            for point in with_integers(filled(suspect, self.region.box), self.region.integers):
                self._examine(point)

    def _examine(self, point: Point) -> None:
        tick()
        if (key := tuple(point.values())) in self.tried:
            return
        self.tried.add(key)
        if not self.region.holds(point):
            return
        self.is_inhabited = True
        if not self.is_costly or all(side.is_point for side in self.region.box.values()):
            self.record(point, self.relations, point)
        if self._failure(point) is None:
            return
        # Each candidate is checked afresh, so a plainer point is as sure as this one.
        exact = {name: simplified(value) for name, value in point.items()}
        for candidate in (*_plainer(exact), exact, point):
            with suppress(TooHardError):
                if self.region.holds(candidate) and (reason := self._failure(candidate)):
                    raise self._moderated(RefutedError(candidate, reason))

    def _moderated(self, found: RefutedError) -> RefutedError:
        """The refutation, with coordinates that are huge or very near an end brought back."""
        names = list(found.point)
        # All at once comes first, for coordinates that a condition ties together.
        groups = [names, *([name] for name in names if len(names) > 1)]
        with suppress(OutOfTimeError):  # the refutation stands, however this ends
            for group in groups:
                for point in _milder(found.point, group, self.region.box):
                    with suppress(TooHardError):
                        if self.region.holds(point) and (reason := self._failure(point)):
                            found = RefutedError(point, reason)
                            break
        return found

    def record(self, point: Point, relations: Collection[Relation], values: Point) -> None:
        """Keep the slack at a point, which is that of `relations` at `values`."""
        # An equation has no slack, and would hide that of an inequality beside it.
        for relation in [r for r in relations if r.sign not in ("=", "!=")] or relations:
            gap = at(relation.against_zero().left, values)
            self.gaps.append((point, Expr("abs", gap) if relation.sign == "!=" else gap))

    def _failure(self, point: Point) -> Step | None:
        """What is wrong at a point of the region, if something surely is."""
        start = step("At {}, ", assignment(point)) if point else step("In fact ")
        for relation, written in self.relations.items():
            costly = has_opaque(relation.left) or has_opaque(relation.right)
            if found := (_opaque_fault if costly else fault)(relation, written, point):
                return Step(start.text + found.text, 0, start.latex + found.latex)
        return None


def least_slack(checkers: Sequence[PointChecker]) -> tuple[str, Point] | None:
    """How near to failing a statement came at the points that were tried, and where.

    It is "0" also where the sides agree to 30 decimals, and rounding hides any difference.
    """
    found = []
    gaps = (entry for checker in checkers for entry in reversed(checker.gaps))
    # The search has ended by now, so this has a short limit of its own.
    with suppress(OutOfTimeError), limited(_SLACK_SECONDS), precision(128):
        for point, gap in gaps:
            low, high = enclose(gap, {})
            if high.is_finite() and high - low <= high / 100 and low >= 0:
                found.append((False, high, point))
            elif low <= 0 <= high and high - low < _UNSEEN:
                # Among many points this is weak evidence, so a slack that was seen goes first.
                is_one_of_many = any(len(checker.tried) > 1 for checker in checkers)
                found.append((is_one_of_many, arb(0), point))
    if not found:
        return None
    _, least, point = min(found, key=lambda entry: entry[:2])
    return least.str(3, radius=False), point


def filled(point: Point, box: Box) -> Point:
    """A point of the box, with plain values for what `point` leaves out or leaves open."""
    inner = {name: side.inner for name, side in box.items()}
    values = {name: at(point.get(name, value), inner) for name, value in inner.items()}
    return {name: inner[name] if value.variables else value for name, value in values.items()}


def with_integers(point: Point, integers: frozenset[str]) -> Iterator[Point]:
    """The point, with each of its integers rounded down or up."""
    choices = []
    for name, value in point.items():
        if name not in integers or is_whole(value, ()) or not definedness(value):
            choices.append([value])
        else:
            choices.append([num(floor_of(value) + up) for up in (0, 1)])
    for values in islice(product(*choices), _MAX_ROUNDINGS):
        yield dict(zip(point, values, strict=True))


def fault(relation: Relation, written: Relation, point: Point) -> Step | None:
    """Why a relation without opaque nodes surely fails at a point, in the words of `written`."""
    for node in (*nodes(relation.left), *nodes(relation.right)):
        defined = node_is_defined(at(node, point)) if requirement(node) else True
        if not defined:
            return None if defined is None else step("{} is undefined.", brief(node))
    gap = at(relation.left, point) - at(relation.right, point)
    return _wrong_order(written, sign_of(gap), gap)


def _wrong_order(written: Relation, sign: int | None, gap: Expr) -> Step | None:
    if sign is None or sign in SIGNS[written.sign]:
        return None
    if sign == 0:
        return step("{} and {} are equal.", brief(written.left), brief(written.right))
    order = formula(brief(written.left), ">" if sign > 0 else "<", brief(written.right))
    size = "" if gap.variables else approximately(gap * sign, 3)
    return step("{}, by about {}.", order, size) if size else step("{}.", order)


def _opaque_fault(relation: Relation, written: Relation, point: Point) -> Step | None:
    """As `fault`, by quadrature where that tells the sides apart, and else by closed forms."""
    for exact in (False, True):
        resolver = Resolver({}, EFFORTS[0], exact=exact)
        try:
            placed = relation.at(point).map(resolver.resolved)
        except UnresolvedError as error:
            if error.diverges:
                return step(
                    "{} is undefined: it diverges, or has an undefined part.", brief(error.node)
                )
            return None
        for node in (*nodes(placed.left), *nodes(placed.right)):
            if not (node.variables or node.is_opaque) and node_is_defined(node) is False:
                return step("{} is undefined.", brief(node))
            if resolver.search.node_defined(node, resolver.box) is None:
                return None
        gap = placed.left - placed.right
        with precision(128):
            sign = interval_sign(enclose(gap, hull(resolver.box)))
        if sign is None and not gap.variables and (exact or not has_opaque(gap)):
            sign = sign_of(gap)
        if sign is not None or not has_opaque(gap):
            return _wrong_order(written, sign, gap)
    return None


def _plainer(point: Point) -> Iterator[Point]:
    """Rational points nearby, the shortest first."""
    values = {}
    for name, value in point.items():
        try:
            with precision(512):
                values[name] = value.value if value.op == "num" else fraction(enclose(value, {})[0])
        except TooHardError:
            return
    if all(value.op == "num" and bits(value.value) <= 5 for value in point.values()):
        return
    for digits in (1, 2, 3, 4, 6, 9, 13, 16, 26, 40):
        for rounding in (ROUND_HALF_EVEN, ROUND_UP, ROUND_DOWN):
            divide = Context(prec=digits, rounding=rounding).divide
            yield {n: num(Fraction(divide(v.numerator, v.denominator))) for n, v in values.items()}


def _milder(point: Point, names: Sequence[str], box: Box) -> Iterator[Point]:
    """The point with some coordinates less far out, or less near an end, the mildest first."""
    for size in _ROUND_SIZES:
        moved = {name: _limited(point[name], box[name], size) for name in names}
        if all(value == point[name] for name, value in moved.items()):
            return
        yield {**point, **moved}


def _limited(value: Expr, side: Range, size: int) -> Expr:
    """The value, unless it is over twice `size` from 0, or very near an end or 0 but not there."""
    with precision(512):
        low, high = enclose(value, {})
        if low > 2 * size or high < -2 * size:
            return num(size if low > 0 else -size)
    for centre in (end for end in (side.low, side.high, ZERO) if end is not None):
        with suppress(TooHardError), precision(512):
            low, high = enclose(simplified(value - centre), {})
            if (sign := interval_sign((low, high))) and max(-low, high) * 10 * size < 1:
                return centre + Fraction(sign, size)
    return value


def trial_points(box: Box, *, angles: bool, thorough: bool) -> Iterator[Point]:
    """Points with small round coordinates, and then far out, very near an end, and at random.

    With `angles`, multiples of pi count as round. A `thorough` second round goes further out.
    """
    plain = [list(dict.fromkeys(_plain(side, angles))) for side in box.values()]
    for values in islice(product(*plain), 0 if thorough else 100):
        yield dict(zip(box, values, strict=True))
    scales, draws = ([num(100), num(10**5), *_SCALES], 100) if thorough else (_SCALES[:2], 10)
    rng = Random(0)
    yield from ({n: value} for n, side in box.items() for value in _remote(side, scales))
    choices = {n: [*_plain(side, False), *_remote(side, scales)] for n, side in box.items()}
    for _ in range(draws):
        yield {name: rng.choice(values) for name, values in choices.items()}
        yield {n: side.along(Fraction(rng.randrange(1, 1000), 1000)) for n, side in box.items()}


def _plain(side: Range, angles: bool) -> Iterator[Expr]:
    ends = [end for end in (side.low, side.high) if end is not None]
    yield from filter(side.holds, [*_PLAIN, *ends, *(_ANGLES if angles else ())])
    yield side.inner


def _remote(side: Range, scales: Sequence[Expr]) -> Iterator[Expr]:
    for scale in scales:
        yield -scale if side.low is None else side.low + scale**-1
        yield scale if side.high is None else side.high - scale**-1
