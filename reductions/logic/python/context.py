"""Where the reading has got to: the loops and branches around it, and what remains to prove."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from reductions.logic.binders import Scope, for_all
from reductions.logic.python.values import (
    NOTHING,
    Cell,
    Choice,
    Frame,
    Order,
    Part,
    Parts,
    Reads,
    UnreadableError,
    Value,
    Variable,
    fresh,
    merged,
)
from reductions.logic.terms import (
    FALSE,
    NUMBER,
    TRUE,
    Op,
    Symbol,
    Term,
    all_of,
    any_of,
    conjuncts,
    implies,
    member,
    number,
    subterms,
    variables_in,
)

_LOOKING = ("read", "look up")


class Place(NamedTuple):
    """A line of Python."""

    file: str
    line: int


@dataclass(frozen=True)
class Requirement:
    """A claim that must be proved, or else the code may raise. `why` says what it claims."""

    claim: Term
    why: str
    place: Place | None


@dataclass(frozen=True)
class Fact:
    """A claim that is true once the earlier requirements are.

    It is of use only where the symbol that it is `about` occurs, if it names one.
    """

    claim: Term
    about: Symbol | None = None


@dataclass(frozen=True)
class Meaning:
    """What a symbol stands for: a function of the bodies of `scope`, which `layout` groups."""

    purpose: str
    scope: Scope
    layout: Hashable = None


@dataclass(frozen=True)
class Access:
    """The keys that one place in a loop looks up in a dict, or writes to it, in all rounds."""

    cell: Cell
    round: Frame
    keys: Part
    """Its variables start with those of the round."""


@dataclass
class Loop:
    """A loop whose rounds are read at once, with how they use the cells made before it."""

    started: int
    depth: int
    """How many frames are around it."""
    uses: dict[Cell, set[str]] = field(default_factory=dict)
    first_looks: dict[Cell, Place | None] = field(default_factory=dict)
    lookups: list[Access] = field(default_factory=list)
    writes: list[Access] = field(default_factory=list)


class Context:
    """The state of one reading. `shows` may prove a claim from the log; it is free to say no."""

    def __init__(self, shows: Callable[[Term], bool] = lambda claim: False) -> None:
        self.shows = shows
        self.log: list[Requirement | Fact] = []
        self.doubts: dict[str, Place | None] = {}
        """Advice, in case the proof fails."""
        self.place: Place | None = None
        self.supposed = TRUE
        """A fact of the log by which conditions are simplified at once."""
        self.frames: tuple[Frame, ...] = ()
        self.loops: list[Loop] = []
        self.cells: list[Cell] = []
        self.calls: list[object] = []
        self.symbols: dict[Meaning, Symbol] = {}
        self.block_sizes: dict[Symbol, tuple[tuple[Term, ...], Term]] = {}
        """For a position's symbol: its parameters, and how many positions its block has."""
        self.measured: dict[Term, Parts] = {}
        """The collections whose lengths were taken, by length."""
        self.tests: dict[Term, None] = {}
        """The conditions that the code tested, and that speak of the instance as a whole."""
        self.lazy_since: int | None = None
        """When the innermost generator or key function around this point began."""
        self._watchers: list[tuple[int, Reads]] = []
        self._clock = count()

    def now(self) -> int:
        """A time that is later than all before it."""
        return next(self._clock)

    @property
    def variables(self) -> tuple[Term, ...]:
        """The variables of the loops around this point."""
        return tuple(x for frame in self.frames for x in frame.variables)

    @property
    def guard(self) -> Term:
        """When this point is reached."""
        return all_of(frame.guard for frame in self.frames)

    @contextmanager
    def under(
        self, guard: Term, variables: Sequence[Term] = (), order: Order = ()
    ) -> Iterator[None]:
        """Read what happens when the guard holds."""
        outside = self.frames
        self.frames = (*outside, Frame(tuple(variables), guard, order))
        try:
            yield
        finally:
            self.frames = outside

    def since(self, depth: int, parts: Parts) -> list[Part]:
        """The parts, for every round of the frames from `depth` on, in the order of time."""
        frames = self.frames[depth:]
        variables = [x for frame in frames for x in frame.variables]
        guard = all_of(frame.guard for frame in frames)
        moment = [*(key for frame in frames for key in frame.order), number(self.now())]
        return [
            Part((*variables, *p.variables), guard & p.guard, p.value, (*moment, *p.order))
            for p in parts
        ]

    def simplified(self, condition: Term) -> Term:
        """The condition, without what is plain from the guards around this point."""
        known = {*conjuncts(self.supposed & self.guard), *map(member, self.variables)}
        return given(known, condition)

    def _closed(self, condition: Term) -> Term:
        claim = implies(self.guard, self.simplified(condition))
        others = [x for x in subterms([claim]) if x in variables_in(x) and x not in self.variables]
        return for_all([*self.variables, *others], claim)

    def require(self, condition: Term, why: str) -> None:
        """Note that the code raises here unless the condition holds."""
        if (claim := self._closed(condition)) is not TRUE:
            self.log.append(Requirement(claim, why, self.place))

    def fail(self, why: str) -> Value:
        """Note that the code raises if it gets here."""
        self.require(FALSE, why)
        return NOTHING

    def know(self, condition: Term, about: Symbol | None = None) -> None:
        """Note what is true whenever the code gets here."""
        self.log.append(Fact(self._closed(condition), about))

    def surely(self, condition: Term) -> bool:
        """Whether the condition can be proved to hold whenever the code gets here."""
        claim = self._closed(condition)
        return claim is TRUE or (claim is not FALSE and self.shows(claim))

    def symbol(self, meaning: Meaning, variables: Sequence[Term]) -> Symbol:
        """The one function with this meaning. It takes the scope's parameters, then `variables`."""
        if meaning not in self.symbols:
            takes = [x.sort for x in (*meaning.scope.parameters, *variables)]
            self.symbols[meaning] = Symbol(meaning.purpose, takes, NUMBER)
        return self.symbols[meaning]

    def by_cases(self, action: Callable[..., Value], *values: Value) -> Value:
        """The action, on each case of the values. A case that cannot arise may be unreadable."""
        for i, value in enumerate(values):
            if isinstance(value, Choice):
                cases = [(self.simplified(guard), case) for guard, case in value.cases]
                return merged(
                    (guard, self._case(guard, action, (*values[:i], case, *values[i + 1 :])))
                    for guard, case in cases
                    if guard is not FALSE
                )
        return action(*values)

    def _case(self, guard: Term, action: Callable[..., Value], values: Sequence[Value]) -> Value:
        with self.under(guard):
            try:
                return self.by_cases(action, *values)
            except UnreadableError:
                if not self.surely(FALSE):
                    raise
                return NOTHING

    @contextmanager
    def loop(self, by_key: Callable[[Loop], bool] | None = None) -> Iterator[Loop]:
        """Read all rounds at once, which is right if no round can see what another has done.

        A dict may be both looked up and written if `by_key` shows that their keys keep apart.
        """
        self.loops.append(loop := Loop(self.now(), len(self.frames)))
        try:
            yield loop
        finally:
            self.loops.pop()
        mixed = {c: ways for c, ways in loop.uses.items() if len(ways) > 1 and ways != {*_LOOKING}}
        only_by_key = all(ways == {"look up", "add"} for ways in mixed.values())
        if mixed and not (only_by_key and by_key is not None and by_key(loop)):
            cell = next(iter(mixed))
            self.place = loop.first_looks.get(cell) or self.place
            raise UnreadableError(
                f"this line uses a {cell.kind.__name__} that its loop also changes, so a round may "
                "depend on the earlier ones; read from one collection, and write to another"
            )

    def use(self, cell: Cell, way: str, since: int | None = None) -> None:
        """Note a use of what the cell got at time `since`: "read", "look up", or a change."""
        for loop in self.loops:
            if loop.started > (cell.born if since is None else since):
                loop.uses.setdefault(cell, set()).add(way)
                if way in _LOOKING:
                    loop.first_looks.setdefault(cell, self.place)
        if way in _LOOKING:
            self.watch(cell)

    def accesses(self, cell: Cell, keys: Parts) -> Iterator[tuple[Loop, Access]]:
        """These keys of a dict, as each loop that began after it was made sees them."""
        for loop in self.loops:
            if loop.started > cell.born:
                for part in self.since(loop.depth, keys):
                    yield loop, Access(cell, self.frames[loop.depth], part)

    def watch(self, read: Cell | Variable) -> None:
        """Note that something was read, for any iterator that is being made."""
        for started, reads in self._watchers:
            if read.born < started:
                reads.setdefault(read, read.version)

    @contextmanager
    def lazily(self) -> Iterator[Reads]:
        """Read code that Python may run later or not at all, so that it may change nothing."""
        outside, self.lazy_since = self.lazy_since, self.now()
        try:
            with self.watching() as reads:
                yield reads
        finally:
            self.lazy_since = outside

    @contextmanager
    def watching(self) -> Iterator[Reads]:
        """Collect what is read."""
        self._watchers.append((self.now(), {}))
        try:
            yield self._watchers[-1][1]
        finally:
            self._watchers.pop()

    def mapped(self, parts: Parts, action: Callable[[Value], Value]) -> list[Part]:
        """The parts with the action's result for each item."""
        results = []
        with self.loop() as loop:
            for part in map(fresh, parts):
                with self.under(part.guard, part.variables, (number(loop.started), *part.order)):
                    results.append(replace(part, value=action(part.value)))
        return results


def given(known: set[Term], condition: Term) -> Term:
    """The condition, simplified by terms that are known to be true."""
    if condition in known or ~condition in known:
        return TRUE if condition in known else FALSE
    if condition.head is Op.NOT:
        return ~given(known, condition.args[0])
    if condition.head in (Op.AND, Op.OR):
        joined = all_of if condition.head is Op.AND else any_of
        return joined(given(known, part) for part in condition.args)
    return condition


def unchanged(reads: Reads) -> bool:
    """Whether all that was read is as it was."""
    return all(read.version == version for read, version in reads.items())
