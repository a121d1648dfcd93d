"""Progress and the time left, on standard error."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from certify.cli.output import tell

_SECONDS_BETWEEN_LINES = 10


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int | None], None]]:
    """A callback (done, total): a bar on a terminal, and now and then a line in a log."""
    if not sys.stderr.isatty():
        yield _lines(label)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _lines(label: str) -> Callable[[int, int | None], None]:
    last = time.monotonic()
    # The rate is taken from the first report on, since a resumed run does not start at zero.
    first: list[tuple[float, int]] = []

    def report(done: int, total: int | None) -> None:
        nonlocal last
        now = time.monotonic()
        if not first:
            first.append((now, done))
        if now - last < _SECONDS_BETWEEN_LINES or done == total:
            return
        last = now
        line = f"{label}: {done:,}" + (f" of {total:,}" if total else "")
        began, done_then = first[0]
        if total and done > done_then:
            line += f", about {(now - began) * (total - done) / (done - done_then):.0f} s left"
        tell(line)

    return report
