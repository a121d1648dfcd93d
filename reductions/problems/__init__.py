"""The built-in problems, by name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeAlias

from reductions.errors import InputError, shown, unknown
from reductions.problems.base import BuiltinProblem
from reductions.problems.cfl import CFL
from reductions.problems.fl import FL
from reductions.problems.independent_set import IndependentSet
from reductions.problems.mcfl import MCFL, OneMCFL
from reductions.problems.mrob import MROB, OneMROB
from reductions.problems.pfl import PFL
from reductions.problems.set_cover import SetCover
from reductions.problems.srob import SROB
from reductions.problems.ssbb import SSBB
from reductions.problems.steiner_forest import SteinerForest
from reductions.problems.steiner_tree import SteinerTree
from reductions.problems.three_sat import ThreeSAT
from reductions.problems.unif_fl import UnifFL
from reductions.problems.vertex_cover import VertexCover
from reductions.problems.vpn import VPN

Instance: TypeAlias = BuiltinProblem[Any]

_ALL: tuple[type[Instance], ...] = (
    ThreeSAT,
    IndependentSet,
    VertexCover,
    SetCover,
    UnifFL,
    FL,
    PFL,
    SteinerTree,
    SteinerForest,
    SROB,
    CFL,
    MROB,
    OneMROB,
    MCFL,
    OneMCFL,
    SSBB,
    VPN,
)
PROBLEMS = {problem.name: problem for problem in _ALL}


def problem_named(name: object) -> type[Instance]:
    """The built-in problem with this name."""
    if name in _ALL:
        raise InputError(f"give the problem by its name, {name.name!r}, and not as a class")
    if not isinstance(name, str) or name not in PROBLEMS:
        raise unknown("problem", name, PROBLEMS)
    return PROBLEMS[name]


def from_dict(data: Mapping[str, Any]) -> Instance:
    """An instance of whichever problem the JSON names."""
    if not isinstance(data, Mapping):
        raise InputError(f"an instance is an object, not {shown(data)}")
    if "problem" not in data:
        raise InputError('an instance needs the key "problem", such as "problem": "srob"')
    return problem_named(data["problem"]).from_dict(data)
