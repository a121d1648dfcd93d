"""Display in Jupyter. `certify` does the drawing, as a plug-in, since imports run the other way."""

from __future__ import annotations


def displayed(kind: str, value: object) -> str | None:
    """The markup for a value, or None if there is none and its `repr` must do."""
    from importlib.metadata import entry_points

    plugins = entry_points(group="gapcheck.display", name=kind)
    return next((plugin.load()(value) for plugin in plugins), None)
