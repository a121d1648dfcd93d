"""Inside a worker: the clock on users' code, and the notes that outlive a crash.

The clock is `faulthandler`'s. It runs in C, so no loop, sleep or caught exception can evade it,
and it writes down where the code was before it ends the process. It is on only for users' code:
gapcheck's own must give the same verdict in a worker as outside one.
"""

from __future__ import annotations

import faulthandler
import time
from collections.abc import Callable
from typing import IO, Any

# Setting the clock starts a thread, so it is not set again for calls that follow closely.
_SLACK_SECONDS = 0.1


class Watchdog:
    """One for each process."""

    def __init__(self) -> None:
        self.on = False
        self._trace: IO[bytes] | None = None
        self._send: Callable[[Any], None] | None = None
        self._until = 0.0

    def install(self, trace: IO[bytes], send: Callable[[Any], None]) -> None:
        """A stack goes to `trace` when the process is ended, and notes to `send`."""
        self._trace, self._send = trace, send
        faulthandler.enable(trace)

    def allow(self, seconds: float) -> None:
        """End the process unless `allow` or `rest` is called again within `seconds`."""
        until = time.monotonic() + seconds
        if self.on and self._trace and not 0 <= self._until - until <= _SLACK_SECONDS:
            wait = min(seconds, 1e6) + _SLACK_SECONDS
            self._until = until + _SLACK_SECONDS
            faulthandler.dump_traceback_later(wait, exit=True, file=self._trace)

    def rest(self) -> None:
        """Stop the clock."""
        if self._until:
            self._until = 0.0
            faulthandler.cancel_dump_traceback_later()

    def note(self, value: Any) -> None:
        """Leave word for the parent, which gets the latest if this process dies."""
        if self._send is not None:
            self._send(value)


WATCHDOG = Watchdog()
