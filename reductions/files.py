"""Writing a file whole or not at all."""

from __future__ import annotations

import os
import secrets
from pathlib import Path

from reductions.errors import InputError


def write_file(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace `path` by `content`. If that fails, what was there before is left as it was."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or pipe, such as /dev/stdout, must be written to and not replaced.
            Path(path).write_bytes(data)
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def require_writable(*paths: Path | None) -> None:
    """Refuse a hopeless path now, before the long work whose result would go there."""
    for path in paths:
        if path is not None and (os.path.isdir(path) or not os.path.isdir(path.parent)):
            fault = "it is a folder" if os.path.isdir(path) else "its folder does not exist"
            raise InputError(f"cannot write {path}: {fault}")


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".gapcheck-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
