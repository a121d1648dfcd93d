"""Looking at a task or a submission in a worker: whether it loads, and who does its work."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, wraps
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple, TypeAlias

from certify.marking.task import Task, task_of
from certify.runs.watchdog import WATCHDOG
from certify.search.instance_sources import Source
from certify.user_code.loading import MODULE_NAME, CodeFile
from certify.user_code.serialization import from_data
from certify.verify.check_rule import StatedRule
from certify.verify.job import FIXABLE, VerifyJob
from certify.verify.loading import Answer, NoRuleError, load_rules, task_and_answer
from certify.verify.tasks import MAPS, held_to
from reductions.errors import GapcheckError
from reductions.generators.instance_data import Data
from reductions.problems.common.base import BuiltinProblem
from reductions.rules import RULES
from reductions.rules.common.base import Reduction, defines

_METHODS = ("build", *MAPS)
_SOLVERS = (
    *("solvers.exact.", "pysat.solvers.", "pysat.examples."),
    *("pulp.", "highspy.", "z3.", "cvc5.", "ortools.", "sympy.logic.inference."),
)

Place: TypeAlias = tuple[Path, int]
"""The file and the line at which a function starts."""


class OnlyImportsError(NoRuleError):
    """The file has no rule but a built-in one."""


class Call(NamedTuple):
    """A function that ran, and the method of the submission that it ran in."""

    method: str
    module: str
    file: str
    line: int


@dataclass(kw_only=True)
class InspectionJob(VerifyJob):
    """Checks a rule on a few instances, only to see which functions its methods call."""

    _calls: set[Call] = field(default_factory=set)

    def task(self) -> Task:
        """The rule as a task."""
        return task_of(self._loaded[1])

    @cached_property
    def _loaded(self) -> tuple[Reduction | None, Reduction]:
        """The task, if there is one, and the rule."""
        try:
            if isinstance(self.spec, Answer):
                return task_and_answer(self.spec, self.params, FIXABLE)
            return None, load_rules(self.spec, self.params, FIXABLE)[0]
        except NoRuleError:
            for value in vars(sys.modules[MODULE_NAME]).values():
                if isinstance(value, type) and value in RULES:
                    why = f"it only imports gapcheck's own rule {value.__name__}"
                    raise OnlyImportsError(why) from None
            raise

    def maps(self) -> tuple[str, ...]:
        """The maps that the rule has. This runs its file."""
        return tuple(way for way in MAPS if defines(self._loaded[1], way))

    def picture(self, data: Data) -> str | None:
        """An instance of the source or the target. To draw a user's problem runs their code."""
        from certify.pictures.draw import notebook_svg

        rule = self._loaded[0] or self._loaded[1]
        kind = rule.source if data.get("problem") == rule.source.name else rule.target
        WATCHDOG.allow(self.options.call_seconds)
        instance = from_data(kind, data)
        return notebook_svg(instance) if isinstance(instance, BuiltinProblem) else None

    @cached_property
    def rules(self) -> list[StatedRule]:
        """The rule, with its methods watched."""
        task, answer = self._loaded
        rule = held_to(task or answer, answer, self.maps())
        for name in ("build", *self.maps()):
            vars(rule)[name] = self._watched(name, getattr(rule, name))
        return [StatedRule.of(rule)]

    def _watched(self, name: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def record(frame: FrameType, event: str, _: object) -> None:
            if event == "call":
                module, code = str(frame.f_globals.get("__name__")), frame.f_code
                self._calls.add(Call(name, module, code.co_filename, code.co_firstlineno))

        @wraps(method)
        def watched(*arguments: Any) -> Any:
            sys.setprofile(record)
            try:
                return method(*arguments)
            finally:
                sys.setprofile(None)

        return watched

    def not_own_work(self, source: Source | None) -> str | None:
        """The other rule or the solver that the methods are, or that they call on these."""
        self.source = source
        for piece in () if source is None else source.pieces():
            with suppress(GapcheckError):
                self.check(piece)
        ran = {_place(self._loaded[1], name) for name in _METHODS}
        ran |= {(Path(call.file).resolve(), call.line) for call in self._calls}
        return self._other_rule(ran - {None}) or self._solver()

    def _other_rule(self, ran: set[Place | None]) -> str | None:
        """A submission may build on the task's file, unless that does all of the work."""
        task, file = self._loaded[0], self.spec.rule if isinstance(self.spec, Answer) else self.spec
        assert isinstance(file, CodeFile)
        own = Path(file.path).resolve()
        given = {_place(task, name) for name in _METHODS} - {None} if task else set()
        rules = Reduction.__subclasses__()
        for rule in rules:
            rules += rule.__subclasses__()
            for name in (name for name in _METHODS if name in vars(rule)):
                if (place := _place(rule, name)) is None or place not in ran or place[0] == own:
                    continue
                if rule in RULES:
                    return f"it runs {name} of gapcheck's own rule {rule.__name__}"
                if place not in given or given <= ran:
                    return f"it runs {name} of the rule {rule.__name__} in {place[0].name}"
        return None

    def _solver(self) -> str | None:
        for call in sorted(self._calls):
            if f"{call.module}.".startswith(_SOLVERS):
                package = call.module.partition(".")[0]
                return f"its {call.method} calls a solver ({package}), and a reduction may not"
        return None


def _place(rule: Reduction | type[Reduction], method: str) -> Place | None:
    code = getattr(getattr(rule, method), "__code__", None) if defines(rule, method) else None
    return None if code is None else (Path(code.co_filename).resolve(), code.co_firstlineno)
