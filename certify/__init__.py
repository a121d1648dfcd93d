"""Judges, and talks to people.

Each name is loaded when it is first used, so that no command pays for what it does not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certify.proofs.checker import check as check
    from certify.proofs.writer import solve_with_proof as solve_with_proof

_HOMES = {
    "check": "proofs.checker",
    "solve_with_proof": "proofs.writer",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(f"certify.{_HOMES[name]}"), name)
