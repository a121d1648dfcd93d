"""Marking one submission. All of its code runs in workers, so it can cost only its own marks."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from certify.all_sizes.job import ProofJob
from certify.all_sizes.results import RuleProof
from certify.marking.inspection import InspectionJob, OnlyImportsError
from certify.marking.parts import Checks, failed_parts, parts_of
from certify.marking.results import Status, Submission
from certify.marking.task import Task
from certify.runs.pool import Pool
from certify.runs.worker import Died, prints_to
from certify.search.instance_sources import Drawn, Larger
from certify.search.options import Options
from certify.user_code.guard import CALL_SECONDS
from certify.user_code.loading import CodeFile, own_modules
from certify.user_code.tracebacks import explain_death
from certify.verify.api import own_rule
from certify.verify.job import FIXABLE
from certify.verify.loading import Answer, OwnRule
from certify.verify.results import Verification
from certify.verify.tasks import MAPS
from reductions.errors import GapcheckError, InputError
from reductions.problems import ALL_PROBLEMS

_MOST_PRINTED = 12_000
_WATCHED_ON = (None, Drawn(count=10, seed=0), Larger([40], "large", 0))
_LIMITS = {"timeout": Status.TIMED_OUT, "crash": Status.CRASHED}


class Marker:
    """Marks files by one task, or by none, with the keywords of `verify_reduction`."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        """A fault in the task is raised here, so that no student is blamed for it."""
        self._options = {key: value for key, value in options.items() if key != "task"}
        self._params = {k: v for k, v in (options.get("params") or {}).items() if k != "size"}
        self._skeleton = None if options.get("task") is None else own_rule(options["task"])
        self._modules = own_modules(self._skeleton) if self._skeleton else []
        self._task = None if self._skeleton is None else self._read_task(self._skeleton)

    def _read_task(self, skeleton: OwnRule) -> Task:
        try:
            with self._inspecting(skeleton) as pool:
                return pool.call(InspectionJob.task)
        except Died as death:
            raise InputError(f"the task could not be loaded: {explain_death(death)}") from None
        except InputError as error:
            raise InputError(f"the task could not be loaded: {error}") from None

    def _inspecting(self, spec: OwnRule | Answer) -> Pool[InspectionJob]:
        seconds = self._options.get("time_limit") or CALL_SECONDS
        quick = Options(solutions=3, solve_seconds=seconds, call_seconds=seconds)
        job = InspectionJob(spec=spec, params=self._params, options=quick)
        return Pool(job, isolated=True, modules=self._modules)

    def _spec(self, file: CodeFile, maps: tuple[str, ...] | None = None) -> CodeFile | Answer:
        return file if self._skeleton is None else Answer(file, self._skeleton, maps)

    def unmarked(self, name: str, status: Status, error: str) -> Submission:
        """The row of a file of which nothing could be checked."""
        parts = failed_parts(self._task, error) if self._task else ()
        if status is Status.NOT_OWN_WORK:
            return Submission(name, None, error, status, parts, not_own_work=error)
        return Submission(name, None, error, status, parts)

    def mark(self, name: str, path: Path) -> Submission:
        """The file's row."""
        try:
            file = CodeFile.read(path)
        except InputError as error:
            return self.unmarked(name, Status.DOES_NOT_LOAD, str(error))
        with _kept_prints() as loading, self._inspecting(self._spec(file)) as pool:
            try:
                maps = pool.call(InspectionJob.maps)
            except (Died, GapcheckError, RuntimeError) as error:
                row = replace(self.unmarked(name, *_why_not_loaded(error)), printed=_read(loading))
            else:
                row = self._unless_copied(self._checked(name, file, maps, _read(loading)), pool)
                row = replace(self._with_proof(row, file), pictures=_own_pictures(row, pool))
        return replace(row, code=file.text)

    def _checked(
        self, name: str, file: CodeFile, maps: tuple[str, ...], opening: str
    ) -> Submission:
        checks = Checks(lambda some: self._spec(file, some), self._options)
        # Only the first check's prints are kept, and only once the `opening` that each load prints.
        with _kept_prints() as prints:
            whole = checks.of(maps)
            printed = opening + re.sub(f"(?m)^{re.escape(opening)}", "", _read(prints))
        parts = parts_of(self._task, maps, checks) if self._task else ()
        row = Submission(name, None, parts=parts, printed=printed)
        if isinstance(whole, str):
            return replace(row, error=whole, status=Status.NOT_CHECKED)
        if self._task and (missing := [way for way in self._task.maps if way not in maps]):
            error = f"the task asks for the method {missing[0]}, and this rule has none"
            return replace(row, error=error, status=Status.INCOMPLETE)
        # A fault in the construction says more than what it does to a map.
        faults = (part.fault for part in parts if part.fault is not None)
        result = next((fault for fault in faults if fault.verdict == "refuted"), whole)
        return replace(row, result=result, status=_status(result))

    def _unless_copied(self, row: Submission, pool: Pool[InspectionJob]) -> Submission:
        """Without its marks, if it is not the student's code that earned them."""
        earned = row.result or any(part.passed for part in row.parts)
        for source in _WATCHED_ON if earned else _WATCHED_ON[:1]:
            with suppress(Died, GapcheckError, RuntimeError):
                if why := pool.call(InspectionJob.not_own_work, source):
                    parts = failed_parts(self._task, why) if self._task else ()
                    return replace(row, status=Status.NOT_OWN_WORK, not_own_work=why, parts=parts)
        return row

    def _with_proof(self, row: Submission, file: CodeFile) -> Submission:
        if not row.result or row.not_own_work:
            return row
        proof = self._proof(file, row.result)
        reason = proof.reason or "proved for all sizes"
        parts = (
            replace(part, passed=not proof.reason, reason=reason) if part.name == "proof" else part
            for part in row.parts
        )
        return replace(row, proof=proof, parts=tuple(parts))

    def _proof(self, file: CodeFile, checked: Verification) -> RuleProof:
        """The code has just been run on instances, which is the safeguard that a proof needs."""
        params = {key: value for key, value in self._params.items() if key not in FIXABLE}
        job = ProofJob(spec=self._spec(file), params=params, deadline=None, texts={})
        link, (source, target) = checked.links[0], (stage.problem for stage in checked.stages)
        reason = "a proof needs both maps, forward and backward"
        try:
            if all(getattr(link, way) is not None for way in MAPS):
                with Pool(job, isolated=True, modules=self._modules) as pool:
                    return pool.call(ProofJob.run, 0)
        except Died as death:
            reason = explain_death(death)
        except (GapcheckError, RuntimeError) as error:
            reason = str(error).splitlines()[-1]
        return RuleProof(
            name=link.name,
            source=source,
            target=target,
            promise=link.promise,
            has_precondition=bool(checked.rejected),
            reason=reason,
        )


