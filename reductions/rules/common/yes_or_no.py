"""Karp reductions, as courses state them: a yes instance gives a yes, and a no instance a no."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from reductions.errors import InputError
from reductions.exact_numbers import NumberLike, exactly, whole_number
from reductions.problems.common.base import BuiltinProblem, Problem, price
from reductions.problems.definitions.problem import asks_yes_or_no
from reductions.problems.nae_sat import NAESAT
from reductions.problems.sat import SAT
from reductions.problems.three_sat import ThreeSAT
from reductions.rules.common.base import Reduction
from reductions.rules.common.promises import Breach, Gap, Promise, Sides, at_worst


class YesOrNo(Gap):
    """The promise of a Karp reduction: the target's answer is yes exactly when the source's is.

    Where the source asks for an optimum, its question is "is there a solution no worse than
    k?", and `build`, `forward` and `backward` take `k` as their last argument. Where the target
    does, `build` returns `(instance, k)`. For a formula the question is "is it satisfiable?",
    and there is no k. The maps need only take a solution that shows a yes to another such.

    Example:
        >>> from reductions import IndependentSet, Reduction, VertexCover, YesOrNo
        >>> class Complement(Reduction):
        ...     source, target = IndependentSet, VertexCover
        ...     promise = YesOrNo()
        ...
        ...     def build(self, graph, k):
        ...         return VertexCover(nodes=graph.nodes, edges=graph.edges), len(graph.nodes) - k
        >>> Complement().build(IndependentSet(edges=[("a", "b")]), 1)
        (<vertex-cover: 2 nodes, 1 edge>, 1)
    """

    def __init__(self) -> None:
        super().__init__(yes=0, completeness=0)

    def describe(self) -> str:
        """The promise in a few words."""
        return "yes exactly when yes"


class _Questions(Gap):
    """`YesOrNo` on one instance, where each side's k is known."""

    def _answers(self, sides: Sides) -> Breach | None:
        source, target = sides.source_optimum, sides.target_optimum
        before = source is not None and self.covers_forward(sides, source)
        after = target is not None and self.covers_backward(sides, target)
        if before == after:
            return None
        first = _answer(before, sides.source, source, self._at("yes", sides))
        second = _answer(after, sides.target, target, self._at("completeness", sides))
        return Breach(
            "completeness-broken" if before else "soundness-broken",
            f"the source is {first}, but the target is {second}",
        )

    def optima(self, sides: Sides, source: Fraction, target: Fraction) -> Breach | None:
        return self._answers(sides)

    def unsolvable(self, sides: Sides) -> Breach | None:
        return self._answers(sides)

    def forward(self, sides: Sides, cost: Fraction, mapped_cost: Fraction) -> Breach | None:
        if self.covers_backward(sides, mapped_cost):
            return None
        poor = _too_poor(sides.target, mapped_cost, self._at("completeness", sides))
        message = f"a source solution that shows a yes maps forward to {poor}"
        return Breach("completeness-broken", message)

    def backward(self, sides: Sides, solution: Any, cost: Fraction, mapped: Any) -> Breach | None:
        mapped_cost = price(sides.source, mapped)
        if self.covers_forward(sides, mapped_cost):
            return None
        poor = _too_poor(sides.source, mapped_cost, self._at("yes", sides))
        if isinstance(sides.source, ThreeSAT | SAT) and mapped_cost:
            true = sides.source.true_literals(sides.source.solution(mapped))
            poor += f", such as {[*next(c for c in sides.source.clauses if true.isdisjoint(c))]}"
        return Breach(
            "soundness-broken",
            f"a target solution that shows a yes maps back to {poor}. Either backward is wrong, or "
            "build lets the target have a solution that it should not have",
        )


def _too_poor(problem: Problem[Any], cost: Fraction, k: Fraction) -> str:
    if has_k(type(problem)) or k:
        return f"one of cost {cost}, where {at_worst(problem, k)} is asked for"
    return f"an assignment that leaves {cost} clause{'s' * (cost != 1)} false"


def _answer(yes: bool, problem: Problem[Any], optimum: Fraction | None, k: Fraction) -> str:
    if optimum is None or asks_yes_or_no(type(problem)):
        why = "it has a solution" if yes else "it has no solution"
    elif has_k(type(problem)) or k:
        why = f"its optimum is {optimum}, and {at_worst(problem, k)} is asked for"
    else:
        why = "it is satisfiable" if yes else "it is not satisfiable"
    return f"a {'yes' if yes else 'no'} instance ({why})"


class RuleWithK(Reduction):
    """A gap reduction that is told which cost k makes its source a yes instance.

    By default k is the source's optimum, and `verify` then tries other values too.
    """

    parameters = ("k",)

    def __init__(self, k: NumberLike | None = None) -> None:
        self.k = None if k is None else whole_number(0, k, "k")
        self.promise = self.gap(self.k or 0)

    def gap(self, k: int) -> Gap:
        """The promise for this k."""
        raise NotImplementedError

    def _for_instance(self, instance: Any, optimum: Callable[[], Fraction]) -> Reduction:
        return self if self.k is not None else type(self)(optimum() or 0)


def has_k(problem: type[Problem[Any]]) -> bool:
    """Whether the problem's question is "no worse than k?". Otherwise a yes is a cost of 0."""
    return problem not in (ThreeSAT, SAT, NAESAT) and not asks_yes_or_no(problem)


def takes_k(rule: Reduction) -> bool:
    """Whether `build`, `forward` and `backward` take k as their last argument."""
    if not isinstance(rule.promise, YesOrNo) or not has_k(rule.source):
        return False
    # A problem with its own `cost` may well ask yes or no, and only the rule can tell.
    return issubclass(rule.source, BuiltinProblem) or accepts(rule.build, 2)


def accepts(method: Callable[..., Any], arguments: int) -> bool:
    """Whether a method can be called with that many arguments."""
    try:
        inspect.signature(method).bind(*range(arguments))
    except TypeError:
        return False
    return True


def target_and_promise(
    promise: Promise, target: type[Problem[Any]], built: Any, k: NumberLike = 0
) -> tuple[Any, Promise]:
    """The instance in what `build` returned, and the promise as it stands for the source's `k`."""
    if not isinstance(promise, YesOrNo):
        return built, promise
    with_k = isinstance(built, tuple) and len(built) == 2
    if with_k and asks_yes_or_no(target):
        raise InputError(f"{target.name} asks yes or no, so build should return no k beside it")
    if not with_k and has_k(target) and issubclass(target, BuiltinProblem):
        raise InputError(f"{target.name} asks for an optimum, so build should return (instance, k)")
    instance, target_k = built if with_k else (built, 0)
    return instance, _Questions(yes=k, completeness=exactly(target_k, "the k from build"))
