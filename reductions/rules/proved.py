"""Which rules `gapcheck prove` proves for all sizes. The tests prove each one that is listed."""

from __future__ import annotations

from inspect import isfunction

from reductions.rules import RULES
from reductions.rules.clique_to_independent_set import CliqueToIndependentSet
from reductions.rules.common.base import Reduction, defines
from reductions.rules.dominating_set_to_k_center import DominatingSetToKCenter
from reductions.rules.hamiltonian_cycle_to_tsp import HamiltonianCycleToTSP
from reductions.rules.independent_set_to_clique import IndependentSetToClique
from reductions.rules.independent_set_to_vertex_cover import IndependentSetToVertexCover
from reductions.rules.max_coverage_to_k_median import MaxCoverageToKMedian
from reductions.rules.mrob_to_mcfl import MROBToMCFL
from reductions.rules.set_cover_to_max_coverage import SetCoverToMaxCoverage
from reductions.rules.set_cover_to_steiner_tree import SetCoverToSteinerTree
from reductions.rules.set_cover_to_unif_fl import SetCoverToUnifFL
from reductions.rules.srob_to_cfl import SROBToCFL
from reductions.rules.srob_to_mrob import SROBToMROB
from reductions.rules.srob_to_ssbb import SROBToSSBB
from reductions.rules.srob_to_vpn import SROBToVPN
from reductions.rules.subset_sum_to_knapsack import SubsetSumToKnapsack
from reductions.rules.subset_sum_to_partition import SubsetSumToPartition
from reductions.rules.three_sat_to_colouring import ThreeSATToColouring
from reductions.rules.three_sat_to_independent_set import ThreeSATToIndependentSet
from reductions.rules.three_sat_to_max_2_sat import ThreeSATToMax2SAT
from reductions.rules.three_sat_to_nae_sat import ThreeSATToNAESAT
from reductions.rules.unif_fl_to_cfl import UnifFLToCFL
from reductions.rules.unif_fl_to_srob import UnifFLToSROB
from reductions.rules.vertex_cover_to_dominating_set import VertexCoverToDominatingSet
from reductions.rules.vertex_cover_to_set_cover import VertexCoverToSetCover

BY_A_STATEMENT: tuple[type[Reduction], ...] = (
    SetCoverToUnifFL,
    UnifFLToSROB,
    SROBToVPN,
    SROBToCFL,
    SROBToMROB,
    SROBToSSBB,
    MROBToMCFL,
    UnifFLToCFL,
)
FROM_THEIR_CODE: tuple[type[Reduction], ...] = (
    ThreeSATToIndependentSet,
    IndependentSetToVertexCover,
    VertexCoverToSetCover,
    SetCoverToSteinerTree,
    ThreeSATToColouring,
    ThreeSATToNAESAT,
    ThreeSATToMax2SAT,
    VertexCoverToDominatingSet,
    IndependentSetToClique,
    CliqueToIndependentSet,
    SubsetSumToPartition,
    SubsetSumToKnapsack,
    SetCoverToMaxCoverage,
    MaxCoverageToKMedian,
    DominatingSetToKCenter,
    HamiltonianCycleToTSP,
)
PROVED = (*BY_A_STATEMENT, *FROM_THEIR_CODE)


def is_worth_proving(rule: Reduction) -> bool:
    """For a user's rule, whether it has both maps and nothing at first sight stops a proof."""
    if type(rule) in RULES:
        return type(rule) in PROVED
    # These would add a fifth to the start of every check of a built-in chain.
    from reductions.logic.models.catalogue import has_model
    from reductions.logic.python.interpreter.source import syntax_of
    from reductions.logic.python.interpreter.whitelist import violations
    from reductions.logic.python.values import UnreadableError

    if not (has_model(rule.source) and has_model(rule.target)):
        return False
    for name in ("build", "forward", "backward"):
        method = getattr(type(rule), name)
        try:
            if not (defines(rule, name) and isfunction(method)):
                return False
            if any(violations(syntax_of(method), method.__code__.co_flags)):
                return False
        except UnreadableError:
            return False
    return True
