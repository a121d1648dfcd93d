"""The page that `gapcheck paper --html` writes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from certify.claims.constants.published import ALPHA, GAMMA, LAMBDA_F
from certify.claims.experiments import hardness_gap
from certify.claims.experiments.expectations import optimal
from certify.claims.results import Claim, PaperReview
from certify.claims.statements import lemma_6, lemma_12, theorem_1, theorem_2, theorem_3
from certify.inequalities.results import Step
from certify.pictures.draw import draw
from certify.reduce_chain import reduce
from certify.report.blocks import Table
from certify.report.html import Code, Figure, Folded, Heading, Part, page
from certify.report.paper import plots
from certify.report.paper.details import ALONE, KINDS, findings_on, instance_of, witness_title
from certify.report.paper.summary import findings_counted, verdicts_counted
from certify.report.paper.words import ABOUT, PROBLEMS, SYMBOLS
from certify.report.plots import Row, strips
from certify.report.run_pages import instance_figure
from certify.text import exact
from reductions.problems.common.base import describe_size
from reductions.problems.set_cover import SetCover

_TITLE = "Connected facility location, refereed"
_ALGORITHMS = (
    ("theorem-2", "Algorithm 1\nfor CFL", theorem_2.RATIO),
    ("lemma-6", "rand\nfor MROB", lemma_6.RATIO),
    ("theorem-3", "Algorithm 2\nfor MCFL", theorem_3.RATIO),
)
_NOT_RUNNING_TEXT = re.compile(r"(<pre>.*?</pre>|<style>.*?</style>|<[^>]*>)", re.DOTALL)
_TYPESETTING = (
    (r"lambda_f", "λ_F"),
    (r"lambda_c", "λ_C"),
    (r"rho_", "ρ_"),
    (r"\^(−β|−λ_F|O\([^)]*\)|\d+)", r"<sup>\1</sup>"),
    (r"(?<=\w)_([A-Za-z]+′?)", r"<sub>\1</sub>"),
    (r"^(Finding \(\w+\):.*)", r"<b>\1</b>"),
    (r"^(Proved|Checked|Assumed|Refuted|Undecided):", r"<b>\1</b>:"),
)


def paper_page(review: PaperReview) -> str:
    """The verdicts, the reductions and constants in pictures, and then all the evidence."""
    rows = [(c.title, c.verdict, review.gists[c.id], _basis(c)) for c in review.claims]
    parts: list[Part] = [
        *ABOUT,
        Heading("Verdicts"),
        f"{verdicts_counted(review)} Each name leads to the exact statement and its evidence.",
        Table(("Claim", "Verdict", "Roughly", "Evidence"), rows),
        *_reductions(),
        *_one_instance(),
        *_constants(),
        *_gap(review),
        *_measured(review),
        *_findings(review),
        Heading("Evidence"),
        "A statement's evidence has several parts, and the weakest part that it needs decides its "
        "verdict. The checks beside a proof only test the code. Click a part to see its steps.",
        Folded("What the symbols mean", [Table(("Symbol", "Meaning"), SYMBOLS)]),
        *(part for claim in review.claims for part in _in_full(claim, review)),
    ]
    return _typeset(page(_TITLE, parts))


def _basis(claim: Claim) -> str:
    if claim.verdict not in ("proved", "checked"):
        return ""
    tried = claim.values.get("instances", "some")
    words = "a proof" if claim.verdict == "proved" else f"{tried} inputs"
    return f"{words}, with assumptions" if claim.assumes else words


def _typeset(html: str) -> str:
    """Real subscripts and exponents in the running text, and each part's verdict in bold."""
    pieces = _NOT_RUNNING_TEXT.split(html)
    for pattern, replacement in _TYPESETTING:
        pieces[::2] = [re.sub(pattern, replacement, text) for text in pieces[::2]]
    return "".join(pieces)


