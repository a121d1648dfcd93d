"""Graphs with exact edge costs, and the elementary operations that define the problems' costs."""
