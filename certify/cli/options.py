"""The options that mean the same under every command."""

from __future__ import annotations

import math
import os
from pathlib import Path
from typing import Annotated

import typer

from reductions.errors import InputError, shown


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise typer.BadParameter("give a positive number of seconds")
    return seconds


Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Seed = Annotated[int, typer.Option("--seed", metavar="N", help="Seed for every random choice.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(
        "--time-limit", metavar="SECONDS", callback=_positive, help="Stop a search after this long."
    ),
]
Jobs = Annotated[int, typer.Option("--jobs", min=1, metavar="N", help="Worker processes to use.")]
JobsOrCores = Annotated[
    int | None,
    typer.Option("--jobs", min=1, metavar="N", help="Worker processes; by default one a core."),
]
Format = Annotated[
    str | None,
    typer.Option("--format", metavar="NAME", help="The input's format, if its content is unclear."),
]
Params = Annotated[
    list[str] | None,
    typer.Option("--param", metavar="NAME=VALUE", help="Set a parameter. May be repeated."),
]
As = Annotated[
    str | None,
    typer.Option(
        "--as", metavar="PROBLEM", help="Read or make the instance as one of this problem."
    ),
]
Definition = Annotated[
    str | None,
    typer.Option("--problem", metavar="FILE.py", help="The file that defines your own problem."),
]
IgnoreWeights = Annotated[
    bool, typer.Option("--ignore-weights", help="Give every set of a set cover the cost 1.")
]
Via = Annotated[
    str | None,
    typer.Option("--via", metavar="PROBLEM", help="Take the shortest chain through this problem."),
]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="OUT", help="Write here, not to standard output."),
]
Html = Annotated[
    Path | None, typer.Option("--html", metavar="OUT", help="Also write a self-contained page.")
]
Where = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="CONDITION", help='Such as "0 < x <= 1". May be repeated.'),
]
Latex = Annotated[bool, typer.Option("--latex", help="Print the derivation as LaTeX.")]
File = Annotated[str, typer.Argument(metavar="FILE", help="An instance, or - for standard input.")]
Files = Annotated[
    list[str] | None, typer.Argument(metavar="[FILE]...", help="Instances; - is standard input.")
]
From = Annotated[
    str | None, typer.Option("--from", metavar="PROBLEM", help="The problem of the instances.")
]
To = Annotated[
    str | None, typer.Option("--to", metavar="PROBLEM", help="The problem to reduce to.")
]
Random = Annotated[
    int | None, typer.Option("--random", metavar="N", min=0, help="Try this many random instances.")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]
Journal = Annotated[
    Path | None,
    typer.Option("--journal", metavar="FILE", help="Record the run here, and resume it from here."),
]
Save = Annotated[
    Path | None,
    typer.Option("--save", metavar="OUT", help="Where the failing or worst instance is written."),
]


def cores() -> int:
    """How many workers to start by default. Each loads the libraries anew, so at most eight."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, 8)


def parameters(given: list[str] | None) -> dict[str, str]:
    """The values of `--param`, by name."""
    values: dict[str, str] = {}
    for item in given or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise InputError(f"--param {shown(item)}: write it as NAME=VALUE")
        if name in values:
            raise InputError(f"--param {name} is given twice")
        values[name] = value
    return values
