"""What `verify` and `ratio` do with a counterexample: save it, and say how to see it again."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from certify.cli.output import tell
from reductions.errors import InputError

if TYPE_CHECKING:
    from certify.search.failure import Counterexample


def saved(
    found: Counterexample, path: Path | None, command: str, flags: Iterable[tuple[str, object]]
) -> dict[str, str]:
    """The counterexample's files, and the commands that replay it, draw it and show both sides."""
    from certify.search.failure import save_instance
    from reductions.problems import ALL_PROBLEMS

    try:
        file = found.save(path)
        files = {"saved": str(file)}
        # A device such as /dev/stdout has no place beside it.
        if found.unshrunk is not None and file.is_file():
            beside = path and path.with_name(f"{path.stem}.unshrunk{path.suffix}")
            files["unshrunk_saved"] = str(save_instance(found.unshrunk, beside, "unshrunk"))
    except InputError as error:
        # The verdict matters more than the file, and the report shows the instance anyway.
        tell(f"warning: {error}")
        return {}
    words, own = ["gapcheck", command, str(file)], []
    for flag, value in flags:
        if value is not None and value is not False:
            words += [flag] if value is True else [flag, str(value)]
        if flag in ("--rule", "--method") and found.data["problem"] not in ALL_PROBLEMS:
            own = ["--problem", re.sub(r":\w+$", "", str(value))]
    commands = {"replay": shlex.join(words)}
    if "fields" not in found.data:
        commands["draw"] = shlex.join(
            ["gapcheck", "draw", str(file), *own, "-o", "counterexample.svg"]
        )
    if found.target is not None:
        commands["page"] = shlex.join([*words, "--html", "counterexample.html"])
    return files | commands


def labelled(notes: Mapping[str, str]) -> list[tuple[str, str]]:
    """What `saved` gave, under labels in place of JSON keys."""
    return [(key.removesuffix("_saved"), value) for key, value in notes.items()]


def param_flags(params: Mapping[str, str], leave_out: Iterable[str]) -> list[tuple[str, object]]:
    """The `--param` flags that still matter once the instance is in a file."""
    return [("--param", f"{name}={v}") for name, v in params.items() if name not in leave_out]
