"""Prove or refute an inequality between real expressions."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import product

from certify.inequalities.budget import OutOfTimeError, TooHardError, limited
from certify.inequalities.cases import Attempt, look_for_counterexamples, pieces_of
from certify.inequalities.domains import Region, is_whole, regions
from certify.inequalities.notation.statements import Source, read_statement
from certify.inequalities.results import Decision, Step
from certify.inequalities.steps import Proof, concise, step
from certify.inequalities.symbolic.expressions import Expr, var
from certify.inequalities.symbolic.identities import unfolded
from certify.inequalities.symbolic.intervals import approximately
from certify.inequalities.symbolic.printing import Math, exact_text, formula, listed, text
from certify.inequalities.symbolic.relations import Condition, Integer, Relation, names_in, sides
from certify.inequalities.tactics.polynomial import solve
from certify.inequalities.tactics.search import EFFORTS, Effort
from certify.inequalities.witnesses import PointChecker, RefutedError, least_slack
from reductions.errors import InputError, shown

_TINY_SLACK = 1e-9
_IN_PARTS = "Try it on narrower ranges, or one step of the calculation at a time."
_WITH_A_MARGIN = (
    "The sides may be equal there. Try a weaker inequality, with 10^-6 added to its larger side."
)


def prove(
    statement: Source, *, where: Source | Iterable[Source] = (), time_limit: float | None = None
) -> Decision:
    """Prove that an inequality is defined and true wherever some conditions hold, or refute it.

    No verdict rests on floating point or on a grid. docs/inequalities.md lists the notation.

    Args:
        statement: One or more comparisons, as plain text, as LaTeX or as a sympy relation.
        where: Conditions on the variables, such as "0 < x <= 1", "x + y = 1" or "k integer", in
            one text or a list. A variable with no condition is any real number. A sympy symbol's
            own assumptions, such as `positive=True`, count as conditions.
        time_limit: The seconds after which the search stops, undecided. The default is 20.

    Returns:
        A result that is true only if the statement was proved. Its `verdict` is "proved",
        "refuted" or "undecided". `steps` holds the proof, `witness` an exact point where the
        statement fails, and `evidence` a sentence on either or on where the search got stuck.

    Example:
        >>> prove("log(x) <= x - 1", where="x > 0").verdict
        'proved'
        >>> prove("exp(x) > 1 + x").witness
        {'x': '0'}
        >>> prove("H(n) <= 1 + ln(n)", where="n integer, n >= 1").verdict
        'proved'
    """
    read = read_statement(statement, where)
    return decide(read.relations, read.where, time_limit=time_limit)


def written(conditions: Sequence[Condition]) -> Math:
    """The conditions as one formula, chained where one starts with the end of the last."""
    chains: list[list[Expr | str]] = []
    for relation in (c for c in conditions if isinstance(c, Relation)):
        turns = bool(chains) and {"<", ">"} <= {
            sign[0] for sign in (*chains[-1], relation.sign) if isinstance(sign, str)
        }
        if not chains or chains[-1][-1] != relation.left or turns:
            chains.append([relation.left])
        chains[-1] += [relation.sign, relation.right]
    integer = Math("integer", r"\textrm{ integer}")
    integers = [formula(var(c.name), integer) for c in conditions if isinstance(c, Integer)]
    return listed([*integers, *(formula(*chain) for chain in chains)])


def decide(
    relations: Sequence[Relation],
    where: Sequence[Condition] = (),
    *,
    time_limit: float | None = None,
    efforts: Sequence[Effort] = EFFORTS,
) -> Decision:
    """`prove`, for relations that have been read. With only the first `efforts` it ends sooner."""
    run = _Run(relations, where)
    try:
        with limited(time_limit):
            return run.decision(efforts)
    except RefutedError as found:
        witness = {name: exact_text(value) for name, value in found.point.items()}
        return Decision(run.statement, "refuted", found.reason.text, (found.reason,), witness)
    except OutOfTimeError as error:
        return run.undecided(str(error), "A longer --time-limit may settle it.")
    except TooHardError as error:
        return run.undecided(str(error))
    except RecursionError:
        return run.undecided("the search nested too deeply to go on")


def _stated(relations: Sequence[Relation], where: Sequence[Condition]) -> Step:
    """The statement as it was read."""
    free = ", ".join(name for name in names_in(relations) if name not in names_in(where))
    parts: list[Math | str] = [written(where)] if where else []
    parts += [f"all real {free}"] if free else []
    template = "{} for " + " and ".join(["{}"] * len(parts)) if parts else "{}"
    return step(template, written(relations), *parts)


class _Run:
    """The search on each region, at rising efforts, and what it has seen if it is stopped."""

    def __init__(self, relations: Sequence[Relation], where: Sequence[Condition]) -> None:
        self.relations, self.where = relations, where
        self.statement = _stated(relations, where)
        self.checkers: list[PointChecker] = []
        self.attempt: Attempt | None = None

    def decision(self, efforts: Sequence[Effort]) -> Decision:
        domain = regions(names_in(self.relations), self.where)
        require_integer_ends(sides(self.relations), domain)
        pieces = [pieces_of(region) for region in domain]
        self.checkers = [PointChecker(self.relations, region) for region in domain]
        for checker, own in zip(self.checkers, pieces, strict=True):
            look_for_counterexamples(checker, own, thorough=False)
        inhabited = any(pieces) and self.is_inhabited()
        if inhabited is False:
            raise InputError("--where: no point meets all of the conditions")
        proofs: dict[int, Proof] = {}
        for effort in efforts:
            for place in sorted(set(range(len(domain))) - set(proofs)):
                self.attempt = Attempt(self.checkers[place], effort)
                if (proof := self.attempt.proof()) is not None:
                    proofs[place] = proof
                elif effort is EFFORTS[0]:
                    look_for_counterexamples(self.checkers[place], pieces[place], thorough=True)
            if len(proofs) == len(domain):
                return self.proved(
                    [line for _, proof in sorted(proofs.items()) for line in proof], inhabited
                )
        return self.undecided("every method was tried")

    def is_inhabited(self) -> bool | None:
        """Whether some point meets the conditions, or None if that is not known."""
        if any(checker.is_inhabited or not checker.region.relations for checker in self.checkers):
            return True
        answers = []
        for checker in self.checkers:
            answers.append(solve([], checker.region, EFFORTS[1].z3_units))
            if answers[-1].point:
                checker.examine(answers[-1].point)
            if answers[-1].exists or checker.is_inhabited:
                return True
        return False if all(answer.exists is False for answer in answers) else None

    def proved(self, steps: list[Step], inhabited: bool | None) -> Decision:
        if not inhabited and not any(checker.is_inhabited for checker in self.checkers):
            evidence = "It fails nowhere, but no point was found that meets all of the conditions."
            return Decision(self.statement, "undecided", evidence)
        varies = self.checkers[0].region.box
        evidence = "It is defined and true at every point." if varies else "It is true."
        return Decision(self.statement, "proved", evidence, concise(tuple(steps)))

    def undecided(self, reason: str, advice: str = _IN_PARTS) -> Decision:
        sentences, slack = [f"No proof and no counterexample: {reason}."], None
        if self.attempt and self.attempt.obstacle:
            sentences.append(f"It got stuck on {self.attempt.obstacle.text}.")
        if least := least_slack(self.checkers):
            slack, point = least
            values = ", ".join(f"{name} = {approximately(v)}" for name, v in point.items())
            place = f", near {values}" if point else ""
            sentences.append(f"The least slack seen was {slack}{place}.")
            advice = _WITH_A_MARGIN if float(slack) < _TINY_SLACK else advice
        evidence = " ".join([*sentences, advice])
        return Decision(self.statement, "undecided", evidence, least_slack=slack)


def require_integer_ends(expressions: Iterable[Expr], domain: Iterable[Region]) -> None:
    """Refuse a sum whose ends might not be integers. The rules for sums rely on this."""
    for f, region in product(expressions, domain):
        _check_ends(unfolded(f), *_integers(region))


def _integers(region: Region) -> tuple[set[str], set[str]]:
    """The variables that are integers throughout a region, and those of them that are >= 0."""
    fixed = (name for name, side in region.box.items() if side.is_point and side.inner.is_integer)
    integers = {*region.integers, *fixed}
    return integers, {name for name in integers if region.box[name].hull()[0] >= 0}


def _check_ends(f: Expr, integers: Collection[str], naturals: Collection[str]) -> None:
    if f.op == "sum":
        for end in f.args[2:]:
            if not end.is_infinite and not is_whole(end, integers, naturals):
                undeclared = ", ".join(
                    sorted(n for n in end.variables - {*integers} if "#" not in n)
                )
                advice = f'add --where "{undeclared} integer"' if undeclared else "use floor(...)"
                fault = f"a sum ends at {shown(text(end))}, which may not be an integer"
                raise InputError(f"statement: {fault}; {advice}")
        integers = {*integers, f.args[1].name}
    for arg in f.args:
        _check_ends(arg, integers, naturals)
