"""The prover of inequalities, and the paper's constants."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from certify.inequalities.results import Claim, Decision, Finding, Optimum, Review, Step

if TYPE_CHECKING:
    from certify.inequalities.bounds import theorem_2_bound
    from certify.inequalities.minimax import optimize
    from certify.inequalities.paper_constants import constants, core_detouring
    from certify.inequalities.prover import prove

__all__ = [
    "Claim",
    "Decision",
    "Finding",
    "Optimum",
    "Review",
    "Step",
    "constants",
    "core_detouring",
    "optimize",
    "prove",
    "theorem_2_bound",
]

# Loaded on first use, so that `prove` does not wait for sympy and scipy.
_MODULES = {
    "constants": "paper_constants",
    "core_detouring": "paper_constants",
    "optimize": "minimax",
    "prove": "prover",
    "theorem_2_bound": "bounds",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
