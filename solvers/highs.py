"""Every use of HiGHS goes through here, so that it can share a program with other users of HiGHS.

HiGHS ties a thread count to the thread that first runs it, and refuses any other count there
later. So we never run it on the caller's thread, but on one of our own. It reports most errors
only in what a call returns, so each call is wrapped in `checked`.
"""

from __future__ import annotations

from typing import Any

import highspy

from solvers.clock import Clock, OutOfTime
from solvers.search import SolverFailure


def checked(status: Any, doing: str) -> None:
    """Raise `SolverFailure` if a call to HiGHS returned an error. A warning is none."""
    if status == highspy.HighsStatus.kError:
        raise SolverFailure(f"HiGHS failed while {doing}; try --method sat")


def set_options(highs: Any, **options: object) -> None:
    """Set options by HiGHS's names for them."""
    for name, value in options.items():
        checked(highs.setOptionValue(name, value), f"setting its option {name}")


def new_highs(**options: object) -> Any:
    """A silent solver with an empty model. It has one thread, since a fork after more hangs."""
    highs = highspy.Highs()
    set_options(highs, output_flag=False, threads=1, **options)
    return highs


def run(highs: Any, clock: Clock) -> Any:
    """Solve the model within the clock's time limit, and return its `HighsModelStatus`."""
    clock.check_time()
    set_options(highs, time_limit=highs.getRunTime() + clock.seconds_left())
    checked(clock.stoppably(highs.run, lambda: set_options(highs, time_limit=0.0)), "solving")
    status = highs.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise OutOfTime
    return status


def dual_ray(highs: Any, clock: Clock) -> Any:
    """Row multipliers that show an LP infeasible, or None if HiGHS has none. It may solve again."""
    status, found, ray = clock.stoppably(
        highs.getDualRay, lambda: set_options(highs, time_limit=0.0)
    )
    checked(status, "finding a dual ray")
    return ray if found else None
