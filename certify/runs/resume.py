"""A job's results, first from its journal and then from the pool."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable
from contextlib import ExitStack
from typing import Any

from certify.runs.journal import Journal
from certify.runs.pool import Pool
from certify.runs.worker import Died
from reductions.errors import InputError


def resumed(
    pool: Pool, pieces: Iterable[Any], journal: str | os.PathLike[str] | None, run: dict[str, Any]
) -> Generator[Any, None, None]:
    """The result of each piece once, in order. A `Died` is not recorded, and ends the run."""
    remaining = iter(pieces)
    with ExitStack() as stack:
        book = None if journal is None else stack.enter_context(Journal(journal, run))
        for piece, result in book.replay() if book else ():
            if piece != list(next(remaining, [None])):
                raise InputError(f"{journal} skips or repeats some work; delete it to start again")
            yield result
        for piece, result in pool.results(remaining):
            if isinstance(result, Died):
                yield result
                return
            if book:
                book.add(piece, result)
            yield result
