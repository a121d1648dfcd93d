"""Students' rules from benchmarks/worded, each with a twin that has one mistake."""

import ast

from tests.all_sizes.mutants import WORDED
from tests.logic.python.evaluation import loaded

FILES = [WORDED / f"{name}.py" for name in ("colourings", "more_colourings", "gaps")]
# The right text, as `ast.unparse` spells it, and what the twin has in its place.
MISTAKES = {
    "RepeatedClause": ("(list(clause) * 3)[:3]", "(list(clause) + [1, 1])[:3]"),
    "FirstMiddleLast": ("(d, e), ", ""),
    "SixNodes": ("[clause[-1]] * (3", "[-clause[-1]] * (3"),
    "ChainOfOrs": ("previous = 'F'", "previous = 'T'"),
    "OrGateHelper": ("[(out, 'F'), (out, 'N')]", "[(out, 'N')]"),
    "Comprehensions": ("k % len(clause)", "k // 2 % len(clause)"),
    "PaddedByWhile": ("len(literals) < 3", "len(literals) < 2"),
    "NumberedNodes": ("5 * i", "4 * i"),
    "CasesByLength": ("clause[1], clause[1]", "clause[1], -clause[1]"),
    "ReadsItsOwnColours": ("colour[last] == T", "colour[last] == F"),
    "SharedListOfGates": ("1 - colour[a]", "colour[a]"),
    "CountedGadgets": ("used += 5", "used += 4"),
    "TriesEachGate": ("p != a and ", ""),
    "EveryEdgeIsCut": ("len(g.edges) - 1", "len(g.edges) - 2"),
    "HeavyEdgesAreCut": ("Fraction(5, 2)", "3"),
    "LongDetours": ("other_edges=2 * len(graph.nodes) + 1", "other_edges=len(graph.nodes) + 1"),
    "OneNodeFromEachClause": ("a[0] < b[0]", "a < b"),
    "TwoCopies": ("soundness=8", "soundness=9"),
    "EveryDistanceListed": ("else 3 * n", "else 2 * n + 1"),
    "CoverOrFarAway": ("k=2", "k=3"),
}


def _text(name):
    """The rule, with the helpers of its file."""
    for file in FILES:
        body = ast.parse(file.read_text(encoding="utf-8")).body
        kept = [node for node in body if not isinstance(node, ast.ClassDef) or node.name == name]
        if any(isinstance(node, ast.ClassDef) for node in kept):
            return ast.unparse(ast.Module(kept, []))
    raise KeyError(name)


def right(name):
    return loaded(_text(name))[name]()


def wrong(name):
    text, (good, bad) = _text(name), MISTAKES[name]
    assert good in text
    return loaded(text.replace(good, bad))[name]()
