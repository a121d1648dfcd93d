"""Finds solutions. Judges nothing."""
