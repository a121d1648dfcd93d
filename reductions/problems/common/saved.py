"""An instance as it is in a file, where a tuple that was a name has become a string."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from reductions.problems.common.base import BuiltinProblem, Problem
from reductions.problems.common.solutions import Solution
from reductions.tuple_names import TUPLE_NAMES, renamed, strings_for_tuples


class Saved:
    """`instance` has only strings as names. Solutions convert between it and `original`."""

    def __init__(self, original: Problem[Any]) -> None:
        self.original = original
        self.instance: Any = original
        self._strings: Mapping[Any, str] = {}
        if TUPLE_NAMES.in_use and isinstance(original, BuiltinProblem):
            self._strings = strings_for_tuples(original._keys())
            if self._strings:
                self.instance = type(original).from_dict(original.to_dict())
        self._tuples = {text: name for name, text in self._strings.items()}

    def with_strings(self, solution: Any) -> Any:
        """A solution of `original`, as one of `instance`."""
        if self._strings and isinstance(self.original, BuiltinProblem):
            return _renamed(self.original.solution(solution), self._strings)
        return solution

    def with_tuples(self, solution: Any) -> Any:
        """A solution of `instance`, as one of `original`."""
        return (
            _renamed(solution, self._tuples) if self._tuples and solution is not None else solution
        )


def rebuilt(kind: type[BuiltinProblem[Any]], instance: BuiltinProblem[Any]) -> BuiltinProblem[Any]:
    """An instance of `kind` with the same keys, and with its tuples still as names."""
    return kind.from_dict(instance._keys())


def _renamed(solution: Solution, new: Mapping[Any, Any]) -> Solution:
    return type(solution)(**{key: renamed(part, new) for key, part in vars(solution).items()})
