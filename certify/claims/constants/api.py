"""The paper's constants: which there are, what may be changed in each, and the verdicts."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from certify.claims.constants import final_inequalities, published, second_opinion
from certify.claims.constants.final_inequalities import Conclusion
from certify.claims.constants.findings import findings
from certify.claims.results import Claim, Review
from certify.inequalities.budget import OutOfTimeError, TooHardError, limited
from certify.inequalities.domains import regions
from certify.inequalities.notation.statements import parse_expression, parse_where
from certify.inequalities.steps import Proof, assignment, step
from certify.inequalities.symbolic.exact_signs import definedness
from certify.inequalities.symbolic.expressions import Expr, Point, num
from certify.inequalities.symbolic.printing import text
from reductions.errors import InputError, shown, unknown
from reductions.exact_numbers import NumberLike, number

_SECONDS = 60.0
_LEMMA_11 = "Lemma 11 (Guha and Khuller)"


@dataclass(frozen=True)
class ConstantsReview(Review):
    """A review of constants, with the text of a program that checks them by sympy alone."""

    sympy_script: str = field(default="", repr=False)


@dataclass(frozen=True)
class _Constant:
    statement: str  # with {} for the constant
    published: Mapping[str, str]  # `ratio` is the constant itself
    assumes: tuple[str, ...] = ()


_CONSTANTS = {
    "theorem-2": _Constant(
        "Algorithm 1 is an expected {}-approximation for CFL.",
        {
            "alpha": published.ALPHA,
            "lambda_f": published.LAMBDA_F,
            "rho_st": published.RHO_ST,
            "ratio": published.CFL_RATIO,
        },
        ("Lemmas 1, 3, 4 and 5", "a Steiner tree algorithm of ratio rho_st"),
    ),
    "theorem-3": _Constant(
        "Algorithm 2 is an expected {}-approximation for MCFL.",
        {"rho_pfl": published.RHO_PFL, "ratio": published.MCFL_RATIO},
        ("Lemmas 7, 8 and 9", "a PFL algorithm of ratio rho_pfl"),
    ),
    "lemma-12": _Constant(
        "{{1,2}}-UnifFL has no {}-approximation, unless NP ⊆ DTIME(n^O(log log n)).",
        {"gamma": published.GAMMA, "ratio": published.SROB_HARDNESS},
        (_LEMMA_11,),
    ),
    "theorem-1": _Constant(
        "CFL has no {}-approximation, unless NP ⊆ DTIME(n^O(log n)).",
        {"gamma": published.CFL_GAMMA, "ratio": published.CFL_HARDNESS},
        (_LEMMA_11, "a reduction from {1,3}-UnifFL to CFL"),
    ),
    "lemma-2": _Constant(
        "Detouring through the core T costs at most ({}/p) c(T) in expectation.",
        {"ratio": published.DETOUR},
        ("the routing scheme behind Lemma 2, which sends each client to the nearest marked one",),
    ),
}
_BY_DEFAULT = ("theorem-2", "theorem-3", "lemma-12", "theorem-1")
_FAR = {"lemma-12": 2, "theorem-1": 3}
_RANGES = {
    "alpha": "0 < alpha <= 1",
    "lambda_f": "lambda_f > 0",
    "rho_st": "rho_st >= 1",
    "rho_pfl": "rho_pfl >= 1",
    "gamma": "0 < gamma < 1",
    "ratio": "ratio > 0",
}


def constants(
    claims: str | Iterable[str] = (),
    *,
    params: Mapping[str, NumberLike] | None = None,
    optimize: bool = False,
    time_limit: float | None = None,
) -> ConstantsReview:
    """Derive the constants of Grandoni and Rothvoß's paper from its lemmas, and settle them.

    A constant is "proved" only if both gapcheck's prover and sympy show its last inequality.
    "Refuted" means that this argument does not give the constant; another one might.

    Args:
        claims: Any of "theorem-2" (3.19), "theorem-3" (16.2), "lemma-12" (1.278), "theorem-1"
            (1.463) and "lemma-2" (0.807). The default is the first four.
        params: Values to use in place of the published ones, for `alpha`, `lambda_f`, `rho_st`,
            `rho_pfl` and `gamma`, or for `ratio`, the claimed constant of a single claim. Each
            goes to the first claim, in the order above, that has it. So `alpha` is Theorem 2's
            sampling constant, and is Lemma 12's ratio only when Theorem 2 is left out.
        optimize: Tune whatever `params` leaves free, and claim the best constant.
        time_limit: The seconds after which the rest is left undecided. The default is 60.

    Returns:
        A review, indexed by claim. Each claim has its `verdict`, `evidence`, `steps` and `values`.
        `findings` notes where the paper's numbers are loose, and `sympy_script` is a program that
        repeats sympy's checks with sympy alone.

    Example:
        >>> constants("theorem-3")["theorem-3"].values["reached"]
        '16.16'
        >>> constants("lemma-12", params={"ratio": "1.28"})["lemma-12"].verdict
        'refuted'
    """
    wanted = [claims] if isinstance(claims, str) else list(claims)
    for claim in wanted:
        if claim not in _CONSTANTS:
            raise unknown("constant", claim, _CONSTANTS)
    ids = [claim for claim in _CONSTANTS if claim in (wanted or _BY_DEFAULT)]
    with limited(_SECONDS):
        given = _shared_out(ids, params or {})
    with limited(_SECONDS if time_limit is None else time_limit):
        settled = {claim: _claim(claim, given[claim], optimize) for claim in ids}
        script = second_opinion.script({claim: values for claim, (_, values) in settled.items()})
        return ConstantsReview(tuple(c for c, _ in settled.values()), findings(ids), script)


def derived(claim: str, ratio: str, time_limit: float) -> Claim:
    """Whether the argument for one claim gives this ratio, with the published parameters."""
    with limited(time_limit):
        given = _shared_out([claim], {"ratio": ratio})
        return _claim(claim, given[claim], optimize=False)[0]


def _shared_out(ids: list[str], params: Mapping[str, NumberLike]) -> dict[str, dict[str, Expr]]:
    """The parameters that go to each claim."""
    given: dict[str, dict[str, Expr]] = {claim: {} for claim in ids}
    for name, value in params.items():
        if name not in _RANGES:
            raise unknown("parameter", name, _RANGES)
        if name == "ratio" and len(ids) > 1:
            raise InputError("--param ratio: name the one claim that it is for, such as theorem-2")
        owners = [(claim, name) for claim in ids if name in _CONSTANTS[claim].published]
        if name == "alpha" and "lemma-12" in ids:
            owners.append(("lemma-12", "ratio"))
        if not owners:
            raise InputError(f"--param {name} plays no part in {' or '.join(ids)}")
        claim, role = owners[0]
        if role in given[claim]:
            raise InputError("--param alpha and --param ratio are the same in lemma-12; give one")
        given[claim][role] = _value(name, role, value)
    return given


def _value(name: str, role: str, value: NumberLike) -> Expr:
    place = f"--param {name}"
    parsed = parse_expression(value, place) if isinstance(value, str) else num(number(value, place))
    if parsed.variables or not definedness(parsed):
        raise InputError(
            f"{place}: expected a real number such as 0.5 or ln(4), found {shown(value)}"
        )
    if not regions([role], parse_where(_RANGES[role]))[0].box[role].holds(parsed):
        hint = ", as it is Theorem 2's sampling constant; for Lemma 12's alpha, name lemma-12 alone"
        needs = _RANGES[role].replace(role, name) + (hint if role == "alpha" else "")
        raise InputError(f"{place}={text(parsed)[:40]} is out of range: it needs {needs}")
    return parsed


def _claim(claim: str, given: Point, optimize: bool) -> tuple[Claim, Point]:
    """The verdict on one constant, and the values with which it was reached."""
    constant = _CONSTANTS[claim]
    printed = {name: parse_expression(value, name) for name, value in constant.published.items()}
    values: Point = {**printed, **given}
    tuning: Proof = ()
    try:
        if optimize:
            values, tuning = _tuned(claim, values, list(given))
            values = {**values, **given}
        settled = second_opinion.confirmed(claim, values, _settled(claim, values, printed))
    except (OutOfTimeError, TooHardError) as error:
        settled = Conclusion("undecided", f"Not settled: {error}.", ())
    parameters = {name: value for name, value in values.items() if name != "ratio"}
    options = [word for n, v in given.items() for word in ("--param", f"{n}={text(v)}")]
    result = Claim(
        id=claim,
        statement=constant.statement.format(text(values["ratio"])),
        verdict=settled.verdict,
        evidence=settled.evidence,
        command=shlex.join(["gapcheck", "constants", claim, *options] + ["--optimize"] * optimize),
        steps=(step("Take {}.", assignment(values)), *settled.steps, *tuning),
        witness=settled.witness,
        values={
            "published": constant.published["ratio"],
            "claimed": text(values["ratio"]),
            **settled.values,
            **{name: text(value) for name, value in parameters.items()},
        },
        assumes=constant.assumes,
    )
    return result, values


def _tuned(claim: str, values: Point, fixed: list[str]) -> tuple[Point, Proof]:
    if claim == "theorem-2":
        return final_inequalities.tuned_theorem_2(values, fixed)
    if claim in _FAR:
        return final_inequalities.tuned_hardness(_FAR[claim], values, fixed), ()
    if claim == "theorem-3":
        return final_inequalities.tuned_theorem_3(values), ()
    return final_inequalities.tuned_lemma_2(), ()


def _settled(claim: str, values: Point, printed: Point) -> Conclusion:
    if claim == "theorem-2":
        # The paper's Steiner ratio is ln 4 + epsilon.
        return final_inequalities.theorem_2(values, epsilon=values["rho_st"] == printed["rho_st"])
    if claim in _FAR:
        as_printed = claim == "lemma-12" and values == printed
        return final_inequalities.hardness(_FAR[claim], values, as_printed=as_printed)
    if claim == "theorem-3":
        return final_inequalities.theorem_3(values)
    return final_inequalities.lemma_2(values)
