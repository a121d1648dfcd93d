"""Judges, and talks to people.

Each name is loaded when it is first used, so that no command pays for what it does not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certify.claims.review import paper
    from certify.inequalities.minimax import optimize
    from certify.inequalities.paper_constants import constants
    from certify.inequalities.prover import prove
    from certify.proofs.checker import check
    from certify.proofs.exports import export, export_refutation
    from certify.proofs.outside import price
    from certify.proofs.writer import solve_with_proof
    from certify.reducing import reduce
    from certify.report.pictures.draw import draw
    from certify.rounds import cover_by_rounds
    from certify.verify.grading import grade
    from certify.verify.ratio_results import Ratios
    from certify.verify.ratios import ratio
    from certify.verify.reduction import assert_holds, verify_reduction
    from certify.verify.results import Counterexample, Verification

__all__ = [
    "Counterexample",
    "Ratios",
    "Verification",
    "assert_holds",
    "check",
    "constants",
    "cover_by_rounds",
    "draw",
    "export",
    "export_refutation",
    "grade",
    "optimize",
    "paper",
    "price",
    "prove",
    "ratio",
    "reduce",
    "solve_with_proof",
    "verify_reduction",
]

_HOMES = {
    "Counterexample": "verify.results",
    "Ratios": "verify.ratio_results",
    "Verification": "verify.results",
    "assert_holds": "verify.reduction",
    "check": "proofs.checker",
    "constants": "inequalities.paper_constants",
    "cover_by_rounds": "rounds",
    "draw": "report.pictures.draw",
    "export": "proofs.exports",
    "export_refutation": "proofs.exports",
    "grade": "verify.grading",
    "optimize": "inequalities.minimax",
    "paper": "claims.review",
    "price": "proofs.outside",
    "prove": "inequalities.prover",
    "ratio": "verify.ratios",
    "reduce": "reducing",
    "solve_with_proof": "proofs.writer",
    "verify_reduction": "verify.reduction",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(f"certify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
