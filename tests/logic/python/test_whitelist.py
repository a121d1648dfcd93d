import ast

import pytest

from reductions.logic.python.interpreter.whitelist import violations


def found(body):
    return list(violations(ast.parse(f"def f(x):\n    pass\n    {body}").body[0]))


@pytest.mark.parametrize(
    ("body", "word"),
    [
        ("yield x", "yield"),
        ("global y", "global"),
        ("import os", "import"),
        ("del x[0]", "del"),
        ("with x: pass", "With"),
        ("return (y := x)", ":="),
        ("return 0.5", "float"),
        ("return b'x'", "constant"),
        ("return ~x", "Invert"),
        ("return x.__class__", "underscores"),
        ("x.y = 1", "attribute"),
        ("return f'{x!r}'", "format"),
        ("return x(**x)", "**"),
        ("return lambda *xs: xs", "*args"),
        ("def g(y: x()): pass", "annotation"),
        ("if False: return [y for y in x if (lambda: 0.5)]", "float"),
    ],
)
def test_syntax_outside_the_subset_is_named_with_its_line(body, word):
    line, reason = found(body)[0]
    assert (line, word in reason) == (3, True)


def test_what_is_never_evaluated_may_be_anything():
    assert found("y: list[float | 0.5] = [z for z in x if z]") == []
    assert found("assert x, f'{x!r}'") == []
