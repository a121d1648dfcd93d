"""A problem as its definition gives it: its fields, its shape, `feasible` and `objective`."""

from __future__ import annotations

import inspect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from types import FunctionType
from typing import Any

from reductions.logic.binders import Binder, Kind, opened
from reductions.logic.models.base import Given, Priced, ProblemModel, accepts, any_subset
from reductions.logic.models.solutions import CONSTRUCTORS, map_of
from reductions.logic.models.sources import Source
from reductions.logic.models.targets import Target, keys_of, listed, require_nodes
from reductions.logic.models.unknowns import Spot
from reductions.logic.python.arithmetic import as_number, linear
from reductions.logic.python.contents import (
    all_differ,
    among,
    contains,
    entries,
    includes,
    items,
    members,
    pair,
    require_alike,
    require_hashable,
    split_cases,
    where,
)
from reductions.logic.python.ordering import shuffled, size
from reductions.logic.python.sequences import successors
from reductions.logic.python.strings import integer_in, spelled
from reductions.logic.python.values import (
    Frozen,
    Number,
    Part,
    Parts,
    Range,
    Record,
    Text,
    Truth,
    UnreadableError,
    Value,
    at,
    cases_of,
    described,
    fresh,
    merged,
)
from reductions.logic.terms import (
    FALSE,
    NUMBER,
    TRUE,
    TRUTH,
    Sort,
    Symbol,
    Term,
    all_of,
    any_of,
    floor,
    member,
)
from reductions.problems.clique import Clique
from reductions.problems.colouring import Colouring
from reductions.problems.common.solutions import Assignment, Cover, Facilities, Vertices
from reductions.problems.definitions.field_kinds import (
    Field,
    ListOf,
    Names,
    OneOf,
    Row,
    SomeOf,
    TableOf,
)
from reductions.problems.definitions.formula_fields import Clauses
from reductions.problems.definitions.problem import DefinedProblem, is_users
from reductions.problems.definitions.shapes import CycleOf, MapOf, OrderOf, SubsetOf
from reductions.problems.definitions.solution_types import Colours, Items, Map, Order, Subset
from reductions.problems.dominating_set import DominatingSet
from reductions.problems.hamiltonian_cycle import HamiltonianCycle
from reductions.problems.hamiltonian_path import HamiltonianPath
from reductions.problems.independent_set import IndependentSet
from reductions.problems.vertex_cover import VertexCover

# A parallel edge makes no difference to these definitions, so the proof need not drop it.
_BLIND_TO_PARALLELS = (
    *(VertexCover, IndependentSet, Clique, DominatingSet),
    *(Colouring, HamiltonianCycle, HamiltonianPath),
)
# The usual class first. Any other would sort, turn or repeat what the shape keeps as it is.
_SOLUTIONS: dict[type, tuple[type, ...]] = {
    SubsetOf: (Subset, Vertices, Cover, Facilities, Assignment, Items),
    MapOf: (Map, Colours),
    OrderOf: (Order,),
    CycleOf: (Order,),
}
_OWN_METHODS = (
    "shape",
    "feasible",
    "objective",
    "valid",
    "size",
    "solution_type",
    "__dict__",
    "__weakref__",
)


