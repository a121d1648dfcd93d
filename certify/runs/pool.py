"""Running a job's pieces here, on local processes or on a Dask cluster, with results in order."""

from __future__ import annotations

import io
import marshal
import pickle
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from queue import LifoQueue
from types import CodeType
from typing import Any, Concatenate, Generic, ParamSpec, Protocol, Self, TypeVar

from certify.runs.worker import Died, Worker
from reductions.errors import InputError

# Pieces differ in length, so each worker needs many in hand to stay busy while one is awaited.
_AHEAD = 32
_CONNECT_SECONDS = 15

_on_cluster = threading.local()


def pack(job: Any, modules: Iterable[str]) -> bytes:
    """The job as bytes, with the code of the named modules in it, since a worker may lack them."""
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: Any) -> Any:
            # cloudpickle drops the file names of code, which feedback needs for the user's line.
            if isinstance(value, CodeType):
                return marshal.loads, (marshal.dumps(value),)
            return super().reducer_override(value)

    packed = io.BytesIO()
    by_value = [sys.modules[name] for name in set(modules) if name in sys.modules]
    with ExitStack() as stack:
        for module in by_value:
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            Pickler(packed).dump(job)
        except (pickle.PicklingError, TypeError) as error:
            raise InputError(f"your code cannot be sent to a worker process: {error}") from None
    return packed.getvalue()


def _run_on_cluster(packed: bytes, piece: Any) -> Any:
    """Each thread of a Dask worker keeps one process of ours, for the job that it saw last."""
    if getattr(_on_cluster, "packed", None) != packed:
        if hasattr(_on_cluster, "worker"):
            _on_cluster.worker.close()
        _on_cluster.packed, _on_cluster.worker = packed, Worker(packed)
    return _run(_on_cluster.worker, piece)


def _run_piece(job: Job, piece: Any) -> Any:
    return job.run(piece)


def _run(worker: Worker, piece: Any) -> Any:
    try:
        return worker.call(_run_piece, piece)
    except Died as death:
        return death


class Job(Protocol):
    """Work that is split into pieces, each of which can be run by itself."""

    def run(self, piece: Any) -> Any:
        """The result of one piece. Both must be picklable."""


J = TypeVar("J", bound=Job)
T = TypeVar("T")
Arguments = ParamSpec("Arguments")


class Pool(Generic[J]):
    """Where a job runs. One with users' code (`isolated`) never runs in this process."""

    def __init__(
        self,
        job: J,
        *,
        jobs: int = 1,
        scheduler: str | None = None,
        isolated: bool = False,
        modules: Iterable[str] = (),
    ) -> None:
        if jobs < 1:
            raise InputError(f"jobs: give 1 or more, not {jobs}")
        self._jobs, self._scheduler = jobs, scheduler
        self._isolated, self._modules = isolated, list(modules)
        self._workers: list[Worker] = []
        self._cleanup = ExitStack()
        self.assign(job)

    def assign(self, job: J) -> None:
        """Go on with another job, on the same workers."""
        self.job = job
        remote = self._isolated or self._jobs > 1 or self._scheduler
        self._packed = pack((job, self._isolated), self._modules) if remote else b""
        self._workers = self._workers or self._new_workers()
        for worker in self._workers:
            worker.assign(self._packed)

    def _new_workers(self) -> list[Worker]:
        return [Worker(self._packed, type(self.job).__module__) for _ in range(self._jobs)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        """Drop the work in progress. The pool can still be used afterwards."""
        for worker in self._workers:
            worker.cancel()
        self._cleanup.close()
        for worker in self._workers:
            worker.close()
        self._workers = self._new_workers()

    def call(
        self,
        method: Callable[Concatenate[J, Arguments], T],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> T:
        """`method(job, ...)` on this machine, while no pieces are running. May raise `Died`."""
        if self._isolated:
            return self._workers[0].call(partial(method, **keywords), *arguments)
        return method(self.job, *arguments, **keywords)

    def results(self, pieces: Iterable[Any], *, ahead: int = _AHEAD) -> Iterator[tuple[Any, Any]]:
        """Each piece with `job.run(piece)`, or with the `Died` that it ended in.

        While one piece is awaited, each worker may take on `ahead` later ones.
        """
        if self._scheduler is not None:
            submit, threads = self._cluster(self._scheduler)
            return self._in_order(pieces, submit, ahead * threads)
        if self._jobs > 1:
            return self._in_order(pieces, self._local(), ahead * self._jobs)
        if self._isolated:
            return ((piece, _run(self._workers[0], piece)) for piece in pieces)
        return ((piece, self.job.run(piece)) for piece in pieces)

    @staticmethod
    def _in_order(
        pieces: Iterable[Any], submit: Callable[[Any], Any], most: int
    ) -> Iterator[tuple[Any, Any]]:
        waiting: deque[tuple[Any, Any]] = deque()
        for piece in pieces:
            waiting.append((piece, submit(piece)))
            while waiting and (len(waiting) >= most or waiting[0][1].done()):
                first, future = waiting.popleft()
                yield first, future.result()
        yield from ((piece, future.result()) for piece, future in waiting)

    def _local(self) -> Callable[[Any], Any]:
        idle: LifoQueue[Worker] = LifoQueue()
        for worker in self._workers:
            idle.put(worker)

        def run(piece: Any) -> Any:
            worker = idle.get()
            try:
                return _run(worker, piece)
            finally:
                idle.put(worker)

        threads = ThreadPoolExecutor(self._jobs)
        self._cleanup.callback(threads.shutdown, cancel_futures=True)
        return lambda piece: threads.submit(run, piece)

    def _cluster(self, address: str) -> tuple[Callable[[Any], Any], int]:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask: install gapcheck[cluster]") from None
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            self._cleanup.callback(client.close)
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler with a worker is at {address}: {error}") from None
        # As a task and not as scattered data, the job survives the loss of any worker.
        packed = client.submit(bytes, self._packed)

        def submit(piece: Any) -> Any:
            return client.submit(_run_on_cluster, packed, piece, pure=False)

        return submit, max(1, sum(client.nthreads().values()))
