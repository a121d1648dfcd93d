"""The time limit of a solve, which all of its parts share, and stopping native code by it."""

from __future__ import annotations

import math
import os
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.05

# The inbox of each idle thread. Starting a thread takes longer than solving a small LP.
_idle: list[SimpleQueue[Callable[[], None]]] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def _in_a_thread(work: Callable[[], None]) -> None:
    """`ThreadPoolExecutor` would not do: after Ctrl-C in its `submit`, Python cannot exit."""
    try:
        inbox = _idle.pop()
    except IndexError:
        inbox = SimpleQueue()
        Thread(target=_serve, args=[inbox], daemon=True).start()
    inbox.put(work)


def _serve(inbox: SimpleQueue[Callable[[], None]]) -> None:
    while True:
        inbox.get()()
        _idle.append(inbox)


class OutOfTime(Exception):
    """The time limit has passed. `run_search` catches this."""


class Clock:
    """Runs from when it is made. Long loops call `check_time`, and so can be stopped."""

    def __init__(self, time_limit: float | None = None) -> None:
        self.started = time.monotonic()
        self.deadline = math.inf if time_limit is None else self.started + time_limit
        self._alarm_at = math.inf
        self._on_alarm: Callable[[], None] = lambda: None

    def seconds_left(self) -> float:
        """The time to the limit; infinite without one."""
        return max(0.0, self.deadline - time.monotonic())

    def set_alarm(self, seconds: float, work: Callable[[], None]) -> None:
        """Have `check_time` do `work` once, when the clock has run this long."""
        self._alarm_at, self._on_alarm = self.started + seconds, work

    def cancel_alarm(self) -> None:
        """Forget the alarm, if one is set."""
        self._alarm_at = math.inf

    def check_time(self) -> None:
        """Raise `OutOfTime` once the limit has passed, and do the alarm's work when it is due."""
        now = time.monotonic()
        if now >= self.deadline:
            raise OutOfTime
        if now >= self._alarm_at:
            self.cancel_alarm()
            self._on_alarm()

    def stoppably(self, work: Callable[[], T], stop: Callable[[], object]) -> T:
        """Run native code in a thread, and `stop` it at the time limit or on Ctrl-C."""
        future: Future[T] = Future()

        def run() -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(work())
                except BaseException as error:
                    future.set_exception(error)

        try:
            _in_a_thread(run)
            while not wait([future], min(_POLL_SECONDS, self.seconds_left())).done:
                self.check_time()
            return future.result()
        finally:
            # The caller frees the solver next, so it must have stopped or never have begun.
            while not (future.cancel() or future.done()):
                stop()
                with suppress(KeyboardInterrupt):
                    wait([future], _POLL_SECONDS)