class DefinedModel(ProblemModel):
    """A problem with a definition, whose own text is read."""

    repeats_cost_more = False
    """Whether `objective` may be given a list with repeats, and is then no lower."""

    @property
    def definition(self) -> Any:
        """The class that has the fields and the methods."""
        return self.kind

    @property
    def fields(self) -> Mapping[str, Field[Any]]:
        """The fields, in order."""
        if issubclass(self.kind, DefinedProblem):
            return self.kind.declared_fields
        return {k: v for k, v in _members(self.definition.__mro__).items() if isinstance(v, Field)}

    def method(self, name: str) -> FunctionType | None:
        """The definition's method of this name."""
        found = getattr(self.definition, name)
        return found if isinstance(found, FunctionType) else None

    def _ask(self, instance: Record, method: str, *args: Value) -> Value:
        if self.kind in _BLIND_TO_PARALLELS:
            instance = replace(instance, derived={})
        return self.reader.call(getattr(self.definition, method), instance, *args)

    def _is_valid(self, instance: Record) -> Term:
        if self.definition is not self.kind:
            return TRUE
        own = [b for b in self.kind.__mro__ if is_users(b) and b not in DefinedProblem.__mro__]
        for key, value in _members(own).items():
            is_code = callable(value) or hasattr(value, "__get__")
            if is_code and hasattr(DefinedProblem, key) and key not in _OWN_METHODS:
                raise UnreadableError(f"{self.kind.__name__} has its own {key}, which is not read")
        _require_plain_fields(self.kind, self.fields)
        return accepts(self.context, self._ask(instance, "valid"))

    def any_instance(self, spot: Spot) -> Record:
        """An instance of which nothing is known but that it is valid."""
        (source := Source(spot)).declare(self.fields)
        instance = Record(self.kind, source.values)
        self.context.know(self._is_valid(instance))
        return instance

    def construct(self, /, *args: Value, **keys: Value) -> Record:
        """The instance that the constructor makes."""
        in_order = dict(zip(self.fields, args, strict=False))
        if len(in_order) < len(args) or in_order.keys() & keys.keys():
            raise UnreadableError(f"{self.kind.__name__} takes {', '.join(self.fields)}, each once")
        if args and self.definition is not self.kind:
            raise UnreadableError(f"{self.kind.__name__} takes its keys by name, as in edges=...")
        if not issubclass(self.kind, DefinedProblem):
            require_nodes(keys)
        (target := Target(self.context)).read_all(self.fields, in_order | keys)
        instance = Record(self.kind, target.values, derived=target.without_parallels)
        self.context.require(self._is_valid(instance), "the target's valid() is true")
        return instance

    def _shape(self, instance: Record) -> tuple[Record, list[Part], type]:
        """The shape, its items, and the class of a solution."""
        shape = self._ask(instance, "shape")
        if not isinstance(shape, Record) or shape.kind not in _SOLUTIONS:
            raise UnreadableError("shape() is read only if it always gives one kind of shape")
        kind = getattr(self.kind, "solution_type", _SOLUTIONS[shape.kind][0])
        if kind not in _SOLUTIONS[shape.kind]:
            raise UnreadableError(
                f"the solution class {kind.__name__} is not modelled for {shape.kind.__name__}"
            )
        choices = items(self.context, shape.fields["items"])
        types = {type(part.value) for part in split_cases(choices)}
        if kind not in (Subset, Map) and {Number, Text} <= types:
            raise UnreadableError(
                f'shape() has both numbers and names, and {kind.__name__} takes 0 for "0"; '
                "put each number in a tuple"
            )
        return shape, choices, kind

    def feasible(self, instance: Record, seen: Value) -> Term:
        """Whether the definition allows a solution of the right shape."""
        allowed = self._ask(instance, "feasible", seen)
        if any(not isinstance(case, Truth) for _, case in cases_of(allowed)):
            raise UnreadableError("feasible() must give True or False")
        return allowed.term if isinstance(allowed, Truth) else FALSE

    def cost(self, instance: Record, seen: Value) -> Term:
        """The cost of a feasible solution."""
        return self._objective(instance, seen).term

    def has_whole_costs(self, instance: Record) -> bool:
        """Whether `objective` surely gives an int."""
        _, seen = self._any_of_shape(instance)
        with self.context.under(self.feasible(instance, seen)):
            return self._objective(instance, seen).kind is int

    def may_cost_below_zero(self, instance: Record) -> bool:
        """Whether a user's `objective` cannot be shown to be at least 0."""
        if not is_users(self.kind):
            return False
        _, seen = self._any_of_shape(instance)
        with self.context.under(self.feasible(instance, seen)):
            return not self._is_never_negative(self.cost(instance, seen))

    def _is_never_negative(self, term: Term) -> bool:
        if isinstance(term.head, Binder) and term.head.kind is Kind.SUM:
            variables, (part,) = opened(term)
            with self.context.under(TRUE, variables):
                return self._is_never_negative(part)
        multiples = linear(term)
        return self.context.surely(term >= 0) or (
            term not in multiples
            and all(times > 0 and self._is_never_negative(x) for x, times in multiples.items())
        )

    def _objective(self, instance: Record, seen: Value) -> Number:
        value = self._ask(instance, "objective", seen)
        if any(not isinstance(case, Number) for _, case in cases_of(value)):
            raise UnreadableError("objective() must give a number")
        return as_number(self.context, value)

    def _seen(self, shape: Record, parts: Parts) -> Value:
        """What the definition's methods get, from distinct items or pairs."""
        if shape.kind is CycleOf:
            parts = successors(self.context, parts, cyclic=True)
        if shape.kind in (MapOf, CycleOf):
            return Frozen(dict, tuple(shuffled(self.context, parts)))
        return Frozen(frozenset if shape.kind is SubsetOf else tuple, tuple(parts))

    def _any_of_shape(self, instance: Record) -> tuple[list[Part], Value]:
        """Any solution, feasible or not: its items or pairs, and what the definition gets."""
        shape, choices, _ = self._shape(instance)
        if shape.kind is MapOf:
            parts = [self._with_any_value(part, shape.fields["values"]) for part in choices]
        elif shape.kind is SubsetOf:
            parts = any_subset(choices)
        else:
            parts = shuffled(self.context, choices)
        return parts, self._seen(shape, parts)

    def any_solution(self, instance: Record) -> Given:
        """A solution of which nothing is known but that it is feasible."""
        context, (shape, _, kind) = self.context, self._shape(instance)
        parts, seen = self._any_of_shape(instance)
        context.know(self.feasible(instance, seen))
        if kind is Map:
            return Given(map_of(Map, context, parts), self.cost(instance, seen))
        content = Frozen(dict if shape.kind is MapOf else tuple, tuple(parts))
        solution = CONSTRUCTORS[kind](context, content)
        assert isinstance(solution, Record)
        # Its order is not known, but it is the same each time that a map looks.
        solution.fields.update(
            {
                key: Frozen(tuple, tuple(items(context, value)))
                for key, value in solution.fields.items()
                if isinstance(value, Frozen) and value.from_set
            }
        )
        return Given(solution, self.cost(instance, seen))

    def _with_any_value(self, part: Part, values: Value) -> Part:
        """The item, paired with one of the values."""
        context, part = self.context, fresh(part)

        def unknown(name: str, gives: Sort) -> Term:
            return Symbol(name, [x.sort for x in part.variables], gives)(*part.variables)

        with context.under(part.guard, part.variables):
            if isinstance(values, Range) and not _is_short(values):
                value = floor(unknown("value", NUMBER))
                context.know((values.start <= value) & (value + 1 <= values.stop))
                return replace(part, value=(part.value, Number(value)))
            cases: list[tuple[Term, Term, Value]] = []
            left = TRUE
            for option in map(fresh, options := items(context, values)):
                picked = {x: unknown("value", x.sort) for x in option.variables}
                taken = TRUE if len(cases) == len(options) - 1 else unknown("case", TRUTH)
                option = at(option, picked)
                there = option.guard & all_of(map(member, picked.values()))
                cases.append((left & taken, there, option.value))
                left &= ~taken
            context.know(any_of(guard & there for guard, there, _ in cases))
        return replace(part, value=(part.value, merged((g, value) for g, _, value in cases)))

    def priced(self, instance: Record, solution: Value) -> Priced:
        """Judge a solution. One of the wrong shape is a requirement that fails."""
        context = self.context
        shape, choices, kind = self._shape(instance)
        content = context.by_cases(partial(self._content, kind), solution)
        if shape.kind is MapOf:
            parts = self._pairs(content, choices, shape.fields["values"])
        else:
            written = listed(context, content, in_order=shape.kind is not SubsetOf)
            parts = context.mapped(written, partial(self._as_choice, choices))
        chosen = keys_of(parts) if shape.kind is MapOf else parts
        require_alike([*chosen, *choices])
        context.require(includes(context, choices, chosen), "it names only what can be chosen")
        if shape.kind is SubsetOf:
            return self._priced_subset(instance, choices, parts)
        context.require(includes(context, chosen, choices), "it leaves nothing out")
        context.require(all_differ(context, chosen), "it lists nothing twice")
        seen = self._seen(shape, parts)
        with context.under(feasible := self.feasible(instance, seen)):
            return Priced(feasible, [self.cost(instance, seen)])

    def _content(self, kind: type, solution: Value) -> Value:
        if isinstance(solution, Record) and solution.kind is kind:
            (content,) = solution.fields.values()
            return content
        if isinstance(solution, Record) or self.definition is not self.kind:
            raise UnreadableError(
                f"the map returns {described(solution)}, not {kind.__name__}(...)"
            )
        return solution

    def _as_choice(self, choices: Parts, given: Value) -> Value:
        """An item as the shape spells it, since a solution may have 1 for "1", or the reverse."""
        numbers = [isinstance(part.value, Number) for part in split_cases(choices)]

        def respelled(case: Value) -> Value:
            require_hashable(case)
            if isinstance(case, Text) and numbers and all(numbers):
                if spelled(self.context, integer_in(case)) != case:
                    raise UnreadableError("a number is chosen by a string that does not spell it")
                return integer_in(case)
            is_spelled = isinstance(case, Number) and not any(numbers)
            return spelled(self.context, case) if is_spelled else case

        return self.context.by_cases(respelled, given)

    def _pairs(self, content: Value, choices: Parts, values: Value) -> list[Part]:
        context = self.context

        def checked(row: Value) -> Value:
            assert isinstance(row, tuple)
            if any(not isinstance(case, Number | Text) for _, case in cases_of(row[1])):
                raise UnreadableError("the values of a solution are read as numbers or strings")
            if any(isinstance(c, Number) and c.kind is not int for _, c in cases_of(row[1])):
                raise UnreadableError("a value of a solution may be a Fraction")
            context.require(contains(context, values, row[1]), "each value is one of those allowed")
            return self._as_choice(choices, row[0]), row[1]

        pairs = context.mapped(entries(context, content), checked)
        if not isinstance(values, Range):
            require_alike(
                [*members(context, values), *(replace(p, value=pair(p)[1]) for p in pairs)]
            )
        return pairs

    def _priced_subset(self, instance: Record, choices: Parts, chosen: Parts) -> Priced:
        """The chosen items can be counted as the map listed them, or among all the choices."""
        context = self.context
        forms = [where(context, choices, lambda item: among(context, item, chosen))]
        if distinct := context.surely(all_differ(context, chosen)):
            forms.insert(0, list(chosen))
        seen = [Frozen(frozenset, tuple(form)) for form in forms]
        with context.under(feasible := self.feasible(instance, seen[0])):
            costs = [self.cost(instance, form) for form in seen]
            if distinct or self.kind.maximize:
                return Priced(feasible, costs)
            if self.repeats_cost_more:
                return Priced(feasible, costs, [self.cost(instance, Frozen(tuple, tuple(chosen)))])
        return Priced(feasible, costs, [size(chosen)] if self._counts(instance, choices) else [])

    def _counts(self, instance: Record, choices: Parts) -> bool:
        """Whether every feasible solution costs as much as it has items."""
        seen = Frozen(frozenset, tuple(any_subset(choices)))
        with self.context.under(self.feasible(instance, seen)):
            return self.cost(instance, seen) is size(seen.parts)


