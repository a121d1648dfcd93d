"""Finds solutions. Judges nothing."""

from solvers.methods import solve
from solvers.result import Interrupted, Result

__all__ = ["Interrupted", "Result", "solve"]
