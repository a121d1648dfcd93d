"""`paper`: the verdict on each statement, and the findings that go with them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from certify.claims.evidence import Evidence, assembled, from_lemmas
from certify.claims.results import Claim, Finding, PaperReview
from certify.claims.statement import SYMBOLIC, AnyCheck, Settings, Statement
from certify.claims.statements import STATEMENTS
from certify.runs.pool import Pool
from certify.runs.worker import Died
from reductions.errors import InfeasibleError, LimitError, unknown


def paper(
    claims: str | Iterable[str] = (),
    *,
    deep: bool = False,
    seed: int = 0,
    jobs: int = 1,
    progress: Callable[[int, int | None], None] | None = None,
) -> PaperReview:
    """Referee Grandoni and Rothvoß's paper on connected facility location, statement by statement.

    A statement is `proved` for all values, `checked` on the instances counted, `assumed` if it is
    a cited result, `refuted` by a witness, or `undecided`. Its weakest evidence decides. A verdict
    is the same whichever other statements are asked for, and for any number of `jobs`.

    Args:
        claims: One id or several: "lemma-1" to "lemma-12", "theorem-1" to "theorem-4", or
            "hard-capacities". By default all of them, which takes about half a minute.
        deep: Whether to search about ten times as many instances.
        seed: Chooses the random instances.
        jobs: How many processes share the work.
        progress: Called now and then with the number of statements settled, and their total.

    Returns:
        A review, which is true if no statement is refuted or undecided. `review[id]` is one claim,
        with its `verdict`, `evidence`, `assumes` and `witness`. `review.findings` are the places
        where the paper is terse or slips.

    Example:
        >>> from certify import paper
        >>> review = paper("lemma-11")
        >>> review["lemma-11"].verdict
        'assumed'
        >>> [finding.kind for finding in review.findings]
        ['slip']
    """
    wanted = [claims] if isinstance(claims, str) else list(claims)
    for claim in wanted:
        if not isinstance(claim, str) or claim not in STATEMENTS:
            raise unknown("claim", claim, STATEMENTS)
    statements = [s for s in STATEMENTS.values() if s.id in (wanted or STATEMENTS)]
    return review(statements, Settings(seed, deep), jobs, progress or (lambda done, total: None))


class _Piece(NamedTuple):
    """One call, which any process can make."""

    function: Callable[[Any], Any]
    argument: Hashable


class _Job:
    """What the pool runs."""

    def run(self, batch: Sequence[_Piece]) -> list[Any]:
        """The result of each piece."""
        return [_output(piece) for piece in batch]


def _output(piece: _Piece) -> Any:
    """The function's result, or a `LimitError` that says why it has none."""
    try:
        return piece.function(piece.argument)
    except LimitError as error:
        return LimitError(str(error))
    except InfeasibleError as error:
        # That is a fault of the code under test, which says nothing about the paper.
        return LimitError(f"a run gave an infeasible solution ({error})")


class _Outputs:
    """The pool's results, which are awaited only as far as they are asked for."""

    def __init__(
        self, results: Iterator[tuple[list[_Piece], Any]], tick: Callable[[], None]
    ) -> None:
        self._results, self._tick = results, tick
        self._known: dict[_Piece, Any] = {}

    def __getitem__(self, piece: _Piece) -> Any:
        while piece not in self._known:
            batch, outputs = next(self._results)
            if isinstance(outputs, Died):
                outputs = [LimitError("a worker process gave no result")] * len(batch)
            self._known.update(zip(batch, outputs, strict=True))
            self._tick()
        return self._known[piece]


def review(
    statements: Sequence[Statement],
    settings: Settings,
    jobs: int,
    progress: Callable[[int, int | None], None],
) -> PaperReview:
    """The verdicts. All the work goes to the pool at once, so that no worker waits for another."""
    needed = {s.id: s for s in _with_their_lemmas(statements)}
    checks = {claim: list(s.checks(settings)) for claim, s in needed.items()}
    finders = [_Piece(_found, finder) for s in statements for finder in s.findings]
    batches = _batches([check for some in checks.values() for check in some], finders)
    parts: dict[str, list[Evidence]] = {}
    claims: dict[str, Claim] = {}

    def tick() -> None:
        progress(sum(s.id in claims for s in statements), len(statements))

    tick()
    with Pool(_Job(), jobs=jobs) as pool:
        outputs = _Outputs(pool.results(batches, ahead=len(batches)), tick)
        for claim, s in needed.items():
            parts[claim] = [_evidence(check, outputs) for check in checks[claim]]
            if s.rests_on:
                parts[claim].append(from_lemmas([claims[lemma.id] for lemma in s.rests_on]))
            command = settings.command(claim)
            claims[claim] = assembled(
                claim, s.text, parts[claim], assumes=s.assumes, cited=s.cited, command=command
            )
        # A finding is listed only if its witness could be computed.
        found = [f for f in (outputs[piece] for piece in finders) if isinstance(f, Finding)]
    tick()
    bounds = ((s.id, [part.shares for part in parts[s.id] if part.shares]) for s in statements)
    return PaperReview(
        claims=tuple(claims[s.id] for s in statements),
        findings=tuple(replace(f, command=f.command or f"gapcheck paper {f.claim}") for f in found),
        shares={claim: tuple(shares[0]) for claim, shares in bounds if shares},
        gaps=tuple(gap for s in statements for part in parts[s.id] for gap in part.gaps),
        gists={s.id: s.gist for s in statements},
    )


def _with_their_lemmas(statements: Iterable[Statement]) -> Iterator[Statement]:
    for statement in statements:
        yield from _with_their_lemmas(statement.rests_on)
        yield statement


def _pieces(check: AnyCheck) -> list[_Piece]:
    return [_Piece(check.run, argument) for argument in check.inputs]


def _batches(checks: Sequence[AnyCheck], finders: Sequence[_Piece]) -> list[list[_Piece]]:
    """Each piece once, in lists that one process takes whole.

    The groups are long, and so come first. Of the rest, the pieces for one instance go together
    and are given the same object, so that they share its optimum.
    """
    groups: dict[str, list[_Piece]] = {}
    by_argument: dict[Hashable, list[_Piece]] = {}
    group_of = {piece: check.group for check in checks for piece in _pieces(check)}
    for piece, group in (group_of | dict.fromkeys(finders, SYMBOLIC)).items():
        if group is not None:
            groups.setdefault(group, []).append(piece)
        else:
            batch = by_argument.setdefault((type(piece.argument), piece.argument), [])
            batch.append(piece._replace(argument=batch[0].argument) if batch else piece)
    return [*groups.values(), *by_argument.values()]


def _found(finder: Callable[[], Finding | None]) -> Finding | None:
    return finder()


def _evidence(check: AnyCheck, outputs: _Outputs) -> Evidence:
    """What a check concludes. One that hit a limit leaves its claim undecided."""
    results = [outputs[piece] for piece in _pieces(check)]
    try:
        for result in results:
            if isinstance(result, LimitError):
                raise result
        return replace(check.conclude(results), supporting=check.supporting)
    except (LimitError, InfeasibleError) as error:
        return Evidence("undecided", str(error))
