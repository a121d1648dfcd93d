"""Random programs of the kind that colours a gadget, compared with CPython as `programs` are.

They pad clauses, number nodes, run `while` loops, and look up the dict that they fill.
"""

import re
from collections import Counter
from random import Random
from textwrap import indent

from reductions import ThreeSAT
from tests.logic.python.evaluation import loaded
from tests.logic.python.programs import compared, random_instance

PROGRAM = """\
def program(x):
    table, seen, used = dict(T=1), [], 0
    for v in range(1, x.variables + 1):
        table["x", v], table["x", -v] = v, 0
    for i, c in <clauses>:
        row, n = list(c), 0
        used += <step>
<block>
<block>
        seen.append((row, n))
    return seen, used, [table.get(("g", j, k)) for j in range(len(x.clauses) + 1) for k in (0, 1)]
"""
GRAMMAR = {
    "clauses": [
        *["enumerate(x.clauses)"] * 4,
        "list(enumerate(x.clauses))[::-1]",
        "[(0, (1,)), *enumerate(x.clauses)]",
        "[(len(d), d) for d in x.clauses]",
    ],
    "step": ["0", "1", "2", "5"],
    "small": [
        *("0", "1", "2", "n", "len(c)", "(3 - len(c))", "(len(c) - 1)", "len(row)", "(i > 0)"),
        *("(<small> % (len(c) + 1))", "(<small> // (len(c) - 4))"),
    ],
    "literal": ["(row + [1])[0]", "[1, *c][-1]", "(list(c) + [-1] * (3 - len(c)))[1]", "-1"],
    "int": [
        *("<small>", "i", "used", "<literal>", "table.get(<key>, 7)", "table.get(<key>, 7)"),
        *("table['x', <literal>]", "sum(table.get(('x', y), 0) for y in c)", "(<int> + 1)"),
        "(2 * abs(<literal>) + (<literal> > 0))",
    ],
    "key": [
        *["('g', i, 0)", "('g', i, 1)", "('g', i, <small>)"] * 3,
        *("('g', i + 1, 0)", "('g', i - 1, 1)", "('g', 0, 0)", "'T'", "('x', <literal>)"),
        *("(3 * i + <small>)", "used", "f'g{i}_{len(c)}'"),
    ],
    "test": ["<int> == <int>", "<small> < <small>", "<int> > 0", "c"],
    "simple": [
        *["table[<key>] = <int>"] * 4,
        *("table.update({<key>: <int>})", "seen.append(<int>)", "n = <int>", "n += 1"),
        *("row += [<int>] * <small>", "seen.append((0, n) * <small>)"),
        "seen.extend(range(<small>, <small>))",
    ],
    "leave": ["break", "continue", "return seen, n"],
    "statement": [
        *["<simple>"] * 8,
        "if <test>:\n    <simple>\nelse:\n    <simple>",
        "if <test>:\n    <leave>",
        "for y in c:\n    table[<key>] = table.get(<key>, 0) + y",
        "for j, d in enumerate(x.clauses):\n    table['g', i, j] = table.get(<key>, len(d))",
        "while len(row) < <small>:\n    row.append(<int>)",
        "while n < <small>:\n    n += 1\n    if <test>:\n        <leave>\n    <simple>",
        "while n < 2:\n    n += 1\n    if <test>:\n        <leave>\nelse:\n    <simple>",
    ],
}


def written(rng):
    def expanded(found):
        if found[1] == "block":
            return indent(filled("<statement>\n<statement>"), " " * 8)
        return filled(rng.choice(GRAMMAR[found[1]]))

    def filled(template):
        return re.sub(r"<(\w+)>", expanded, template)

    return filled(PROGRAM)


def campaign(seeds, instances=2):
    """How often each outcome arose."""
    outcomes = Counter()
    for seed in seeds:
        rng = Random(seed)
        text = written(rng)
        program = loaded(text)["program"]
        for _ in range(instances):
            try:
                outcomes[compared(program, random_instance(ThreeSAT, rng), with_oracle=True)] += 1
            except Exception as error:
                error.add_note(f"seed {seed}:\n{text}")
                raise
    return outcomes
