"""The long campaigns behind docs/all-sizes.md. Run it from the top folder of the repository.

python -m benchmarks.all_sizes wordings
python -m benchmarks.all_sizes twins
python -m benchmarks.all_sizes mutants
python -m benchmarks.all_sizes programs 3000
python -m benchmarks.all_sizes gadgets 1000
"""

import runpy
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random

from certify import verify_reduction
from certify.all_sizes.core.solver import Solver
from certify.all_sizes.read_rules import ReadRule
from reductions import Reduction
from tests.all_sizes import mutants, twins
from tests.logic.python import gadgets, programs

FILES = [mutants.WORDED / "first.py", mutants.WORDED / "held_out.py"]
TEXTBOOK = sorted(Path("examples/textbook").glob("*/right.py"))
# A proof of one of these takes a second or more, so fewer of their mutants are tried.
SLOW = (
    "Triangles",
    "Garey",
    "Karps",
    "MaxSat",
    "Tree",
    "Cheapest",
    "TwoMore",
    "Colours",
    "Counted",
)


def wordings():
    """Which of the correct rules are proved as they stand."""
    for file in [*FILES, *twins.FILES, *TEXTBOOK]:
        found = runpy.run_path(str(file)).values()
        rules = [c for c in found if isinstance(c, type) and Reduction in c.__bases__]
        proved = 0
        for rule in rules:
            started = time.process_time()
            reason = ReadRule(rule(), Solver()).attempt().reason
            print(f"{rule.__name__:28}{time.process_time() - started:5.1f} s  {reason or 'proved'}")
            proved += reason is None
        print(f"{file.parent.name}/{file.name}: {proved} of {len(rules)} proved")


def wrong_twins():
    """That running refutes each twin, and that the prover alone does not prove it."""
    for name in twins.MISTAKES:
        rule = twins.wrong(name)
        verdict = verify_reduction(type(rule)).verdict
        proved = mutants.is_proved(rule)
        print(f"{name:28}{verdict}, and {'PROVED' if proved else 'not proved'}", flush=True)
        assert not proved


def mutated():
    """That no mutant is both refuted by running it, and proved with no safeguard."""
    everything = [mutant for file in FILES for mutant in mutants.mutants(file)]
    quick = [mutant for mutant in everything if not mutant[0].startswith(SLOW)]
    slow = [mutant for mutant in everything if mutant[0].startswith(SLOW)]
    chosen, counts = Random(0).sample(quick, 1300) + Random(0).sample(slow, 100), Counter()
    for start in range(0, len(chosen), 100):
        counts += mutants.campaign(chosen[start : start + 100])
        print(f"by (refuted, proved): {dict(counts)}", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["wordings"]:
            wordings()
        case ["twins"]:
            wrong_twins()
        case ["mutants"]:
            mutated()
        case ["programs", count]:
            print(dict(programs.campaign(range(int(count)))))
        case ["gadgets", count]:
            print(dict(gadgets.campaign(range(int(count)))))
        case _:
            sys.exit(__doc__)
    print(f"{time.process_time():.0f} CPU seconds")