def _reductions() -> list[Part]:
    hard = lemma_12.RATIO
    notes = dict.fromkeys(("unif-fl", "srob", "ssbb", "vpn"), hard) | {
        "set-cover": "ln n",
        "cfl": f"{theorem_1.RATIO} to {theorem_2.RATIO}",
        "mrob": f"{hard} to {lemma_6.RATIO}",
        "mcfl": f"{hard} to {theorem_3.RATIO}",
    }
    caption = (
        "The first number under a problem is a ratio that is hard to reach. The second, if there "
        "is one, is a ratio that an algorithm in the paper does reach. Lemma 10 starts from UnifFL "
        "with distances 1 and 2, and Theorem 1 from UnifFL with distances 1 and 3."
    )
    return [
        Heading("The reductions"),
        "A reduction turns every instance of one problem into an instance of another, and so shows "
        "that the second is at least as hard. Each arrow is one reduction.",
        Figure(plots.reduction_map(notes), caption),
        Table(("Problem", "What it asks"), PROBLEMS),
    ]


def _one_instance() -> list[Part]:
    sets = {"A": [1, 2, 3, 4], "B": [3, 4, 5, 6], "C": [5, 6, 7, 8]}
    system = SetCover(elements=range(1, 9), sets=sets)
    chain, cover = reduce(system, "vpn"), optimal(system)
    built_by = ["", *(rule.reference for rule in chain.rules)]
    rows = [
        (stage.name, rule, describe_size(stage), exact(stage.cost(optimal(stage))))
        for stage, rule in zip(chain.stages, built_by, strict=True)
    ]
    captions = (
        "Lemma 12. Each set becomes a facility and each element a client. With n elements and a "
        f"smallest cover of k sets, opening a facility costs {GAMMA}·n/k.",
        "Lemma 10. Opening a facility becomes buying its edge to a new root r. M is set to the "
        "opening cost, so the price is the same.",
        "Theorem 4. Each client may send 1 and the root may receive M. So no edge needs more "
        "capacity than M, which is the price of buying it.",
    )
    steps = zip(chain.stages, chain.forward(cover), chain.stages[1:], captions, strict=False)
    return [
        Heading("One instance"),
        "A small set cover instance goes down the chain, and its best solution goes with it. Each "
        "picture has the old instance on the left and the new one on the right.",
        *(
            Figure(draw(stage, image, to=to.name).svg, words, small_print=True)
            for stage, image, to, words in steps
        ),
        Table(("Problem", "Built by", "Size", "Optimum"), rows, "Each stage, solved by itself"),
    ]


def _constants() -> list[Part]:
    gap = plots.coverage_gap(float(GAMMA), float(lemma_12.RATIO))
    landscape = plots.theorem_2_landscape(float(ALPHA), float(LAMBDA_F))
    return [
        Heading("The constants"),
        Heading(f"Why {lemma_12.RATIO}", 3),
        Figure(
            gap,
            f"Let k sets cover everything. An algorithm for UnifFL with ratio {lemma_12.RATIO} "
            "would find βk sets, for some β, that cover as much as the line shows. Lemma 11 says "
            "that beating the curve is hard. The line stays just above the curve, and a larger "
            "ratio would lower it.",
        ),
        Heading(f"Why {theorem_2.RATIO}", 3),
        Figure(
            landscape,
            "The ratio that Theorem 2's proof gives for each choice of Algorithm 1's two "
            "parameters, with Steiner trees within ln 4. Darker is better, and the dot is the "
            "paper's choice. The bound is set by the optimum's tree cost on the left, by its "
            "connection cost on the right, and by its opening cost at the top.",
        ),
    ]


