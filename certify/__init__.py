"""Judges, and talks to people."""