def _own_pictures(row: Submission, pool: Pool[InspectionJob]) -> dict[str, str]:
    faults = [part.counterexample for part in row.parts]
    faults.append(None if row.result is None else row.result.counterexample)
    sides = (data for found in faults if found for data in (found.data, found.target) if data)
    pictures = {}
    for text, data in {str(data): data for data in sides}.items():
        if data.get("problem") not in ALL_PROBLEMS:
            with suppress(Died, GapcheckError, RuntimeError):
                if svg := pool.call(InspectionJob.picture, data):
                    pictures[text] = svg
    return pictures


def _why_not_loaded(error: Exception) -> tuple[Status, str]:
    if isinstance(error, Died):
        status = Status.TIMED_OUT if error.timed_out else Status.DOES_NOT_LOAD
        return status, f"while the file was being loaded: {explain_death(error)}"
    status = Status.NOT_OWN_WORK if isinstance(error, OnlyImportsError) else Status.DOES_NOT_LOAD
    return status, str(error).splitlines()[-1] if isinstance(error, RuntimeError) else str(error)


def _status(result: Verification) -> Status:
    found = result.counterexample
    return Status.CHECKED if found is None else _LIMITS.get(found.kind, Status.CHECKED)


@contextmanager
def _kept_prints() -> Iterator[Path]:
    """A file that takes the prints of the workers that are made meanwhile."""
    with (
        tempfile.TemporaryDirectory(prefix="gapcheck-") as folder,
        open(path := Path(folder, "prints"), "ab") as file,
        prints_to(file),
    ):
        yield path


def _read(prints: Path) -> str:
    with prints.open("rb") as file:
        return file.read(_MOST_PRINTED).decode(errors="replace").replace(os.linesep, "\n")