def _gap(review: PaperReview) -> list[Part]:
    if not review.gaps:
        return []
    sizes = [(2, 2), (2, 3), (3, 3), (4, 3), (5, 4), *((k, k) for k in (6, 8, 10, 15, 25, 50, 100))]
    formula = [(k * s, float(hardness_gap.ratio(k, s))) for k, s in sizes]
    proved = {gap.elements: (gap.k * gap.s, float(gap.ratio)) for gap in review.gaps}
    problems: dict[tuple[int, Fraction, Fraction], list[str]] = {}
    for gap in review.gaps:
        problems.setdefault((gap.elements, gap.yes, gap.no), []).append(gap.problem)
    rows = [
        (f"{elements} elements", *(f"{float(x):g}" for x in (yes, no, no / yes)), ", ".join(same))
        for (elements, yes, no), same in problems.items()
    ]
    caption = (
        "The dots were solved exactly, and they match a formula that rises to "
        f"{hardness_gap.limit():.5f}."
    )
    return [
        Heading("The gap"),
        "Two set cover instances of the same size go down the chain. In the “yes” instance k sets "
        "cover everything. In the “no” instance any βk sets miss about a share e^−β of the "
        "elements. The gap is the ratio between the optima of what they become. These two are easy "
        "to tell apart, but they show that Lemma 12's analysis cannot be improved.",
        Figure(plots.hardness_gap(formula, proved, hardness_gap.limit()), caption),
        Table(("Size", "Yes", "No", "Ratio", "Solved as"), rows, "Optima with checked proofs"),
    ]


def _measured(review: PaperReview) -> list[Part]:
    if not (used := review.shares):
        return []
    parts: list[Part] = [Heading("Measured costs")]
    ratios = [
        Row(label, [share * float(ratio) for share in used[claim] if share], float(ratio))
        for claim, label, ratio in _ALGORITHMS
        if claim in used
    ]
    if ratios:
        caption = (
            "A dot is one instance: the algorithm's exact mean cost, divided by the optimum. A bar "
            "is the ratio that the paper promises for every instance. The dots far to the right "
            "are instances that were built to be bad for the algorithm."
        )
        parts.append(Figure(strips(ratios, "expected cost / optimum"), caption))
    rows = [Row(review[claim].title, values, 1) for claim, values in used.items()]
    caption = (
        "Each of these statements is an inequality. A dot is its left side divided by its right "
        "side, on one instance. A dot beyond the bar would refute the statement."
    )
    return [*parts, Figure(strips(rows, "left side / right side", ratios=False), caption)]


def _findings(review: PaperReview) -> list[Part]:
    if not review.findings:
        return []
    parts: list[Part] = [
        Heading("Findings"),
        "A finding is a place where the paper is too brief or has a small fault. A trap makes code "
        "go wrong if it is written straight from the text, and a slip has an evident repair.",
        f"{findings_counted(review)} Each is explained under its claim.",
    ]
    for kind, heading in KINDS.items():
        if rows := [(review[f.claim].title, f.title) for f in review.findings if f.kind == kind]:
            parts.append(Table(("Claim", "Finding"), rows, heading))
    return parts


def _in_full(claim: Claim, review: PaperReview) -> list[Part]:
    parts: list[Part] = [Heading(claim.title, 3), claim.statement]
    parts.append(f"The verdict is “{claim.verdict}”, on this evidence:")
    parts += _folded(claim.steps)
    parts.append(Code(f"$ {claim.command}"))
    if (instance := instance_of(claim.witness)) is not None and not claim:
        parts += instance_figure(instance, witness_title(claim))
    return parts + [
        f"Finding ({f.kind}): {f.title}.\n{f.detail}" for f in findings_on(claim, review)
    ]


def _folded(steps: Sequence[Step]) -> list[Part]:
    """Each outermost step, with the deeper ones that follow it folded inside."""
    nested: list[tuple[Step, list[Step]]] = []
    for step in steps:
        if nested and step.depth > nested[-1][0].depth:
            nested[-1][1].append(step)
        else:
            nested.append((step, []))
    return [
        Code(f"$ {step.text.removeprefix(ALONE)}")
        if step.text.startswith(ALONE)
        else Folded(step.text.removesuffix(":"), _folded(inside))
        for step, inside in nested
    ]
