"""Checks a reduction or an algorithm on instances, and shrinks its failures."""
