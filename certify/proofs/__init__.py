"""Writes and checks proofs of optimality."""
