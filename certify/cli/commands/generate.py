"""`gapcheck generate`."""

from typing import Annotated

import typer

from certify.cli.options import As, Json, Output, Params, Seed, parameters
from certify.cli.output import deliver

Kind = Annotated[
    str,
    typer.Argument(
        metavar="KIND",
        help="Such as random, planted or geometric. `gapcheck list` describes them all.",
    ),
]


def command(
    kind: Kind,
    problem: As = None,
    param: Params = None,
    seed: Seed = 0,
    output: Output = None,
    _: Json = False,
) -> None:
    """Make an instance. Its JSON records the seed and every parameter that can be set.

    \b
    Examples:
      gapcheck generate steiner-triple --param n=9 -o triples.json
      gapcheck generate geometric --as cfl --param n=30 --param M=3 --seed 7
    """
    from reductions.formats.json_text import dumps
    from reductions.generators import generate

    instance = generate(kind, problem=problem, seed=seed, params=parameters(param))
    deliver(dumps(instance.to_dict()), output)
