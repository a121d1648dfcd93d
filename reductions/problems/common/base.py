"""What a problem is: a cost for each feasible solution, and the solutions to choose from."""

from __future__ import annotations

import math
from abc import ABC, ABCMeta, abstractmethod
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from copy import copy, deepcopy
from fractions import Fraction
from itertools import combinations
from random import Random
from types import MappingProxyType
from typing import Any, ClassVar, Generic, Self, TypeVar

from reductions.display import displayed
from reductions.errors import InfeasibleError, InputError, shown, unknown
from reductions.exact_numbers import exactly
from reductions.immutable import Immutable
from reductions.problems.common.solutions import Solution
from reductions.tuple_names import without_tuples

FORMAT_VERSION = 1

S = TypeVar("S")
Typed = TypeVar("Typed", bound=Solution)
Item = TypeVar("Item")


class Problem(ABC, Generic[S]):
    """A computational problem. A subclass is one problem, and its objects are the instances.

    For a problem of your own, `DefinedProblem` is usually the better base, since solvers and
    generators are derived from it. A direct subclass defines `cost` and `candidates`, and is solved
    by trying every candidate. Set `maximize = True` if a larger cost is better. The type parameter
    is the type of a solution.

    Example:
        >>> class Smallest(Problem):
        ...     def __init__(self, numbers):
        ...         self.numbers = numbers
        ...     def cost(self, position):
        ...         return self.numbers[position]
        ...     def candidates(self):
        ...         return range(len(self.numbers))
        >>> from solvers import solve
        >>> solve(Smallest([5, 2, 7])).solution
        1
    """

    name: ClassVar[str]
    maximize: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if not hasattr(cls, "name") and not cls.__module__.startswith("reductions.problems."):
            cls.name = cls.__name__

    @abstractmethod
    def cost(self, solution: S) -> Fraction | int | None:
        """The exact objective value. If there is none, give None or raise `InfeasibleError`."""

    @abstractmethod
    def candidates(self) -> Iterable[S]:
        """Every feasible solution. Infeasible ones may be among them."""

    def is_feasible(self, solution: S) -> bool:
        """Whether `solution` obeys the problem's rules."""
        try:
            price(self, solution)
        except InfeasibleError:
            return False
        return True

    def size(self) -> dict[str, int]:
        """How large the instance is, by named counts."""
        return {}


class _ByInheritance(ABCMeta):
    """A sweep asks `isinstance` a hundred times an instance, and `ABCMeta` answers slowly."""

    __instancecheck__ = type.__instancecheck__


