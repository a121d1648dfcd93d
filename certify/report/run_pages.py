"""The pages that `verify --html` and `ratio --html` write."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from certify.pictures.draw import attempt_svg, draw, is_quick_to_draw
from certify.ratios.results import MethodRatio, Ratios
from certify.report.blocks import Block
from certify.report.html import Code, Figure, Heading, Part, page
from certify.report.ratios import ratio_blocks
from certify.report.verification import verification_blocks
from certify.search.failure import Counterexample
from certify.verify.results import Verification
from reductions.errors import GapcheckError
from reductions.formats.json_text import dumps
from reductions.problems import from_dict
from reductions.problems.definitions.problem import asks_yes_or_no
from solvers import solve
from solvers.exact.enumeration import work_bits

# An optimum is drawn only where enumeration finds it at once, so that no page waits for a solver.
_QUICK_BITS = 13
_MOST_LINES = 40


def _solution_figure(data: Mapping[str, Any], solution: object, caption: str) -> list[Part]:
    """A picture of a solution; none if it or the instance cannot be drawn."""
    try:
        instance = from_dict(data)
        if not is_quick_to_draw(instance):
            return []
        return [Figure(attempt_svg(instance, solution), caption)]
    except GapcheckError:
        return []


def instance_figure(
    data: Mapping[str, Any], what: str, *, seconds: float | None = None
) -> list[Part]:
    """A picture of an instance; none if it is large, or of a problem that is the user's own.

    It shows an optimum that is found at once, or by a solver within `seconds`.
    """
    try:
        instance = from_dict(data)
        if not is_quick_to_draw(instance):
            return []
        quick = work_bits(instance) <= _QUICK_BITS
        if quick or seconds:
            best = solve(instance, method="enumerate" if quick else "auto", time_limit=seconds)
            if best.status == "optimal":
                which = "a solution" if asks_yes_or_no(type(instance)) else "an optimal solution"
                return [Figure(draw(instance, best).svg, f"{what}, with {which}.")]
        return [Figure(draw(instance).svg, f"{what}.")]
    except GapcheckError:
        return []


def side_figure(found: Counterexample, *, target: bool, seconds: float | None = None) -> list[Part]:
    """The source or the target, with the solution that went into a faulty map or came out of it."""
    data, side = (found.target, "The target") if target else (found.data, "The source")
    if data is None:
        return []
    given = found.map == ("backward" if target else "forward")
    solution, words = (found.solution, "was given") if given else (found.mapped, "returned")
    drawn = []
    # Further down a chain, the solution is not one of the first instance.
    if found.map is not None and solution is not None and (target or found.link == 0):
        drawn = _solution_figure(data, solution, f"{side}, with what {found.map} {words}.")
    return drawn or instance_figure(data, side, seconds=seconds)


def verification_page(result: Verification) -> str:
    """The chain, what was checked of each link, and the counterexample if there is one."""
    chain = " → ".join(stage.problem for stage in result.stages)
    blocks, found = verification_blocks(result), result.counterexample
    parts: list[Part] = [*blocks]
    if found is not None:
        pictures = [*side_figure(found, target=False), *side_figure(found, target=True)]
        parts = _with_pictures(blocks, pictures)
    return page(f"{chain}: {result.verdict}", parts)


def ratio_page(result: Ratios) -> str:
    """The measured ratios, plotted against the guarantees, and each method's worst instance."""
    blocks = ratio_blocks(result)
    found = result.counterexample
    parts: list[Part] = [*blocks]
    if found is not None:
        parts = _with_pictures(blocks, instance_figure(found.data, "The instance"))
    if any(measured.ratios for measured in result.methods):
        parts += [Heading("Ratios"), _ratio_figure(result)]
    if found is None:
        parts += [part for measured in result.methods for part in _worst(measured)]
    names = ", ".join(measured.method for measured in result.methods)
    return page(f"{names} on {result.problem}: {result.verdict}", parts)


def _with_pictures(blocks: list[Block], pictures: list[Part]) -> list[Part]:
    """The report, with the pictures in front of the instance's JSON."""
    listings = (i for i, b in enumerate(blocks) if isinstance(b, str) and b.startswith("{"))
    at = next(listings, len(blocks))
    return [*blocks[:at], Heading("The instance"), *pictures, *blocks[at:]]


def _ratio_figure(result: Ratios) -> Figure:
    from certify.report.plots import Row, strips

    rows = []
    for measured in result.methods:
        limit = result.claim or measured.guarantee
        # A climb's instance is not among the ratios, and may be the worst.
        worst = _plottable(measured.worst or 1)
        climbed = [worst] if worst > max(measured.ratios, default=worst) else []
        bar = None if limit is None else _plottable(limit)
        rows.append(Row(measured.method, [*measured.ratios, *climbed], bar))
    bars = f" A bar is the {'claim' if result.claim else 'guarantee'}."
    caption = "A dot is one instance." + bars * any(row.limit for row in rows)
    return Figure(strips(rows, "cost / optimum"), caption)


def _plottable(value: Fraction | float) -> float:
    return float(value) if value < 1e300 else 1e300


def _worst(measured: MethodRatio) -> list[Part]:
    if measured.worst_instance is None:
        return []
    text = dumps(measured.worst_instance).rstrip()
    listing = [Code(text)] if text.count("\n") < _MOST_LINES else []
    shown = [*instance_figure(measured.worst_instance, "The instance"), *listing]
    return [Heading(f"The worst instance for {measured.method}"), *shown] if shown else []
