"""Solve and prove the files of a manifest, and compare each result with its published optimum.

    python benchmarks/public.py FOLDER [--only PATTERN ...] [--time-limit 60] [--jobs 2]

FOLDER holds manifest.tsv, with the columns `file` and `published_optimum`. The exit status is 1
if any result contradicts a published optimum.
"""

import argparse
import csv
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from fractions import Fraction
from functools import partial
from itertools import groupby
from multiprocessing import get_context
from pathlib import Path

import certify
import reductions
import solvers


@dataclass
class Row:
    file: str
    published: str
    result: solvers.Result
    seconds: float

    def compare(self, value):
        """The sign of value − published. The published figure may be cut off at its last digit."""
        decimals = len(self.published.partition(".")[2].rstrip("0"))
        slack = Fraction(1, 10**decimals) if decimals > 3 else 0
        difference = value - Fraction(self.published)
        return 0 if abs(difference) <= slack else 1 if difference > 0 else -1

    @property
    def reached(self):
        return self.result.cost is not None and self.compare(self.result.cost) == 0

    @property
    def contradicts(self):
        cost, bound = self.result.cost, self.result.lower_bound
        return (
            self.result.status == "infeasible"
            or (cost is not None and self.compare(cost) < 0)
            or (bound is not None and self.compare(bound) > 0)
        )

    @property
    def gap(self):
        cost, bound = self.result.cost, self.result.lower_bound
        return float(1 - (bound or 0) / cost) if cost else float(cost is None)


def run(entry, options):
    posed = {"problem": "srob", "params": {"M": 1}} if options.as_srob else {}
    instance = reductions.read(options.folder / entry["file"], **posed)
    started = time.perf_counter()
    if options.no_proof:
        result = solvers.solve(instance, time_limit=options.time_limit)
    else:
        result = certify.solve_with_proof(instance, time_limit=options.time_limit).result
    return Row(entry["file"], entry["published_optimum"], result, time.perf_counter() - started)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--no-proof", action="store_true", help="solve without proving")
    parser.add_argument("--as-srob", action="store_true", help="pose Steiner files with M = 1")
    options = parser.parse_args()
    with open(options.folder / "manifest.tsv", encoding="utf-8") as file:
        entries = [
            entry
            for entry in csv.DictReader(file, delimiter="\t")
            if entry["published_optimum"] and any(fnmatch(entry["file"], p) for p in options.only)
        ]

    rows = []
    print(f"{'file':44}{'published':>15}{'cost':>15}  {'basis':14}{'gap':>8}{'seconds':>9}")
    with ProcessPoolExecutor(options.jobs, get_context("spawn")) as pool:
        for row in pool.map(partial(run, options=options), entries):
            rows.append(row)
            cost = "none" if row.result.cost is None else f"{float(row.result.cost):.12g}"
            print(
                f"{row.file:44}{row.published:>15}{cost:>15}  "
                f"{row.result.basis or row.result.status:14}{row.gap:8.2%}{row.seconds:9.2f}"
                + ("  CONTRADICTION" if row.contradicts else ""),
                flush=True,
            )
    print(f"\n{'folder':30}{'files':>7}{'reached':>9}{'solved':>8}{'proved':>8}{'seconds':>9}")
    groups = [(str(k), list(g)) for k, g in groupby(rows, lambda row: Path(row.file).parent)]
    for name, group in [*groups, ("all", rows)]:
        solved = sum(row.result.status == "optimal" for row in group)
        proved = sum(row.result.basis == "checked proof" for row in group)
        reached, seconds = sum(row.reached for row in group), sum(row.seconds for row in group)
        print(f"{name:30}{len(group):7}{reached:9}{solved:8}{proved:8}{seconds:9.1f}")
    return int(any(row.contradicts for row in rows))


if __name__ == "__main__":
    sys.exit(main())
