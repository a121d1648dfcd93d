"""What `verify` and `ratio` do with a counterexample: save it, and say how to see it again."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from certify.cli.output import tell
from reductions.errors import InputError

if TYPE_CHECKING:
    from certify.verify.results import Counterexample


def saved(
    found: Counterexample, path: Path | None, command: str, flags: Iterable[tuple[str, object]]
) -> dict[str, str]:
    """The counterexample's file, and the commands that replay and draw it."""
    try:
        file = str(found.save(path))
    except InputError as error:
        # The verdict matters more than the file, and the report shows the instance anyway.
        tell(f"warning: {error}")
        return {}
    words = ["gapcheck", command, file]
    for flag, value in flags:
        if value is not None and value is not False:
            words += [flag] if value is True else [flag, str(value)]
    draw = (
        {}
        if "fields" in found.data
        else {"draw": shlex.join(["gapcheck", "draw", file, "-o", "counterexample.svg"])}
    )
    return {"saved": file, "replay": shlex.join(words), **draw}


def param_flags(params: Mapping[str, str], leave_out: Iterable[str]) -> list[tuple[str, object]]:
    """The `--param` flags that still matter once the instance is in a file."""
    return [("--param", f"{name}={v}") for name, v in params.items() if name not in leave_out]
