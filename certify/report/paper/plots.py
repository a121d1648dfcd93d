"""The figures of the paper's page: the map of reductions, the two constants, and the gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import sympy
from matplotlib.figure import Figure

from certify.claims.constants import derivations
from certify.claims.constants.published import LEAST_LAMBDA_F
from certify.report.plots import BLUE, GREY, INK, RED, as_svg, canvas
from reductions.rules import RULES

_PLACES = {
    "set-cover": ("Set cover", 2.0, 4.0),
    "unif-fl": ("UnifFL", 2.0, 3.0),
    "srob": ("SROB", 2.0, 2.0),
    "cfl": ("CFL", 0.2, 1.0),
    "mrob": ("MROB", 1.4, 1.0),
    "ssbb": ("SSBB", 2.6, 1.0),
    "vpn": ("VPN", 3.8, 1.0),
    "mcfl": ("MCFL", 1.4, 0.0),
}


@as_svg
def reduction_map(notes: Mapping[str, str]) -> Figure:
    """The built-in rules between the paper's problems, with a note under each problem's name."""
    figure = canvas(6.4)
    axes = figure.subplots()
    axes.set(xlim=(-0.4, 4.4), ylim=(-0.35, 4.35))
    axes.set_axis_off()
    boxes = {}
    for problem, (name, x, y) in _PLACES.items():
        fill = "#dbeafb" if problem == "srob" else "#f3f4f6"
        frame = {"boxstyle": "round,pad=0.45", "fc": fill, "ec": GREY}
        # The blank lines only size the frame, since one text has one weight.
        boxes[problem] = axes.text(x, y, f"{'':21}\n", ha="center", va="center", bbox=frame)
        axes.text(x, y + 0.1, name, ha="center", va="center", weight="bold", color=INK, zorder=4)
        axes.text(x, y - 0.11, notes[problem], ha="center", va="center", size=12, zorder=4)
    figure.draw_without_rendering()
    for rule in RULES:
        source, target = rule.source.name, rule.target.name
        if source not in boxes or target not in boxes:
            continue
        (_, x, y), (_, to_x, to_y) = _PLACES[source], _PLACES[target]
        skips = y - to_y > 1
        arrow = {
            "arrowstyle": "-|>",
            "color": BLUE,
            "lw": 1.8,
            "patchA": boxes[source].get_bbox_patch(),
            "patchB": boxes[target].get_bbox_patch(),
            "connectionstyle": "angle,angleA=0,angleB=90,rad=25" if skips else "arc3",
        }
        end = (to_x, to_y) if skips or x == to_x else (to_x + 0.15 * (x - to_x), to_y + 0.27)
        axes.annotate("", end, (x, y), arrowprops=arrow)
        if skips or x == to_x:
            axes.text(
                to_x + 0.08, (y + to_y) / 2 + 0.3 * skips, rule.reference, color=BLUE, va="center"
            )
        elif target == "vpn":
            axes.text((x + to_x) / 2 + 0.2, y - 0.3, rule.reference, color=BLUE)
    return figure


@as_svg
def coverage_gap(gamma: float, ratio: float) -> Figure:
    """Lemma 12's line against Lemma 11's curve, with the place where they nearly touch."""
    constant = np.floor((2 - ratio * (1 + gamma)) * 10**4) / 10**4
    closest = -np.log(gamma)
    figure = canvas(4.8)
    axes = figure.subplots()
    near = axes.inset_axes((0.56, 0.1, 0.41, 0.4))
    for panel, start, stop in ((axes, 0, 3), (near, closest - 0.02, closest + 0.02)):
        beta = np.linspace(start, stop, 200)
        panel.plot(beta, gamma * beta + constant, color=BLUE, label=f"{gamma}β + {constant}")
        panel.plot(beta, 1 - np.exp(-beta), "--", color=RED, label="$1 - e^{-β}$")
        panel.set_xlim(start, stop)
    margin = gamma * closest + constant - (1 - gamma)
    near.set(xticks=[], yticks=[], xlim=(closest - 0.006, closest + 0.006))
    near.set_ylim(1 - gamma - 3 * margin, 1 - gamma + 4.5 * margin)
    near.spines[:].set_visible(True)
    near.vlines(closest, 1 - gamma, 1 - gamma + margin, INK, lw=1.5)
    near.text(0.04, 0.84, f"gap {margin:.6f}", transform=near.transAxes, size=13)
    near.text(0.96, 0.07, f"at β = {closest:.3f}", transform=near.transAxes, size=13, ha="right")
    axes.plot(closest, 1 - gamma, "o", mfc="none", mec=INK, ms=13)
    line = {"arrowstyle": "-", "color": GREY, "shrinkA": 0, "shrinkB": 7}
    axes.annotate("", (closest, 1 - gamma), (0.56, 0.5), textcoords=axes.transAxes, arrowprops=line)
    axes.set(xlabel="β: sets chosen, in units of k", ylabel="fraction covered", ylim=(0, 1.22))
    axes.legend(loc="upper left")
    return figure


@as_svg
def theorem_2_landscape(alpha: float, lambda_f: float) -> Figure:
    """Theorem 2's bound with ρ_st = ln 4, over its two parameters, with the paper's choice."""
    coefficients = [
        k.subs(derivations.rho_st, sympy.log(4))
        for k in derivations.connected_facility_location().coefficients
    ]
    values = sympy.lambdify((derivations.alpha, derivations.lambda_f), coefficients, "numpy")
    xs, ys = np.meshgrid(np.linspace(0.3, 0.9, 241), np.linspace(float(LEAST_LAMBDA_F), 3.8, 161))
    bound, levels = np.max(values(xs, ys), axis=0), [3.2, 3.25, 3.4, 3.6, 3.9, 4.3, 4.8]
    figure = canvas(5.2)
    axes = figure.subplots()
    shades = ["#8fbde6", "#a9cdee", "#bfdaf3", "#d2e5f7", "#e1edf9", "#edf4fb", "#f6f9fd", "#fff"]
    axes.contourf(xs, ys, bound, [1, *levels, 10], colors=shades)
    outlines = axes.contour(xs, ys, bound, levels, colors=BLUE, linewidths=0.9)
    spots = [(0.49, 3.0), (0.47, 3.4), (0.46, 3.6), (0.7, 2.1), (0.79, 2.2), (0.85, 2.5)]
    axes.clabel(outlines, fmt="%g", fontsize=12, manual=spots)
    axes.plot(alpha, lambda_f, "o", color=RED, ms=8)
    axes.annotate(
        f"α = {alpha}, $λ_F$ = {lambda_f}\ngives {max(values(alpha, lambda_f)):.4f}",
        (alpha, lambda_f),
        (0.65, 3.45),
        zorder=10,
        color=RED,
        bbox={"boxstyle": "round", "fc": "white", "ec": RED},
        arrowprops={"arrowstyle": "-", "color": RED},
    )
    axes.set(xlabel="α: the sampling constant", ylabel="$λ_F$: the factor on opening costs")
    return figure


@as_svg
def hardness_gap(
    formula: Sequence[tuple[int, float]], proved: Mapping[int, tuple[int, float]], limit: float
) -> Figure:
    """The gap against the number of sets. `proved` has a point for each number of elements."""
    figure = canvas(4.2)
    axes = figure.subplots()
    axes.axhline(limit, color=RED, ls="--", label=f"its limit, {limit:.5f}")
    axes.plot(*zip(*formula, strict=True), color=BLUE, label="the formula")
    axes.plot(*zip(*proved.values(), strict=True), "o", color=INK, ms=8, label="proved optima")
    for elements, point in proved.items():
        words = f"{point[1]:.3f} on {elements} elements"
        axes.annotate(words, point, (11, -7), textcoords="offset points", size=12)
    axes.set(xscale="log", xlabel="number of sets", ylabel="OPT(no) / OPT(yes)", ylim=(1.09, 1.29))
    axes.legend(loc="lower right", reverse=True)
    return figure