def _require_plain_fields(kind: type, fields: Mapping[str, Field[Any]]) -> None:
    """Refuse a field whose value need not be what its declaration says."""
    inner = [part for field in fields.values() for part in _inside(field)]
    every = [*fields.values(), *inner]
    for field in every:
        if type(field).__module__ not in (Field.__module__, Clauses.__module__):
            raise UnreadableError(f"{type(field).__name__} is a kind of field that is not modelled")
        if any(isinstance(source, ListOf | Row) for source in field.refers_to()):
            raise UnreadableError("a field takes its names from a ListOf; declare them with Names")
    growing = [f.sources[0] for f in every if isinstance(f, OneOf) and f.adds]
    if not all(isinstance(source, Names) for source in growing):
        raise UnreadableError("adds=True is read only for names that are declared with Names")
    if any(isinstance(f, SomeOf) and f.optional and f.source in growing for f in inner):
        raise UnreadableError(
            "an optional SomeOf inside another field stands for the names that were added so far; "
            "declare the names without optional=True"
        )
    if any(isinstance(f, TableOf) and not f.optional and f.keys in growing for f in inner):
        raise UnreadableError(
            "a table inside another field may lack a name that is added later; "
            "declare the names without optional=True"
        )
    for key, field in fields.items():
        if inspect.getattr_static(kind, key) is not field:
            raise UnreadableError(f"{kind.__name__} hides the field {key} with something else")


def _inside(field: Field[Any]) -> Iterator[Field[Any]]:
    """The fields that are parts of this one, however deep."""
    entries = [field.entry] if isinstance(field, ListOf | TableOf) else []
    for part in field.columns if isinstance(field, Row) else entries:
        yield from (part, *_inside(part))


def _is_short(values: Range) -> bool:
    count = (values.stop - values.start).head
    return isinstance(count, Fraction) and count <= 8


def _members(classes: Sequence[type]) -> dict[str, Any]:
    """The attributes of a class and then its bases, with the bases' first."""
    return {key: value for kind in reversed(classes) for key, value in vars(kind).items()}