class BuiltinProblem(Problem[Typed], Immutable, metaclass=_ByInheritance):
    """A problem of the JSON format. Its constructor takes the JSON keys, and it never changes."""

    solution_type: type[Typed]
    required_keys: ClassVar[tuple[str, ...]]
    optional_keys: ClassVar[tuple[str, ...]] = ()
    other_spellings: ClassVar[Mapping[str, str]] = MappingProxyType({})
    """Words that are accepted in place of the problem's name, or of one of its keys."""

    def __init_subclass__(cls) -> None:
        # Solvers, generators and files go by the name, so they would answer for the parent.
        if not cls.__module__.startswith("reductions.problems."):
            raise InputError(
                f"{cls.__name__} cannot extend a built-in problem; derive it from "
                "reductions.Problem, and give it the methods cost and candidates"
            )
        super().__init_subclass__()

    @abstractmethod
    def _price(self, solution: Typed) -> Fraction:
        """`cost`, for a solution that is known to have the right type."""

    @abstractmethod
    def _keys(self) -> dict[str, Any]:
        """The JSON keys that are this problem's own."""

    @abstractmethod
    def _why_infeasible(self) -> str | None:
        """Why the instance has no feasible solution, or None if it has one."""

    @abstractmethod
    def _sample(self, rng: Random) -> Typed:
        """What `sample` gives. `_why_infeasible` must have found no reason."""

    @abstractmethod
    def _candidate_bits(self) -> float:
        """An upper bound on log2 of the number of candidates."""

    @property
    def generator(self) -> Mapping[str, Any] | None:
        """How a generated instance was made, with its seed. It plays no part in the problem."""
        return deepcopy(self.__dict__.get("_generator"))

    def cost(self, solution: Typed | Mapping[str, Any]) -> Fraction:
        """The exact objective value. Raises `InfeasibleError`, with the reason, if it has none."""
        return self._price(self.solution(solution))

    def solution(self, data: object) -> Typed:
        """A solution of this problem's type, from its JSON or from itself."""
        return data if isinstance(data, self.solution_type) else self.solution_type.from_dict(data)

    def to_dict(self) -> dict[str, Any]:
        """The instance as JSON."""
        made = {"generator": dict(self.generator)} if self.generator else {}
        keys = without_tuples(self._keys())
        return {"problem": self.name, "version": FORMAT_VERSION, **made, **keys}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """An instance from its JSON."""
        keys = cls._respelled(data)
        problem = keys.pop("problem", cls.name)
        if not isinstance(problem, str) or cls.other_spellings.get(problem, problem) != cls.name:
            raise InputError(f"problem: expected {cls.name!r}, found {shown(problem)}")
        version = keys.pop("version", FORMAT_VERSION)
        if type(version) is not int or version != FORMAT_VERSION:
            raise InputError(
                f"version: this release reads version {FORMAT_VERSION}, not {shown(version)}"
            )
        generator = keys.pop("generator", None)
        if generator is not None and not isinstance(generator, Mapping):
            raise InputError(f"generator: expected an object, found {shown(generator)}")
        allowed = (*cls.required_keys, *cls.optional_keys)
        for key in keys:
            if key not in allowed:
                raise unknown(f"{cls.name} key", key, allowed)
        for key in cls.required_keys:
            if key not in keys:
                raise InputError(f"a {cls.name} instance needs the key {key!r}")
        instance = cls(**keys)
        if generator:
            record_generator(instance, generator)
        return instance

    @classmethod
    def _respelled(cls, keys: Mapping[str, Any]) -> dict[str, Any]:
        for other, key in cls.other_spellings.items():
            if other in keys and key in keys:
                raise InputError(f"{other} is another spelling of {key}; give only one of them")
        return {cls.other_spellings.get(key, key): value for key, value in keys.items()}

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._keys() == other._keys()

    def __hash__(self) -> int:
        return hash((self.name, *self.size().values()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_dict, ({**self._keys(), "generator": self.generator},)

    def __repr__(self) -> str:
        return f"<{self.name}: {describe_size(self)}>"

    def _repr_svg_(self) -> str | None:
        return displayed("svg", self)


def record_generator(instance: BuiltinProblem[Any], generator: Mapping[str, Any]) -> None:
    """Note on a new instance how it was made."""
    instance.__dict__["_generator"] = deepcopy(dict(generator))


def describe_size(instance: Problem[Any]) -> str:
    """An instance's size in words, such as "12 elements, 1 set"."""
    singular = {"facilities": "facility"}
    return ", ".join(
        f"{n:,} {what if n != 1 else singular.get(what, what.removesuffix('s'))}"
        for what, n in instance.size().items()
    )


def price(instance: Problem[S], solution: S) -> Fraction:
    """A solution's cost under any problem, a user's included, or else an `InfeasibleError`."""
    cost = instance.cost(solution)
    if cost is None:
        raise InfeasibleError(f"{instance.name} gives it no cost")
    return exactly(cost, "cost")


def why_infeasible(instance: Problem[Any]) -> str | None:
    """Why an instance has no solution, if its definition shows that without a search."""
    return instance._why_infeasible() if isinstance(instance, BuiltinProblem) else None


def sample(instance: BuiltinProblem[Typed], rng: Random) -> Typed:
    """A random solution, often an awkward one. Only that of a defined problem may be infeasible."""
    return instance._sample(rng)


def candidates_of(instance: Problem[S]) -> Iterator[S]:
    """The candidates, safe to keep: a user's generator may yield one list again and again."""
    return (copy(c) if type(c) in (list, set, dict) else c for c in instance.candidates())


def candidate_bits(instance: Problem[Any]) -> float:
    """An upper bound on log2 of the number of candidates; infinite where none is known."""
    return instance._candidate_bits() if isinstance(instance, BuiltinProblem) else math.inf


def require_chosen(chosen: Iterable[str], available: Container[str], what: str) -> None:
    """A solution may choose only what the instance offers."""
    for item in chosen:
        if item not in available:
            raise InfeasibleError(f"{shown(item)} is not {what}")


def all_subsets(items: Iterable[Item]) -> Iterator[Sequence[Item]]:
    """Every subset, smallest first."""
    listed = list(items)
    for size in range(len(listed) + 1):
        yield from combinations(listed, size)


def random_subset(items: Iterable[Item], rng: Random) -> list[Item]:
    """A subset of random density."""
    density = rng.random()
    return [item for item in items if rng.random() < density]
