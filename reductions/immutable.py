"""Objects that cannot be changed once they are built."""

from __future__ import annotations

from functools import cache


@cache
def _attributes(kind: type) -> frozenset[str]:
    return frozenset(dir(kind))


class Immutable:
    """Each attribute is set once, and none may hide a method or a constant of the class.

    A subclass keeps its collections in tuples and read-only mappings, so the whole is immutable.
    """

    def __setattr__(self, key: str, value: object) -> None:
        kind: type = type(self)
        if key in self.__dict__ or key in _attributes(kind):
            raise AttributeError(f"an instance cannot be changed; build a new one to set {key}")
        self.__dict__[key] = value

    def __delattr__(self, key: str) -> None:
        raise AttributeError(f"an instance cannot be changed; build a new one without {key}")
