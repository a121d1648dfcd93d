"""The best parameters for a bound, with both sides of the optimum proved."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.inequalities.budget import OutOfTimeError, TooHardError, limited, seconds_left
from certify.inequalities.cases import pieces_of
from certify.inequalities.closed_forms.resolver import Resolver, UnresolvedError
from certify.inequalities.domains import Range, Region, regions
from certify.inequalities.notation.statements import Source, read_expressions
from certify.inequalities.optimization.exact import guessed_optimum, shortest
from certify.inequalities.optimization.numerical import UNDEFINED, minimiser, roundings_in
from certify.inequalities.optimization.unbounded import unbounded_below
from certify.inequalities.parametrization import Piece
from certify.inequalities.prover import decide, require_integer_ends, written
from certify.inequalities.results import ExactOptimum, NumericalOptimum, Optimum, Step
from certify.inequalities.steps import Proof, assignment, because, step
from certify.inequalities.symbolic.exact_signs import definedness, sign_of, simplified, tidied
from certify.inequalities.symbolic.expressions import Expr, Point, at, extreme, has_opaque, num
from certify.inequalities.symbolic.intervals import approximately, enclose
from certify.inequalities.symbolic.printing import exact_text, formula, text
from certify.inequalities.symbolic.relations import Condition, Relation, names_in
from certify.inequalities.tactics.search import EFFORTS
from certify.inequalities.witnesses import with_integers
from reductions.errors import InputError


def optimize(
    expressions: str | Iterable[str],
    *,
    where: Source | Iterable[Source] = (),
    maximize: bool = False,
    time_limit: float | None = None,
) -> Optimum:
    """Find the parameters that balance the terms of a bound, and prove what they give.

    A numerical search proposes the parameters. The prover then shows what they reach, and tries to
    show that no others do better by more than the last digit.

    Args:
        expressions: One formula or several, in the notation of `prove`. Their maximum is minimised.
        where: The conditions on the parameters, as for `prove`.
        maximize: Maximise the minimum of the expressions instead.
        time_limit: The seconds after which the search stops, undecided. The default is 20.

    Returns:
        A result whose `verdict` is "proved", "unbounded" or "undecided". If it is proved,
        `parameters` reach `bound`, and the optimum lies between `lower_bound` and `upper_bound`.
        One of those two is `bound`; the other is None if it could not be proved.
        If a formula for the optimum was found, `exact` has its `value` and `parameters`, and
        whether they are proved `optimal`. Otherwise `numerical` has more digits, unproved.

    Example:
        >>> best = optimize(["1 + d", "1 + 2/d"], where="d > 0")
        >>> float(best.lower_bound), float(best.bound)
        (2.414, 2.415)
        >>> best.exact.value, best.exact.parameters, best.exact.optimal
        ('1 + sqrt(2)', {'d': 'sqrt(2)'}, True)
        >>> float(optimize(["p", "1 - p^2"], where="0 <= p <= 1", maximize=True).bound)
        0.618
    """
    sources = [expressions] if isinstance(expressions, str) else list(expressions)
    if not sources:
        raise InputError("give at least one expression to optimise")
    parsed, allowed = read_expressions(sources, "--min" if maximize else "--max", where)
    return optimum(parsed, allowed, maximize=maximize, time_limit=time_limit, exactly=True)


def optimum(
    expressions: Sequence[Expr],
    where: Sequence[Condition],
    *,
    maximize: bool = False,
    time_limit: float | None = None,
    exactly: bool = False,
) -> Optimum:
    """`optimize`, for expressions that have been read. Only `exactly` looks for a formula."""
    problem = _Problem(expressions, where, -1 if maximize else 1)
    try:
        with limited(time_limit):
            return problem.solved(exactly)
    except (OutOfTimeError, TooHardError) as error:
        return Optimum(problem.statement, "undecided", f"No bound was proved: {error}.")


@dataclass(frozen=True)
class _Found:
    """Where the numerical search ended on one piece. `costs` are in the piece's variables."""

    value: float
    near: dict[str, float]
    region: Region
    piece: Piece
    costs: list[Expr]
    exact: bool  # False if the costs hold an unknown that only bounds a sum or a floor

    def points(self) -> Iterator[Point]:
        """Rational points nearby, in the region's own variables, the shortest first."""
        for rounding in roundings_in(self.piece.box, self.near):
            point = self.placed({name: num(x) for name, x in rounding.items()})
            yield {name: simplified(value) for name, value in point.items()}

    def placed(self, point: Point) -> Point:
        """A point of the piece, in the region's own variables."""
        values = {**point, **{name: at(v, point) for name, v in self.piece.values.items()}}
        return {name: values[name] for name in self.region.box}

    def is_near(self, cost: Expr) -> bool:
        """Whether a constant is about the value that the search found."""
        return math.isclose(float(enclose(cost, {})[1]), self.value, rel_tol=1e-7, abs_tol=1e-7)


