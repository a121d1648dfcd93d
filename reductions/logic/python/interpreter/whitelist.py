"""The syntax of the subset. A function is checked against it before any of it is read."""

from __future__ import annotations
import __future__

import ast
from collections.abc import Iterator

from reductions.logic.python.values import UnreadableError

_STATEMENTS = (
    *(ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr, ast.Pass, ast.FunctionDef, ast.Return),
    *(ast.If, ast.For, ast.While, ast.Break, ast.Continue, ast.Raise, ast.Assert),
)
_EXPRESSIONS = (
    *(ast.Constant, ast.Name, ast.Attribute, ast.Subscript, ast.Slice, ast.Call, ast.Starred),
    *(ast.Tuple, ast.List, ast.Set, ast.Dict, ast.JoinedStr, ast.FormattedValue, ast.Lambda),
    *(ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp),
    *(ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare, ast.IfExp),
)
_PARTS = (ast.arguments, ast.arg, ast.keyword, ast.comprehension, ast.Load, ast.Store)
_OPERATORS = (ast.boolop, ast.operator, ast.cmpop, ast.Not, ast.USub, ast.UAdd)

_ADVICE: dict[type[ast.AST], str] = {
    ast.Try: "`try` is not read; test the condition with `if`",
    ast.Yield: "`yield` is not read; return a list",
    ast.YieldFrom: "`yield` is not read; return a list",
    ast.Global: "`global` lets one call change the next; pass the value as an argument",
    ast.Nonlocal: "`nonlocal` is not read; return the value",
    ast.Import: "an import inside a function is not read; move it to the top of the file",
    ast.ImportFrom: "an import inside a function is not read; move it to the top of the file",
    ast.NamedExpr: "`:=` is not read; assign on a line of its own",
    ast.Delete: "`del` is not read; build a new collection without the item",
}
_INSTEAD = {
    "pop": "take the item by its position, as xs[i]",
    "insert": "join slices, as in xs[:i] + [x] + xs[i:]",
    "format": "use an f-string",
    "join": "use a tuple as the name",
    "count": "number the items with enumerate(), or name them by tuples",
    "Counter": "count with sum(), as in sum(1 for x in xs if x == y)",
    "divmod": "use // and %",
    **dict.fromkeys(("cycle", "islice", "zip_longest"), "pad a list, as in (xs * 3)[:3]"),
    **dict.fromkeys(("Graph", "DiGraph"), "collect the edges in a list of pairs"),
}


def not_read(name: str, shown: str) -> UnreadableError:
    """The error for a function, class or method, with what to write in its place."""
    instead = f"; {_INSTEAD[name]}" if name in _INSTEAD else ""
    return UnreadableError(f"{shown} is not read{instead}")


def violations(function: ast.FunctionDef, flags: int = 0) -> Iterator[tuple[int, str]]:
    """The lines of a function that are outside the subset, each with the reason."""
    annotations_run = not flags & __future__.annotations.compiler_flag
    if reason := _of_arguments(function.args):
        yield function.lineno, reason
    waiting: list[tuple[ast.AST, int]] = [(node, function.lineno) for node in function.body[::-1]]
    while waiting:
        node, line = waiting.pop()
        line = getattr(node, "lineno", line)
        if reason := _violation(node, function.name == "__init__"):
            yield line, reason
        if annotations_run and not _is_plain_type(_annotation(node)):
            yield line, "this annotation is run; add `from __future__ import annotations`"
        waiting += [(child, line) for child in reversed(list(_evaluated(node)))]


def _annotation(node: ast.AST) -> ast.expr | None:
    if isinstance(node, ast.arg):
        return node.annotation
    return node.returns if isinstance(node, ast.FunctionDef) else None


def _is_plain_type(node: ast.expr | None) -> bool:
    names = ("bool", "int", "str", "tuple", "list", "set", "dict")
    return node is None or isinstance(node, ast.Constant) or ast.unparse(node) in names


def body_of(function: ast.FunctionDef | ast.Lambda) -> list[ast.stmt]:
    """The statements of a function. A lambda has one, which returns."""
    if isinstance(function, ast.Lambda):
        return [ast.copy_location(ast.Return(function.body), function.body)]
    return function.body


def _evaluated(node: ast.AST) -> Iterator[ast.AST]:
    """The children that matter: not annotations, nor the words of an error."""
    match node:
        case ast.AnnAssign(target=target, value=value):
            yield from filter(None, (target, value))
        case ast.FunctionDef(args=arguments, body=body):
            yield from (arguments, *body)
        case ast.Assert(test=test):
            yield test
        case ast.arg() | ast.Raise():
            pass
        case _:
            yield from ast.iter_child_nodes(node)


def _of_arguments(arguments: ast.arguments) -> str | None:
    return "*args and **kwargs are not read" if arguments.vararg or arguments.kwarg else None


def _violation(node: ast.AST, is_constructor: bool) -> str | None:
    if not isinstance(node, (*_STATEMENTS, *_EXPRESSIONS, *_PARTS, *_OPERATORS)):
        return _ADVICE.get(type(node), f"Python's {type(node).__name__} is not read")
    match node:
        case ast.Constant(value=float()):
            return "a float is not exact; use an integer or a Fraction"
        case ast.Constant(value=value) if value is not None and type(value) not in (bool, int, str):
            return f"the constant {value!r} is not read"
        case ast.Name(id=name) | ast.Attribute(attr=name) if name.startswith("__"):
            return f"{name} starts with two underscores, and is not read"
        case ast.Attribute(ctx=ast.Store()) if not is_constructor:
            return "setting an attribute lets one call change the next; compute it in a helper"
        case ast.FormattedValue() if node.conversion != -1 or node.format_spec is not None:
            return "a format such as !r or :03d is not read; use a tuple as the name"
        case ast.FunctionDef(decorator_list=[_, *_]):
            return "an inner function with a decorator is not read"
        case ast.comprehension(is_async=1):
            return "`async` is not read"
        case ast.keyword(arg=None):
            return "** in a call is not read; name each argument"
        case ast.arguments():
            return _of_arguments(node)
    return None
