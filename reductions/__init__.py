"""What the problems are, and the maps between them. Solves nothing."""

from reductions.errors import GapcheckError, InfeasibleError, InputError, LimitError
from reductions.formats import read, write
from reductions.generators import generate
from reductions.problems import from_dict
from reductions.problems.base import Problem
from reductions.problems.cfl import CFL
from reductions.problems.fl import FL
from reductions.problems.independent_set import IndependentSet
from reductions.problems.mcfl import MCFL, OneMCFL
from reductions.problems.mrob import MROB, OneMROB
from reductions.problems.pfl import PFL
from reductions.problems.set_cover import SetCover
from reductions.problems.solutions import (
    Assignment,
    Cover,
    Edges,
    Facilities,
    Network,
    Routing,
    Vertices,
)
from reductions.problems.srob import SROB
from reductions.problems.ssbb import SSBB
from reductions.problems.steiner_forest import SteinerForest
from reductions.problems.steiner_tree import SteinerTree
from reductions.problems.three_sat import ThreeSAT
from reductions.problems.unif_fl import UnifFL
from reductions.problems.vertex_cover import VertexCover
from reductions.problems.vpn import VPN
from reductions.rules.base import Reduction
from reductions.rules.promises import ApproximationPreserving, EqualOptima, Gap, RelatedOptima

__all__ = [
    "CFL",
    "FL",
    "MCFL",
    "MROB",
    "PFL",
    "SROB",
    "SSBB",
    "VPN",
    "ApproximationPreserving",
    "Assignment",
    "Cover",
    "Edges",
    "EqualOptima",
    "Facilities",
    "Gap",
    "GapcheckError",
    "IndependentSet",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "Network",
    "OneMCFL",
    "OneMROB",
    "Problem",
    "Reduction",
    "RelatedOptima",
    "Routing",
    "SetCover",
    "SteinerForest",
    "SteinerTree",
    "ThreeSAT",
    "UnifFL",
    "VertexCover",
    "Vertices",
    "from_dict",
    "generate",
    "read",
    "write",
]
