"""The search for a counterexample that `verify` and `ratio` share.

A *job* does the work that runs users' code, so it may be in another process. A *tally* adds up
what the job finds in each piece of the work. `search` drives both: it runs the pieces until one
fails, shrinks that failure, and calls it a refutation only once it has happened again.
"""

from __future__ import annotations

import os
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from typing import Any, Generic, NamedTuple, Protocol, TypeAlias, TypeVar

from certify.runs.journal import Journal
from certify.runs.pool import Pool
from certify.runs.worker import Died
from certify.search.failure import Counterexample, Failure
from certify.search.instance_sources import Kind, plainly_named
from certify.search.shrink import Test, shrink
from certify.user_code.tampering import JUDGE
from certify.user_code.tracebacks import explain_death
from reductions.errors import InputError, LimitError
from reductions.generators.exhaustive import Piece
from reductions.problems.common.base import BuiltinProblem
from solvers.result import Interrupted

Progress: TypeAlias = Callable[[int, int | None], None]
"""Is told how much work is done, and how much there is."""

_CLASH = "This is a clash of names: the fault vanishes when they are changed to ones like n1, n2."


class Findings(Protocol):
    """What a job found in one piece."""

    def to_json(self) -> dict[str, Any]:
        """The line that a journal keeps."""


F = TypeVar("F", bound=Findings)
Result = TypeVar("Result")


class Confirmed(NamedTuple):
    """A failure that happened again from its JSON alone, with proved optima."""

    failure: Failure
    name_clash: bool


class SearchJob(ABC, Generic[F]):
    """Only plain data goes in and comes out, so that a worker can do it."""

    @abstractmethod
    def problem(self) -> Kind:
        """The problem whose instances are searched. For a user's file this runs it."""

    @abstractmethod
    def has_users_code(self) -> bool:
        """Whether a rule, an algorithm or a problem is the user's."""

    @abstractmethod
    def check(self, piece: Piece) -> F:
        """Check the instances of one piece, up to the first failure."""

    @abstractmethod
    def test_like(self, failure: Failure) -> Test:
        """A quick way to look for such a failure on other instances."""

    @abstractmethod
    def recheck(self, failure: Failure) -> Failure | None:
        """Look for the failure again on its instance, thoroughly and with proved optima."""

    def run(self, piece: Piece) -> F:
        """`check`, by a judge that is seen to be unchanged."""
        with self._untampered():
            return self.check(piece)

    def shrunk(self, failure: Failure) -> Failure:
        """The failure on a minimal instance."""
        return shrink(self.problem(), failure, self.test_like(failure))

    def confirmed(self, failure: Failure) -> Confirmed | None:
        """The failure again, or None if it is gone."""
        with self._untampered():
            if (again := self.recheck(failure)) is None:
                return None
            if not issubclass(self.problem(), BuiltinProblem):
                return Confirmed(again, name_clash=False)
            plain = plainly_named(self.problem(), again.instance, keep_order=True)
            clash = plain != again.instance and self.test_like(again)(plain) is None
            return Confirmed(again, name_clash=clash)

    @contextmanager
    def _untampered(self) -> Iterator[None]:
        watched = self.has_users_code()
        if watched:
            JUDGE.remember(self.problem())
        yield
        if watched:
            JUDGE.require_unchanged()


class Tally(ABC, Generic[F, Result]):
    """The run so far."""

    def __init__(self, searched: str, total: int, own_problem: Callable[[], Kind] | None) -> None:
        self.searched, self.total = searched, total
        self.failure: Failure | None = None
        self.confirmed: Confirmed | None = None
        self.reason: str | None = None
        """Why the verdict cannot be `holds`."""
        self._own_problem = own_problem
        self._started = time.monotonic()

    @abstractmethod
    def read(self, line: Mapping[str, Any]) -> F:
        """The findings that a journal kept."""

    @abstractmethod
    def add(self, findings: F) -> None:
        """Take in one piece. This sets `failure` if it has one."""

    @abstractmethod
    def done(self) -> int:
        """How much of `total` is done."""

    @abstractmethod
    def result(self) -> Result:
        """The verdict as it stands."""

    def is_hopeless(self) -> bool:
        """Whether to stop although no failure was found."""
        return False

    def add_death(self, failure: Failure) -> None:
        """Take in a worker's death. A limit that was hit refutes nothing."""
        self.failure, self.reason = failure, failure.message

    def seconds(self) -> float:
        """How long the run has taken."""
        return time.monotonic() - self._started

    def counterexample(self) -> Counterexample | None:
        """The failure as the user gets it, whether it was confirmed or not."""
        if self.failure is None:
            return None
        found, clash = self.confirmed or (self.failure, False)
        return Counterexample(
            kind=found.kind,
            message=f"{found.message}\n{_CLASH}" if clash else found.message,
            data=found.instance,
            link=found.link,
            target=found.target,
            solution=found.solution,
            mapped=found.mapped,
            map=found.map,
            solutions=found.solutions,
            unshrunk=None if found.instance == self.failure.instance else self.failure.instance,
            name_clash=clash,
            _own_problem=self._own_problem,
        )


def search(
    pool: Pool[Any],
    pieces: Iterable[Piece],
    tally: Tally[F, Result],
    *,
    journal: str | os.PathLike[str] | None,
    header: dict[str, Any],
    progress: Progress | None,
) -> Result:
    """Run the pool's `SearchJob` on the pieces. `header` says which run a journal belongs to."""
    try:
        with closing(_findings(pool, pieces, tally, journal, header)) as found:
            for findings in found:
                tally.add(findings)
                if progress is not None:
                    progress(tally.done(), tally.total)
                if tally.failure is not None or tally.is_hopeless():
                    break
        if tally.failure is not None and not tally.failure.is_limit:
            tally.confirmed = _shrink_and_confirm(pool, tally.failure)
            if tally.confirmed is None:
                tally.reason = "a failure was seen, but not again when it was checked a second time"
    except Died as death:
        message = explain_death(death)
        if death.note is None:
            raise LimitError(f"a worker process gave no result: {message}") from None
        kind = "timeout" if death.timed_out else "crash"
        tally.add_death(replace(death.note, kind=kind, message=message))
    except KeyboardInterrupt:
        tally.reason = "interrupted"
        raise Interrupted(tally.result()) from None
    return tally.result()


def _findings(
    pool: Pool[Any],
    pieces: Iterable[Piece],
    tally: Tally[F, Any],
    path: str | os.PathLike[str] | None,
    header: dict[str, Any],
) -> Generator[F, None, None]:
    """The findings of each piece once, in order: first from the journal, and then from the pool."""
    remaining = iter(pieces)
    with ExitStack() as stack:
        journal = None if path is None else stack.enter_context(Journal(path, header))
        for piece, line in journal.replay() if journal else ():
            if piece != list(next(remaining, [None])):
                raise InputError(f"{path} skips or repeats some work; delete it to start again")
            yield tally.read(line)
        for piece, findings in pool.results(remaining):
            if isinstance(findings, Died):
                raise findings
            if journal:
                journal.add(piece, findings.to_json())
            yield findings


def _shrink_and_confirm(pool: Pool[SearchJob[Any]], original: Failure) -> Confirmed | None:
    pool.stop()
    try:
        least = pool.call(SearchJob.shrunk, original)
    except Died as death:
        least = death.note if death.note and not death.note.is_limit else original
    for failure in (least, original):
        with suppress(Died):
            if (confirmed := pool.call(SearchJob.confirmed, failure)) is not None:
                return confirmed
    return None
