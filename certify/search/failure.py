"""A fault as a worker reports it, and the counterexample that the user gets."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeAlias

from certify.user_code.serialization import from_data
from reductions.files import write_file
from reductions.formats.json_text import dumps
from reductions.generators.instance_data import Data
from reductions.problems import from_dict
from reductions.problems.common.base import Problem

Verdict: TypeAlias = Literal["holds", "refuted", "undecided"]


@dataclass(frozen=True, kw_only=True)
class Failure:
    """A fault on one instance. Every field is JSON, and a journal holds them by name."""

    instance: Data
    kind: str = "crash"
    """A worker announces each instance as a crash, in case it does not live to say more."""
    message: str = ""
    link: int = 0
    """The position of the rule in its chain, or of the algorithm among those measured."""
    target: Data | None = None
    solution: Any = None
    mapped: Any = None
    map: str | None = None
    solutions: int | None = None
    planted: list[Any] | None = None
    """For a large instance, which is not solved, the solutions that were known of it."""

    @property
    def is_limit(self) -> bool:
        """Whether the code gave no answer at all, which refutes nothing."""
        return self.kind in ("timeout", "crash")


def save_instance(data: Data, path: str | os.PathLike[str] | None, stem: str) -> Path:
    """Write an instance. By default its name comes from its content, so nothing is overwritten."""
    digest = hashlib.sha256(json.dumps(data).encode()).hexdigest()[:8]
    target = Path(f"{stem}-{digest}.json" if path is None else path)
    write_file(target, dumps(data))
    return target


@dataclass(frozen=True, kw_only=True)
class Counterexample:
    """An instance on which a reduction or an algorithm goes wrong.

    Attributes:
        kind: The kind of fault, such as "optimum-not-preserved". The manual lists them.
        message: What went wrong, in words.
        data: The instance's JSON. It has been shrunk, which means cut down as far as it still
            fails. `instance` gives it as an object.
        link: The position, in the chain, of the rule that went wrong.
        target: The JSON of what that rule built, if it got that far.
        solution: For a fault in a map, the JSON of the solution that the map was given.
        mapped: The JSON of the map's answer.
        map: Which map that was, "forward" or "backward".
        solutions: The `solutions` option with which the fault shows.
        unshrunk: The JSON of the instance on which the fault was found, if that is another one.
        name_clash: Whether the fault vanishes when the instance's names are changed.

    Example:
        >>> from certify import verify_reduction
        >>> from reductions import Reduction, VertexCover
        >>> class DropsAnEdge(Reduction):
        ...     source = target = VertexCover
        ...     def build(self, graph):
        ...         return VertexCover(edges=graph.edges[1:])
        >>> found = verify_reduction(DropsAnEdge).counterexample
        >>> found.kind, found.instance.edges
        ('optimum-not-preserved', (('n1', 'n2'),))
    """

    kind: str
    message: str
    data: Data
    link: int = 0
    target: Data | None = None
    solution: Any = None
    mapped: Any = None
    map: str | None = None
    solutions: int | None = None
    unshrunk: Data | None = None
    name_clash: bool = False
    _own_problem: Callable[[], type[Problem[Any]]] | None = field(
        default=None, compare=False, repr=False
    )

    @property
    def instance(self) -> Any:
        """The instance. If its problem is defined in a file of yours, this runs that file."""
        if self._own_problem is None:
            return from_dict(self.data)
        return from_data(self._own_problem(), self.data)

    def save(self, path: str | os.PathLike[str] | None = None) -> Path:
        """Write the instance to a file, by default one named after its content."""
        return save_instance(self.data, path, "counterexample")

    def to_dict(self) -> dict[str, Any]:
        """The counterexample as JSON."""
        public = {key: value for key, value in vars(self).items() if not key.startswith("_")}
        return {"instance" if key == "data" else key: value for key, value in public.items()}
