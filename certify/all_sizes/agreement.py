"""Holding the code of a rule, and of its two problems, to a statement of them on instances."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import product, starmap
from operator import getitem
from random import Random
from typing import Any, TypeAlias

from reductions.errors import GapcheckError, InfeasibleError
from reductions.logic.statements.base import Members, Part, Stated, StatedProblem, Statement, Table
from reductions.logic.terms import Sort, Symbol, Term, is_element, variable
from reductions.logic.values import Structure, Value, default
from reductions.problems.common.base import BuiltinProblem, sample
from reductions.rules.common.base import Reduction
from reductions.rules.common.promises import Sides

_TARGET_SOLUTIONS = 2
_A_LITTLE = Fraction(1, 10**9)


class DisagreementError(GapcheckError):
    """The code and its statement differ. The message says in what."""


def _require(agreed: bool, what: str) -> None:
    if not agreed:
        raise DisagreementError(what)


class _Terms:
    """The terms of one object's tables. They are the same on every instance, and built once."""

    def __init__(self) -> None:
        self._built: list[tuple[list[Term], Term]] = []

    def of(self, parts: Iterable[Part]) -> Iterator[tuple[Table, list[Term], Term]]:
        """Each table, with variables and its term in them."""
        for place, table in enumerate(part for part in parts if isinstance(part, Table)):
            if place == len(self._built):
                variables = [variable(sort) for sort in table.takes]
                self._built.append((variables, table.stated(*variables)))
            yield table, *self._built[place]


_Tables: TypeAlias = Iterable[tuple[Table, list[Term], Term]]


class _Names:
    """The code's name for each member of one instance's sorts. They correspond by position."""

    def __init__(self, structure: Structure, parts: Iterable[Part]) -> None:
        self._names: dict[Sort, dict[Value, Hashable]] = {}
        for part in parts:
            if isinstance(part, Members):
                members = structure.members(part.sort)
                _require(len(members) == len(part.names), part.words)
                self._names[part.sort] = dict(zip(members, part.names, strict=True))

    def meanings(self, tables: _Tables) -> dict[Symbol, Callable[..., Value]]:
        """What the code says that the unknowns are."""

        def value(table: Table, sort: Sort, *args: Value) -> Value:
            coded = table.coded(*map(getitem, map(self._names.__getitem__, table.takes), args))
            return default(sort) if coded is None else coded

        found: dict[Symbol, Callable[..., Value]] = {}
        for table, _, term in tables:
            assert isinstance(term.head, Symbol)
            found[term.head] = partial(value, table, term.sort)
        return found

    def compare(self, structure: Structure, tables: _Tables, where: str) -> None:
        """Require each term to have the code's value, wherever the code has one."""
        for table, variables, term in tables:
            members = product(*map(structure.members, table.takes))
            names = product(*(self._names[sort].values() for sort in table.takes))
            named = self._names[term.sort].get if is_element(term) else lambda value: value
            stated = structure.function(term, variables)
            for args, coded in zip(members, starmap(table.coded, names), strict=True):
                if coded is not None and named(stated(args)) != coded:
                    raise DisagreementError(f"{table.words} in {where}")


@dataclass(frozen=True)
class _Side:
    """The source or the target of one instance, in the code and in the statement."""

    instance: BuiltinProblem[Any]
    names: _Names


class _Map:
    """One direction of a statement: any solution of one problem, and its image in the other."""

    def __init__(
        self, words: str, problem: StatedProblem[Any], image: Callable[[Any], Stated]
    ) -> None:
        self.words, self.solution = words, problem.any_solution()
        self._feasible, self._cost = problem.feasible(self.solution), problem.cost(self.solution)
        self._image, self._given_terms, self._image_terms = image(self.solution), _Terms(), _Terms()

    def compared(
        self, structure: Structure, start: _Side, solution: object, end: _Side, image: object
    ) -> Structure:
        """Compare a solution's price and its image. Gives the structure that knows the solution."""
        unknowns = start.names.meanings(self._given_terms.of(self.solution.parts(solution)))
        known = structure.extended(unknowns)
        problem, cost = start.instance.name, start.instance.cost(solution)
        _require(known.value(self._feasible), f"what is feasible in {problem}")
        _require(known.value(self._cost) == cost, f"a cost in {problem}")
        end.names.compare(known, self._image_terms.of(self._image.parts(image)), self.words)
        return known


class Comparison:
    """One case of a statement, with the terms that are evaluated on each instance."""

    def __init__(self, statement: Statement[Any, Any]) -> None:
        self._statement = statement
        self._hypotheses = statement.source.valid() & statement.precondition
        self._source_terms, self._target_terms = _Terms(), _Terms()
        self._forward = _Map("the forward map", statement.source, statement.forward)
        self._backward = _Map("the map back", statement.target, statement.backward)
        self._allowed = statement.allowed(self._forward.solution)
        self._needed = statement.needed(self._backward.solution)

    def applies(self, rule: Reduction, instance: BuiltinProblem[Any], rng: Random) -> bool:
        """Whether the instance is in this case. If it is, any difference raises an error."""
        statement = self._statement
        parts = [*statement.source.parts(instance), *statement.parameters(rule, instance)]
        sets = {part.sort: part.names for part in parts if isinstance(part, Members)}
        source = _Side(instance, _Names(Structure(sets, {}), parts))
        structure = Structure(sets, source.names.meanings(self._source_terms.of(parts)))
        _require(structure.value(self._hypotheses), "which instances are allowed")
        if not structure.value(statement.when):
            return False
        _require(statement.case in (None, rule.case(instance)), "the case of the instance")

        built = rule.build(instance)
        parts = list(statement.target.parts(built))
        target = _Side(built, _Names(structure, parts))
        target.names.compare(structure, self._target_terms.of(parts), "the target")
        try:
            self._compare_maps(rule, structure, source, target, rng)
        except InfeasibleError as error:
            raise DisagreementError(f"what is feasible ({error})") from None
        return True

    def _compare_maps(
        self, rule: Reduction, structure: Structure, source: _Side, target: _Side, rng: Random
    ) -> None:
        """The code's promise must accept the cost that the statement's does, and nothing worse."""
        instance, built, promise = source.instance, target.instance, rule.promise
        sides = Sides(instance, built, None, None, instance)

        solution = sample(instance, rng)
        image, cost = rule.forward(instance, solution), instance.cost(solution)
        known = self._forward.compared(structure, source, solution, target, image)
        allowed = Fraction(known.value(self._allowed))
        costs = (built.cost(image), allowed, allowed + _A_LITTLE)
        kept = [promise.forward(sides, cost, mapped) is None for mapped in costs]
        _require(kept == [True, True, False], "the promise")

        for solution in dict.fromkeys(sample(built, rng) for _ in range(_TARGET_SOLUTIONS)):
            image = rule.backward(instance, solution)
            known = self._backward.compared(structure, target, solution, source, image)
            if self._needed is not None:
                needed = Fraction(known.value(self._needed))
                costs = (built.cost(solution), needed, needed - _A_LITTLE)
                kept = [promise.backward(sides, solution, paid, image) is None for paid in costs]
                _require(kept == [True, True, False], "the promise")
