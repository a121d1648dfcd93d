"""Starting workers by forking one process that has done the imports, which take half a second.

That process, the fork server, runs nobody's code, so each worker starts as clean as a new Python.
`multiprocessing` has such a server too, but it runs the user's main script again in each child, and
its hash seed cannot be set.
"""

from __future__ import annotations

import atexit
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import count
from typing import IO, NamedTuple, NoReturn

# On macOS the system's libraries may not survive a fork, and Windows has none.
CAN_FORK = sys.platform == "linux"

# A program that has started this many workers, as in marking a class, will start more.
_MANY = 6
_SLOW_IMPORTS = ("networkx", "scipy.sparse.csgraph", "pulp", "highspy", "pysat.solvers")


class Request(NamedTuple):
    """What a worker is told before it starts."""

    environment: dict[str, str]
    job_module: str
    trace_path: str


class Forked:
    """A forked worker, with the part of `Popen` that is needed."""

    def __init__(self, server: ForkServer, request: Request, stderr: IO[bytes] | None) -> None:
        self._control, control = socket.socketpair()
        (stdin, to_worker), (from_worker, stdout) = os.pipe(), os.pipe()
        self.stdin, self.stdout = os.fdopen(to_worker, "wb"), os.fdopen(from_worker, "rb")
        self._status: int | None = None
        stream = stderr or sys.__stderr__
        prints = os.dup(stream.fileno()) if stream else os.open(os.devnull, os.O_WRONLY)
        files = [stdin, stdout, prints, os.open(".", os.O_PATH)]
        try:
            with control:
                server.send([control.fileno(), *files])
        finally:
            _close(files)
        with suppress(OSError):
            self._control.sendall(pickle.dumps(request))

    def kill(self) -> None:
        """End the worker. It is also ended if this process dies."""
        with suppress(OSError):
            self._control.shutdown(socket.SHUT_WR)

    def wait(self, timeout: float | None = None) -> int:
        """The worker's exit status, once it has ended."""
        if self._status is not None:
            return self._status
        self._control.settimeout(timeout)
        try:
            with self._control.makefile("rb") as reply:
                status = reply.read()
        except TimeoutError:
            raise subprocess.TimeoutExpired("worker", timeout or 0) from None
        except OSError:
            status = b""
        self._status = int(status or -signal.SIGKILL)
        self._control.close()
        return self._status


class ForkServer:
    """The parent's end. The server is started when it is first needed, and again if it is lost."""

    def __init__(self, start: Callable[[int], subprocess.Popen[bytes]]) -> None:
        """`start` makes a process that calls `serve_forks`, with the given standard input."""
        self._start, self._lock = start, threading.Lock()
        self._running: tuple[socket.socket, subprocess.Popen[bytes]] | None = None
        atexit.register(self._stop)

    def send(self, descriptors: list[int]) -> None:
        """Ask for a worker on these files."""
        with self._lock:
            if self._running is not None:
                with suppress(OSError):
                    socket.send_fds(self._running[0], [b"."], descriptors)
                    return
                self._stop()
            ours, theirs = socket.socketpair()
            with theirs:
                self._running = ours, self._start(theirs.fileno())
            socket.send_fds(ours, [b"."], descriptors)

    def _stop(self) -> None:
        if self._running is not None:
            (connection, process), self._running = self._running, None
            with connection, suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
            process.wait()


def serve_forks(work: Callable[[str], None]) -> NoReturn:
    """In the server: fork a process that runs `work` for each request, until the parent is gone."""
    parent = socket.socket(fileno=0)
    for started in count():
        _, descriptors, *_ = socket.recv_fds(parent, 1, 5)
        with suppress(ChildProcessError):
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
        if not descriptors:
            break
        control, files = socket.socket(fileno=descriptors[0]), descriptors[1:]
        with control, suppress(EOFError, OSError, pickle.UnpicklingError):
            with control.makefile("rb") as stream:
                request: Request = pickle.load(stream)
            for module in (request.job_module, *(_SLOW_IMPORTS if started >= _MANY else ())):
                with suppress(ImportError):
                    import_module(module)
            if os.fork() == 0:
                try:
                    parent.close()
                    _watch_over(partial(_become_worker, request, files, work), control, files)
                finally:
                    os._exit(1)
        _close(files)
    os._exit(0)


def _watch_over(worker: Callable[[], None], control: socket.socket, files: list[int]) -> None:
    """Fork the worker, kill it when `control` is shut, and report its status there."""
    if (pid := os.fork()) == 0:
        control.close()
        worker()
        os._exit(0)
    _close(files)

    def kill_on_request() -> None:
        with suppress(OSError):
            control.recv(1)
        with suppress(OSError):
            os.kill(pid, signal.SIGKILL)

    threading.Thread(target=kill_on_request).start()
    control.sendall(b"%d" % os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))


def _become_worker(request: Request, files: list[int], work: Callable[[str], None]) -> None:
    *streams, folder = files
    for standard, descriptor in enumerate(streams):
        os.dup2(descriptor, standard)
    os.fchdir(folder)
    _close(files)
    os.environ.clear()
    os.environ.update(request.environment)
    work(request.trace_path)


def _close(descriptors: list[int]) -> None:
    for descriptor in descriptors:
        os.close(descriptor)
