"""`prove` for reductions: a proof for all sizes, a counterexample that was run, or neither."""

from __future__ import annotations

import linecache
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

from certify.all_sizes.advice import MORE_TIME
from certify.all_sizes.job import ProofJob
from certify.all_sizes.results import ProofVerdict, ReductionProof, RuleProof
from certify.runs.pool import Pool
from certify.runs.worker import Died
from certify.search.failure import Counterexample
from certify.user_code.loading import CodeFile, own_modules
from certify.user_code.tracebacks import explain_death
from certify.verify.api import RuleLike, rule_spec, verify_reduction
from certify.verify.loading import own_parts
from certify.verify.results import Verification
from reductions.errors import InputError
from reductions.problems import problem_named
from solvers.result import Interrupted

Check: TypeAlias = Callable[..., Verification]
"""`verify_reduction`, with the rule given."""

_SMALL_INSTANCES = 30
_FORMULAS = ("3-sat", "sat", "nae-sat")


def prove_reduction(
    rule: RuleLike | None = None,
    *,
    source: str | None = None,
    target: str | None = None,
    via: str | None = None,
    params: Mapping[str, object] | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    jobs: int = 1,
) -> ReductionProof:
    """Prove a reduction, or a chain of built-in ones, for instances of every size.

    The rule's own code is read, and it is proved that nothing in it raises, that the target is
    valid, and that both maps keep feasibility and the promise. The code is also run on small
    instances. If no proof is found, the default search of `verify_reduction` looks for a
    counterexample. The manual's page on all sizes says which Python can be read.

    Args:
        rule: Your rule: a subclass of `Reduction`, or the name of a Python file that defines one.
            The file is run as code. Leave it out to prove a built-in chain.
        source: The name of the problem at which a built-in chain starts.
        target: The name of the problem at which it ends.
        via: A problem through which the chain must pass. By default that is SROB, if possible.
        params: Parameters of the rules, such as {"ratio": 3}.
        seed: Fixes the instances on which the code is run. The proof does not depend on it.
        time_limit: The seconds for the whole call. By default there is no limit, since the search
            for a proof stops by itself, after a number of steps that is the same on any machine.
        jobs: How many processes to use. The result does not depend on it.

    Returns:
        A `ReductionProof`, whose `verdict` is "proved", "refuted" or "undecided".

    Example:
        >>> from certify import prove_reduction
        >>> prove_reduction(source="vertex-cover", target="set-cover").verdict
        'proved'
    """
    if rule is None and target is not None and source is None:
        raise InputError("name the problem to start at with --from")
    spec = rule_spec(rule, None, source, target, via)
    run = _Run(None if time_limit is None else time.time() + time_limit)
    job = ProofJob(spec=spec, params=dict(params or {}), deadline=run.deadline, texts=_cells())
    modules = own_modules(*own_parts(spec))
    isolated = bool(modules) or isinstance(spec, CodeFile)
    check = partial(
        verify_reduction, rule, source=source, target=target, via=via, params=params, seed=seed
    )
    try:
        with Pool(job, jobs=jobs, isolated=isolated, modules=modules) as pool:
            run.prove(pool, check)
        if run.counterexample is None and (run.reason or run.why_untried):
            run.search(partial(check, jobs=jobs))
    except (KeyboardInterrupt, Interrupted):
        run.reason = "interrupted"
        raise Interrupted(run.result()) from None
    return run.result()


def _cells() -> dict[str, list[str]]:
    """The text that Python holds for code with no file, as it does for a notebook's cells."""
    entries = list(linecache.cache.items())
    return {file: entry[2] for file, entry in entries if len(entry) == 4 and entry[1] is None}


class _OutOfTime(Exception):
    """Stops a search for a counterexample."""


class _Run:
    """One call's findings so far."""

    def __init__(self, deadline: float | None) -> None:
        self.deadline, self._started = deadline, time.monotonic()
        self.rules: list[RuleProof] = []
        self.counterexample: Counterexample | None = None
        self.reason: str | None = "the proof was not begun"
        self.why_untried: str | None = None
        """Why the last run of the code is no safeguard, if it is none."""
        self.instances = 0

    def prove(self, pool: Pool[ProofJob], check: Check) -> None:
        """Run the code on small instances, and if it passes try to prove each rule."""
        try:
            self.rules = pool.call(ProofJob.outline)
        except Died as death:
            raise InputError(f"the rule could not be loaded: {explain_death(death)}") from None
        self.why_untried = self._run(check, random=_SMALL_INSTANCES)
        if self.counterexample is None and self.rules[0].source in _FORMULAS:
            # `verify` forgives an exception on an empty clause, but a proof is for every formula.
            empty = problem_named(self.rules[0].source).from_dict({"clauses": [[]]})
            with suppress(InputError):
                self._run(check, instances=[empty])
        if self.counterexample is not None:
            return
        for position, found in pool.results(range(len(self.rules))):
            if isinstance(found, Died):
                advice = (MORE_TIME,) * found.timed_out
                found = replace(self.rules[position], reason=explain_death(found), advice=advice)
            self.rules[position] = found
        self.reason = next((self._about(r) for r in self.rules if r.reason is not None), None)

    def _about(self, rule: RuleProof) -> str:
        return (
            f"{rule.source} → {rule.target}: {rule.reason}" if self.rules[1:] else f"{rule.reason}"
        )

    def search(self, check: Check) -> None:
        """Look harder for a counterexample, or for any instance that the code can be run on."""
        self.why_untried = self._run(check)

    def _run(self, check: Check, **options: Any) -> str | None:
        """Run the code. Gives the reason if that neither refuted it nor tried it on anything."""

        def watch_clock(done: int, total: int | None) -> None:
            if self.deadline is not None and time.time() >= self.deadline:
                raise _OutOfTime

        try:
            watch_clock(0, None)
            checked = check(progress=watch_clock, **options)
        except _OutOfTime:
            return "the time limit was reached"
        self.instances += checked.instances
        if checked.verdict == "refuted":
            self.counterexample = checked.counterexample
        elif checked.counterexample is not None or not checked.instances:
            return checked.reason or "no instance was checked"
        return None

    def result(self) -> ReductionProof:
        """The verdict as it stands. A counterexample outweighs any proof."""
        refuted, reason = self.counterexample is not None, self.reason
        # A proof from hypotheses that nothing meets would say nothing.
        if reason is None and self.why_untried is not None:
            reason = f"a proof was found, but the code could not be tried: {self.why_untried}"
        verdict: ProofVerdict = "refuted" if refuted else "undecided" if reason else "proved"
        assumes = [words for rule in self.rules for words in rule.assumes]
        return ReductionProof(
            verdict=verdict,
            counterexample=self.counterexample,
            reason=None if refuted else reason,
            assumes=tuple(dict.fromkeys(assumes)) if verdict == "proved" else (),
            rules=tuple(self.rules),
            instances=self.instances + sum(rule.instances for rule in self.rules),
            seconds=time.monotonic() - self._started,
        )