class _Problem:
    """To minimise the maximum of the costs, which are the expressions times `sign`."""

    def __init__(self, expressions: Sequence[Expr], where: Sequence[Condition], sign: int) -> None:
        self.expressions, self.where, self.sign = expressions, where, sign
        self.objective = extreme("max" if sign > 0 else "min", *expressions)
        self.noun = "maximum" if sign > 0 else "minimum"
        template = f"The {'least' if sign > 0 else 'greatest'} value of {{}}"
        self.statement = step(template, self.objective)
        if where:
            self.statement = step(template + " for {}", self.objective, written(where))

    def solved(self, exactly: bool) -> Optimum:
        domain = regions(names_in(self.expressions), self.where)
        require_integer_ends(self.expressions, domain)
        if not any(map(pieces_of, domain)):
            raise InputError("--where: no point meets all of the conditions")
        found = [result for region in domain for result in self.searched(region)]
        for result in (result for result in found if result.value < 0 and result.exact):
            if proof := unbounded_below(result.costs, result.region, result.piece, result.near):
                way = "falls" if self.sign > 0 else "rises"
                evidence = f"There is no optimum: the {self.noun} {way} without bound."
                return Optimum(self.statement, "unbounded", evidence, steps=proof)
        whole = [other for result in found for other in self.at_integers(result)]
        best = min(whole, key=lambda result: result.value, default=None)
        if best is None or best.value >= UNDEFINED:
            reason = "No point was found where every expression is defined and under 10^100."
            return Optimum(self.statement, "undecided", reason)
        if not (exactly and best.exact):
            return self.certified(best)
        numerical, rounded = self.numerical(best), self.certified(best)
        if not rounded:
            return rounded
        # What is proved so far stands, so the formula gets only a part of the time that is left.
        if None not in (rounded.lower_bound, rounded.upper_bound) and (spare := seconds_left()) > 0:
            with suppress(OutOfTimeError, TooHardError), limited(spare / 2):
                if sharper := self.with_formula(rounded, best):
                    return sharper
        return replace(rounded, numerical=numerical)

    def with_formula(self, rounded: Optimum, found: _Found) -> Optimum | None:
        """The result with a formula for the optimum, if a guess is proved to be reached."""
        if (guess := guessed_optimum(found.costs, found.piece.box, found.near)) is None:
            return None
        point = {}
        for name, coordinate in found.placed(guess).items():
            if not definedness(coordinate) or (short := shortest(coordinate)) is None:
                return None
            point[name] = short
        if not found.region.holds(point):
            return None
        costs = (at(f, guess) for f in found.costs)
        values = [shortest(f * self.sign) for f in costs if definedness(f) and found.is_near(f)]
        value = min(filter(None, values), key=lambda f: len(text(f)), default=None)
        if value is None:
            return None
        quick = EFFORTS[:2]
        reached = decide([Relation(at(self.objective, point), "=", value)], efforts=quick)
        if not reached:
            return None
        bound = Relation(self.objective, ">=" if self.sign > 0 else "<=", value)
        always = decide([bound], self.where, efforts=quick)
        if always.verdict == "refuted":
            return None
        size = "" if value.op == "num" else f" (about {approximately(value, 10)})"
        place = assignment(point) if point else "every point"
        claim = step(f"At {{}}, the {self.noun} is exactly {{}}{{}}.", place, value, size)
        best = "It is proved" if always else "It is not proved"
        evidence = step(f"{best} that no parameters do better.")
        evidence = Step(f"{claim.text} {evidence.text}", 0, f"{claim.latex} {evidence.latex}")
        parameters = {name: exact_text(coordinate) for name, coordinate in point.items()}
        exact = ExactOptimum(exact_text(value), parameters, bool(always), evidence)
        steps = rounded.steps + because(claim, reached.steps) + always.steps
        return replace(rounded, exact=exact, steps=steps)

    def numerical(self, found: _Found) -> NumericalOptimum:
        near = found.placed({name: num(Fraction(x)) for name, x in found.near.items()})
        point = {name: float(enclose(value, {})[0]) for name, value in near.items()}
        value = found.value * self.sign
        place = ", ".join(f"{name} = {x:.6g}" for name, x in point.items())
        words = f"The search ended at {value:.9g}{f', near {place}' if place else ''}."
        return NumericalOptimum(value, point, step("{} These digits are not proved.", words))

    def searched(self, region: Region) -> Iterator[_Found]:
        for piece in pieces_of(region):
            resolver = Resolver(piece.box, EFFORTS[0])
            with suppress(UnresolvedError):
                placed = (
                    tidied(at(f, piece.values)) if piece.values else f for f in self.expressions
                )
                costs = [resolver.resolved(f) * self.sign for f in placed]
                # Any unknown that a bound brought in is searched over too, as this is only a guess.
                value, near = minimiser(costs, resolver.box)
                exact = resolver.box == piece.box
                yield _Found(value, near, region, replace(piece, box=resolver.box), costs, exact)

    def at_integers(self, found: _Found) -> Iterator[_Found]:
        """The search again, with the integers fixed next to where it ended."""
        region = found.region
        if not region.integers:
            yield found
            return
        for near in list(found.points())[-1:]:
            for point in with_integers(near, region.integers):
                if all(region.box[name].holds(point[name]) for name in region.integers):
                    fixed = {n: Range(point[n], point[n], True, True) for n in region.integers}
                    yield from self.searched(replace(region, box={**region.box, **fixed}))

    def certified(self, found: _Found) -> Optimum:
        # Three decimals, as ratios are quoted; more for a small value, and fewer for a huge one.
        magnitude = math.floor(math.log10(abs(found.value))) if abs(found.value) > 1e-7 else 0
        unit = Fraction(10) ** max(min(-3, magnitude - 2), magnitude - 9)
        units = Fraction(found.value) / unit
        # The first choice forgives the search's rounding, for an optimum that is a round number.
        for cost in (unit * math.ceil(units - Fraction(1, 1000)), unit * (math.ceil(units) + 1)):
            for point in found.points():
                rational = all(value.op == "num" for value in point.values())
                if rational and found.region.holds(point) and (proof := self.reached(point, cost)):
                    floor = unit * math.floor(units - Fraction(1, 10))
                    return self.result(point, cost * self.sign, floor * self.sign, proof)
        return Optimum(
            self.statement, "undecided", "No rational point confirmed the numerical optimum."
        )

    def reached(self, point: Point, cost: Fraction) -> Proof | None:
        """A proof that no cost is above `cost` at a point."""
        bound, sign = num(cost * self.sign), "<=" if self.sign > 0 else ">="
        lines = []
        for f in self.expressions:
            value = at(f, point)
            if has_opaque(value):
                if not decide([Relation(value, sign, bound)]):
                    return None
                lines.append(step("{}.", formula(f, sign, bound)))
            elif definedness(value) and sign_of(value - bound) in (-self.sign, 0):
                size = approximately(value) or "0"
                lines.append(step("{}: it is about {}.", formula(f, sign, bound), size))
            else:
                return None
        return because(step("At {}:", assignment(point)), tuple(lines)) if point else tuple(lines)

    def result(self, point: Point, bound: Fraction, limit: Fraction, proof: Proof) -> Optimum:
        """What `point` reaches, with the proof, if one is found, that nothing passes `limit`."""
        within, beyond = ("most", "least") if self.sign > 0 else ("least", "most")
        sign = ">=" if self.sign > 0 else "<="
        always = decide([Relation(self.objective, sign, num(limit))], self.where)
        evidence = step(f"The {self.noun} is at {within} {{}} at these parameters", num(bound)).text
        if always:
            evidence += step(f", and at {beyond} {{}} at any.", num(limit)).text
        else:
            evidence += f". It is not proved that none do better. {always.evidence}"
        other = limit if always else None
        lower, upper = (other, bound) if self.sign > 0 else (bound, other)
        parameters = {name: value.value for name, value in point.items()}
        steps = proof + (always.steps if always else ())
        return Optimum(self.statement, "proved", evidence, parameters, bound, lower, steps, upper)
