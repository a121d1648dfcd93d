"""The main loop of a worker process: it receives a job, and then calls its methods on request."""

from __future__ import annotations

import gc
import os
import pickle
import sys
import traceback
from contextlib import suppress
from typing import Any

# Loaded first, so that a user's file with this name cannot stand in for it.
import solvers  # noqa: F401
from certify.runs.capped_stderr import CappedStderr
from certify.runs.fork_server import serve_forks
from certify.runs.watchdog import WATCHDOG
from reductions.errors import GapcheckError

# By default Python looks for cycles after every 700 objects, and seldom finds any here.
_OBJECTS_PER_COLLECTION = 20_000


def main(trace_path: str | None = None) -> None:
    """Be a worker, or without a file for its trace, the process from which workers are forked."""
    if trace_path is None:
        serve_forks(_serve)
    _serve(trace_path)


def _serve(trace_path: str) -> None:
    """Answer requests until the parent closes the pipe."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What users' code reads or prints must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr = CappedStderr()

    def send(kind: str, value: Any) -> None:
        replies.write(pickle.dumps((kind, value)))
        replies.flush()

    with open(trace_path, "wb") as trace, suppress(EOFError, BrokenPipeError):
        WATCHDOG.install(trace, lambda value: send("note", value))
        while True:
            brief, method, arguments = pickle.load(requests)
            try:
                if brief is not None:
                    sys.path += [folder for folder in brief[0] if folder not in sys.path]
                    job, WATCHDOG.on = pickle.loads(brief[1])
                reply = "result", method(job, *arguments)
            except GapcheckError as error:
                reply = "error", error
            except Exception:
                reply = "error", RuntimeError(f"in a worker:\n{traceback.format_exc()}")
            WATCHDOG.rest()
            send(*reply)
