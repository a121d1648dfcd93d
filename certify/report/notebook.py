"""What Jupyter shows for each kind of result. `reductions.display` finds this as a plug-in."""

from __future__ import annotations

from functools import singledispatch

from certify.all_sizes.results import ReductionProof
from certify.claims.results import PaperReview, Review
from certify.inequalities.results import Decision, Optimum
from certify.ratios.results import Ratios
from certify.report.all_sizes import proof_blocks
from certify.report.derivations import constants_report, decision_report, optimum_report
from certify.report.html import Code, fragment
from certify.report.paper.details import paper_blocks
from certify.report.ratios import ratio_blocks
from certify.report.solving import result_blocks
from certify.report.verification import verification_blocks
from certify.verify.results import Verification
from solvers.result import Result


@singledispatch
def notebook_html(result: object) -> str | None:
    """A result as HTML, or None if its `repr` must do."""
    return None


@notebook_html.register
def _(result: Result) -> str:
    summary, *steps = result_blocks(result, steps=True)
    return fragment([Code(str(summary)), *steps])


@notebook_html.register
def _(result: Verification) -> str:
    return fragment(verification_blocks(result))


@notebook_html.register
def _(result: ReductionProof) -> str:
    return fragment(proof_blocks(result))


@notebook_html.register
def _(result: Ratios) -> str:
    return fragment(ratio_blocks(result))


@notebook_html.register
def _(result: Decision) -> str:
    return fragment(decision_report(result))


@notebook_html.register
def _(result: Optimum) -> str:
    return fragment(optimum_report(result))


@notebook_html.register
def _(result: Review) -> str:
    return fragment(constants_report(result))


@notebook_html.register
def _(result: PaperReview) -> str:
    return fragment(paper_blocks(result, in_full=False))
