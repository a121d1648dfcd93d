"""A job in a process of its own, so that users' code can hang or crash without taking us along.

This is a guard against mistakes, and no sandbox: the code runs with the user's own rights.
"""

from __future__ import annotations

import os
import pickle
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO, Any, TypeVar, cast

from certify.runs.fork_server import CAN_FORK, Forked, ForkServer, Request

_FRAME = re.compile(r'File "(.*)", line (\d+) in (.*)')
_WAITED = re.compile(r"Timeout \((\d+):(\d+):(\d+)")
# Ctrl-C is for the parent, which then ends its workers. On Windows it reaches every process of the
# console, so a worker ignores it from its first line. The folder of gapcheck comes last on the
# path, where it cannot hide the standard library.
_BOOT = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path.append(sys.argv[1])
from certify.runs.worker_main import main
main(*sys.argv[2:])
"""
# A fixed hash seed makes a rule that iterates over a set give the same run each time.
_SAME_RUNS = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
# z3 takes some megabytes for each question. Without these, glibc returns them to the system each
# time, and getting them back takes longer than most questions do. Other systems ignore them.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**26)}

T = TypeVar("T")

_PRINTS: ContextVar[IO[bytes] | None] = ContextVar("prints", default=None)


@contextmanager
def prints_to(file: IO[bytes]) -> Iterator[None]:
    """The workers that are made meanwhile print to this file, and not to standard error."""
    before = _PRINTS.set(file)
    try:
        yield
    finally:
        _PRINTS.reset(before)


def _environment() -> dict[str, str]:
    return {**_KEEP_MEMORY, **os.environ, **_SAME_RUNS}


def _new_python(
    stdin: int, *arguments: str, stdout: int = subprocess.DEVNULL, stderr: IO[bytes] | None = None
) -> subprocess.Popen[bytes]:
    home = str(Path(__file__).resolve().parents[2])
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _BOOT, home, *arguments],
        stdin=stdin,
        stdout=stdout,
        stderr=stderr,
        env=_environment(),
        # Each system has its own way to keep Ctrl-C from a process that is still starting.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


_SERVER = ForkServer(_new_python)


class Died(Exception):
    """The worker ended without an answer. `note` is the last word that it left."""

    def __init__(self, note: Any, trace: str, status: int) -> None:
        super().__init__(note, trace, status)
        self.note, self.status = note, status
        self.timed_out = trace.startswith("Timeout")
        waited = _WAITED.match(trace)
        self.seconds = waited and 3600 * int(waited[1]) + 60 * int(waited[2]) + int(waited[3])
        self.frames = [(file, int(line), name) for file, line, name in _FRAME.findall(trace)]


class Worker:
    """Calls the methods of a pickled job in a child process, which starts when it is needed."""

    def __init__(self, packed_job: bytes, job_module: str = __name__) -> None:
        """`job_module` is imported ahead of the job, once for all the workers that are forked."""
        self._job, self._briefed, self._job_module = packed_job, False, job_module
        self._process: subprocess.Popen[bytes] | Forked | None = None
        self._trace, self._prints = Path(), _PRINTS.get()
        self._cancelled = False

    def assign(self, packed_job: bytes) -> None:
        """Take on another job. A process that is running is kept, to save starting one."""
        self._job, self._briefed = packed_job, False

    def _start(self) -> subprocess.Popen[bytes] | Forked:
        handle, name = tempfile.mkstemp(prefix="gapcheck-")
        os.close(handle)
        self._trace = Path(name)
        self._process = process = (
            Forked(_SERVER, Request(_environment(), self._job_module, name), self._prints)
            if CAN_FORK
            else _new_python(subprocess.PIPE, name, stdout=subprocess.PIPE, stderr=self._prints)
        )
        if self._cancelled:
            process.kill()
        return process

    def call(self, method: Callable[..., T], *arguments: Any) -> T:
        """`method(job, *arguments)`. A lost worker is replaced once; one that hangs is not."""
        try:
            return self._call(method, arguments)
        except Died as death:
            if death.timed_out or self._cancelled:
                raise
        return self._call(method, arguments)

    def _call(self, method: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        if self._cancelled:
            raise Died(None, "", 0)
        brief = None if self._process and self._briefed else (sys.path, self._job)
        self._briefed = True
        process, note = self._process or self._start(), None
        assert process.stdin is not None
        assert process.stdout is not None
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            pickle.dump((brief, method, arguments), process.stdin)
            process.stdin.flush()
            while (reply := pickle.load(process.stdout))[0] == "note":
                note = reply[1]
            if reply[0] == "error":
                raise reply[1]
            return cast(T, reply[1])
        with suppress(subprocess.TimeoutExpired):
            process.wait(1)
        trace = self._trace.read_text(errors="replace")
        self.close()
        raise Died(note, trace, process.wait())

    def cancel(self) -> None:
        """From any thread: make the call in progress fail now."""
        self._cancelled = True
        if (process := self._process) is not None:
            process.kill()

    def close(self) -> None:
        """End the process."""
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            process.wait()
            for pipe in (process.stdin, process.stdout):
                with suppress(OSError):
                    assert pipe is not None
                    pipe.close()
            self._trace.unlink(missing_ok=True)
