"""`gapcheck export`."""

from pathlib import Path
from typing import Annotated

import typer

from certify.cli import options
from certify.cli.output import deliver
from reductions.errors import InputError

File = Annotated[
    str, typer.Argument(metavar="FILE", help="An instance; for --cnf, a proof from --method sat.")
]
LP = Annotated[
    Path | None, typer.Option("--lp", metavar="OUT", help="Write LP, for an ILP solver.")
]
MPS = Annotated[
    Path | None, typer.Option("--mps", metavar="OUT", help="Write free MPS, for an ILP solver.")
]
WCNF = Annotated[
    Path | None, typer.Option("--wcnf", metavar="OUT", help="Write WCNF, for a MaxSAT solver.")
]
CNF = Annotated[
    Path | None,
    typer.Option("--cnf", metavar="OUT", help="Write the clauses that a proof refutes."),
]
DRAT = Annotated[
    Path | None, typer.Option("--drat", metavar="OUT", help="Write the proof's refutation of them.")
]


def command(
    file: File,
    lp: LP = None,
    mps: MPS = None,
    wcnf: WCNF = None,
    cnf: CNF = None,
    drat: DRAT = None,
    param: options.Params = None,
    format: options.Format = None,
    problem: options.As = None,
    definition: options.Definition = None,
    ignore_weights: options.IgnoreWeights = False,
) -> None:
    """Write an instance or a proof for outside tools. `gapcheck price` reads their answers.

    \b
    Examples:
      gapcheck export net.json --lp net.lp --wcnf net.wcnf
      gapcheck solve net.json --method sat --proof net.proof
      gapcheck export net.proof --cnf net.cnf --drat net.drat
    """
    from certify.cli.inputs import definition_for, load_with, naming
    from certify.proofs.checker import opened
    from certify.proofs.exports import export, export_refutation

    models = {kind: out for kind, out in {"lp": lp, "mps": mps, "wcnf": wcnf}.items() if out}
    if bool(models) == bool(cnf or drat):
        raise InputError("give --lp, --mps or --wcnf for an instance; --cnf or --drat for a proof")
    if models:
        instance, rest = load_with(file, format, problem, param, ignore_weights, definition)
        for name in rest:
            raise InputError(f"--param {name} has no effect on this file; leave it out")
        with naming(file):
            texts = [(export(instance, kind), out) for kind, out in models.items()]
    else:
        proof = opened(file)
        both = export_refutation(proof, problem=definition_for(proof, definition))
        texts = [(text, out) for text, out in zip(both, (cnf, drat), strict=True) if out]
    for text, out in texts:
        deliver(text, out)
