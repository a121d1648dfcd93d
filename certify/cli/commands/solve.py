"""`gapcheck solve`."""

from pathlib import Path
from typing import Annotated

import typer

from certify.cli import options
from certify.cli.output import finish, show, show_json, tell
from reductions.errors import InputError
from reductions.files import require_writable

Method = Annotated[
    str,
    typer.Option(
        "--method",
        metavar="NAME",
        help="auto (exact), enumerate, ilp, sat, approx, or an algorithm from `gapcheck list`.",
    ),
]
Proof = Annotated[
    Path | None, typer.Option("--proof", metavar="OUT", help="Write a proof of optimality.")
]
Steps = Annotated[bool, typer.Option("--steps", help="Show a named algorithm's steps.")]


def command(
    file: options.File,
    method: Method = "auto",
    proof: Proof = None,
    steps: Steps = False,
    param: options.Params = None,
    seed: options.Seed = 0,
    time_limit: options.TimeLimit = None,
    format: options.Format = None,
    problem: options.As = None,
    definition: options.Definition = None,
    ignore_weights: options.IgnoreWeights = False,
    json: options.Json = False,
) -> None:
    """Solve an instance, exactly or with an approximation algorithm.

    At the time limit, or on Ctrl-C, it gives the best solution and bound so far.

    \b
    Examples:
      gapcheck solve net.json --proof net.proof
      gapcheck generate geometric --as cfl | gapcheck solve - --method algorithm-1 --steps
    """
    from certify.cli.inputs import load_file
    from certify.proofs.writer import solve_with_proof
    from certify.report.solving import result_blocks
    from solvers import Interrupted, solve
    from solvers.exact import ENGINES

    reading, rest = load_file(file, format, problem, param, ignore_weights, definition)
    instance, assumed = reading.instance, reading.assumed_format
    complete = True
    try:
        if proof is None:
            result = solve(instance, method=method, time_limit=time_limit, seed=seed, params=rest)
        else:
            if rest:
                raise InputError(f"--param {next(iter(rest))} has no effect with --proof")
            require_writable(proof)
            certified = solve_with_proof(instance, method=method, time_limit=time_limit)
            result, complete = certified.result, certified.proof is not None
            if complete:
                certified.save(proof)
    except Interrupted as stop:
        result, complete = stop.result, False
    if json:
        show_json(result.to_dict() | ({"format": assumed} if assumed else {}))
    else:
        show(result_blocks(result, instance, steps, assumed))
    if proof is not None:
        tell(f"proof written to {proof}" if complete else f"no proof was written: {result.note}")
    # An approximation has done its job when it is feasible; an exact method has not.
    status: str = result.status
    if status == "feasible":
        status = "undecided" if method in ENGINES else "holds"
    finish(status if complete else "undecided")
