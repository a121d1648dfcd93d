"""A journal: a header line, then one checksummed line for each finished piece, in order."""

from __future__ import annotations

import json
import os
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Self

from reductions.errors import InputError

JOURNAL_VERSION = 1
_MARK = "gapcheck journal"


def _line(record: dict[str, Any]) -> bytes:
    crc = zlib.crc32(json.dumps(record, sort_keys=True).encode())
    return json.dumps({**record, "crc": crc}).encode() + b"\n"


def _record(line: bytes) -> dict[str, Any] | None:
    """What a line holds, or None if it is torn or changed."""
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    if not isinstance(record, dict) or not line.endswith(b"\n"):
        return None
    crc = record.pop("crc", None)
    return record if crc == zlib.crc32(json.dumps(record, sort_keys=True).encode()) else None


class Journal:
    """The journal of one run. `run` says what the run is, and must match that of the file."""

    def __init__(self, path: str | os.PathLike[str], run: dict[str, Any]) -> None:
        self._path = Path(path)
        self._run = json.loads(json.dumps(run))
        if self._path.exists() and not self._path.is_file():
            raise InputError(f"the journal {path} is not an ordinary file")
        try:
            self._file = self._path.open("a+b")
        except OSError as error:
            raise InputError(f"cannot open the journal {path}: {error.strerror}") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"the journal {self._path} is in use by another run") from None

    def replay(self) -> Iterator[tuple[list[Any], Any]]:
        """Each finished piece with its result. Read it to the end before adding any."""
        self._lock()
        header = {"format": _MARK, "version": JOURNAL_VERSION, "run": self._run}
        self._file.seek(0)
        first = self._file.readline()
        if not first.endswith(b"\n") and _line(header).startswith(first):
            self._file.truncate(0)
            self._write(header)
            return
        self._match(_record(first))
        good = len(first)
        for number, line in enumerate(self._file, 2):
            record = _record(line)
            if record is None or set(record) != {"piece", "result"}:
                if self._file.read(1):
                    raise InputError(f"{self._path}, line {number}: the journal is damaged here")
                self._file.truncate(good)
                return
            good += len(line)
            yield record["piece"], record["result"]

    def _match(self, header: dict[str, Any] | None) -> None:
        if header is None or header.get("format") != _MARK:
            raise InputError(f"{self._path} is not a gapcheck journal; name another file")
        if header.get("version") != JOURNAL_VERSION:
            raise InputError(f"{self._path}: this release reads journal version {JOURNAL_VERSION}")
        for key in {**self._run, **header["run"]}:
            if header["run"].get(key) != self._run.get(key):
                raise InputError(
                    f"{self._path} is the journal of a different run: the {key} changed; "
                    "name another file, or delete it to start again"
                )

    def add(self, piece: Any, result: Any) -> None:
        """Record a finished piece."""
        self._write({"piece": list(piece), "result": result})

    def _write(self, record: dict[str, Any]) -> None:
        try:
            self._file.write(_line(record))
            self._file.flush()
        except OSError as error:
            raise InputError(f"cannot write the journal {self._path}: {error.strerror}") from None
