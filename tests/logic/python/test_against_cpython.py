from random import Random

import pytest

from reductions import ThreeSAT
from reductions.logic.python import arithmetic, changes, contents, ranges, strings
from reductions.logic.python.context import Context
from reductions.logic.python.interpreter import loops, variables
from reductions.logic.terms import FALSE, TRUE
from tests.logic.python import gadgets
from tests.logic.python.evaluation import loaded
from tests.logic.python.programs import Mixed, campaign, compared, random_instance


@pytest.mark.slow
def test_random_programs_are_read_as_python_runs_them():
    outcomes = campaign(range(60))
    assert outcomes["agrees"] > outcomes["refused"] + outcomes["may raise"] > 0


HARD_TO_DRAW = {
    "a counter names the items": """
    count, seen = 5, []
    for v in x.nodes:
        seen.append((count, v))
        count += 1
        seen.append(count)
    return seen, count""",
    "a counter in an inner loop starts again": """
    seen = []
    for name in x.groups:
        count = 0
        for v in [*x.groups[name], "last"]:
            count += 1
            seen.append((count, v))
        seen.append(count)
    return seen""",
    "a flag and a total outlive a loop that breaks": """
    total, found = 0, None
    for i, a in enumerate(x.numbers):
        total += a
        if a == 1:
            found = i
            break
    else:
        total -= 10
    return total, found""",
    "a starred name takes the rest": """
    first, second, *rest = [*x.nodes, "a", "b"]
    (_, *ends), *others = [("a", "b", "c"), *x.edges]
    return first, second, rest, ends, others""",
    "a counter rises by five, and a dict takes keywords": """
    count, seen = 1, dict([("b", 0), ("c", 0)], a=1, b=2)
    for v in x.nodes:
        seen["at", count] = v
        count += 5
    return seen, count""",
    "pairs are taken by position": """
    return [(x.nodes[i], v) for i in range(len(x.nodes) - 1) for v in x.nodes[i + 1 :]]""",
}


@pytest.mark.slow
@pytest.mark.parametrize("body", HARD_TO_DRAW.values(), ids=HARD_TO_DRAW)
def test_a_common_idiom_is_read_as_python_runs_it(body):
    program, rng = loaded(f"def program(x):{body}")["program"], Random(0)
    for _ in range(8):
        assert compared(program, random_instance(Mixed, rng), with_oracle=False) == "agrees"


ON_CLAUSES = {
    "a clause is padded by repetition": """
    return [list(c) + [0, 7] * (3 - len(c)) + (len(c) - 2) * [9] for c in x.clauses]""",
    "a repeated list is shared": """
    rows = [[]] * len(x.clauses)
    for row in rows:
        row.append(1)
    return rows, ("a", 1) * x.variables, [1] * True, [1] * -1""",
    "a range varies with the length": """
    return [[*range(len(c), 3), *range(1 - len(c), len(c) - 2)] for c in x.clauses]""",
    "a position wraps round": """
    return [
        (c[k % len(c)], k // len(c), k % (len(c) - 4), 7 // (-1 - len(c)))
        for c in x.clauses if c for k in (-1, 2)
    ]""",
    "a while loop pads": """
    rows = []
    for c in x.clauses:
        row = list(c)
        while len(row) < 3:
            row.append(len(row))
        rows.append(row)
    return rows""",
    "a while loop breaks, continues, returns and has an else": """
    seen = []
    for c in x.clauses:
        i = 0
        while i < len(c):
            i += 1
            if c[i - 1] == 1:
                continue
            if c[i - 1] == -1:
                break
            if c[i - 1] == 3:
                return seen, i
            seen.append(i)
        else:
            seen.append("end")
    return seen""",
    "a key chooses between literals": """
    table = {("x", s * v): s + v for v in range(1, x.variables + 1) for s in (1, -1)}
    return [(table["x", c[-1]], table.get(("x", c[0] + 1))) for c in x.clauses if c]""",
    "a round looks up what it wrote, or what was there before": """
    table = {("x", s * v): s for v in range(1, x.variables + 1) for s in (1, -1)}
    for i, c in enumerate(x.clauses):
        table["sum", i] = table.get(("sum", i), 10)
        for y in c:
            table["sum", i] += table["x", y]
    return [table["sum", i] for i in range(len(x.clauses))]""",
    "numbered nodes meet only where the numbers do": """
    ends = [2 * abs(y) + (y > 0) for c in x.clauses for y in c]
    gadgets = [3 * i + k for i, _ in enumerate(x.clauses) for k in (0, 2, 3)]
    return [a == b for a in ends for b in ends], [a == b for a in gadgets for b in gadgets]""",
}


@pytest.mark.slow
@pytest.mark.parametrize("body", ON_CLAUSES.values(), ids=ON_CLAUSES)
def test_an_idiom_on_short_clauses_is_read_as_python_runs_it(body):
    program = loaded(f"def program(x):{body}")["program"]
    for clauses in ([[2], [], [1, -2, 3]], [[-2, -1], [2, 1, -3]]):
        assert compared(program, ThreeSAT(clauses=clauses), with_oracle=True) == "agrees"


FAULTS = {
    "the first write to a key wins": (changes, "backwards", list, 2),
    "a set keeps repeats": (contents, "without_repeats", lambda _, parts: list(parts), 92),
    "strings always differ": (strings, "_compared", lambda *_: (FALSE, (), ()), 11),
    "break stops nothing": (loops, "before", lambda a, b: FALSE, 83),
    "the first round's assignment wins": (variables, "backwards", list, 68),
    "rounds never see each other": (Context, "use", lambda *_, **__: None, 65),
}


@pytest.mark.parametrize(("owner", "name", "fault", "seed"), FAULTS.values(), ids=FAULTS)
def test_a_reading_that_is_made_wrong_is_caught(owner, name, fault, seed, monkeypatch):
    monkeypatch.setattr(owner, name, fault)
    with pytest.raises(AssertionError):
        campaign([seed])


@pytest.mark.slow
def test_random_gadgets_are_read_as_python_runs_them():
    outcomes = gadgets.campaign(range(8))
    assert outcomes["agrees"] > outcomes["refused"] > 0


GADGET_FAULTS = {
    "a round never finds another's key": (loops, "rounds_keep_apart", lambda *_: True, 5),
    "a divisor is off by one": (arithmetic, "_by_value", lambda _, d, then: then(d.term + 1), 24),
    "a short range is always full": (ranges, "less", lambda *_: TRUE, 1),
}


@pytest.mark.parametrize(
    ("owner", "name", "fault", "seed"), GADGET_FAULTS.values(), ids=GADGET_FAULTS
)
def test_a_reading_of_gadgets_that_is_made_wrong_is_caught(owner, name, fault, seed, monkeypatch):
    monkeypatch.setattr(owner, name, fault)
    with pytest.raises(AssertionError):
        gadgets.campaign([seed])
