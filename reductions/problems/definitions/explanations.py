"""Saying which part of a definition's `feasible` a solution breaks."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Callable
from copy import deepcopy
from numbers import Rational
from typing import Any

from reductions.errors import shown
from reductions.problems.definitions.source_text import function_tree


def broken_condition(method: Callable[..., Any], *arguments: object) -> str:
    """Why `method` returned False, as in "colour[u] != colour[v] is false for u = 'a', v = 'b'".

    This follows `and` and `all` in the method's last line, and is only ever used for a message.
    """
    tree = deepcopy(function_tree(method))
    vague = "it breaks the problem's conditions"
    if tree is None or not isinstance(last := tree.body[-1], ast.Return) or last.value is None:
        return vague
    # The method is run again up to its last line, for the values of its local variables.
    tree.body[-1] = ast.parse("return locals()").body[0]
    tree.returns = None
    for argument in (*tree.args.posonlyargs, *tree.args.args):
        argument.annotation = None
    scope = {**method.__globals__, **inspect.getclosurevars(method).nonlocals}
    exec(compile(ast.Module([tree], []), method.__code__.co_filename, "exec"), scope)
    local = scope[tree.name](*arguments)
    if not isinstance(local, dict):
        return vague
    false = _false_part(last.value, scope | local, [])
    meant = (method.__doc__ or "").strip().partition("\n")[0].rstrip(".")
    return f"it breaks “{meant}”: {false}" if meant else false


def _value(node: ast.expr, scope: dict[str, Any]) -> Any:
    return eval(compile(ast.fix_missing_locations(ast.Expression(node)), "<string>", "eval"), scope)


def _false_part(node: ast.expr, scope: dict[str, Any], bound: list[str]) -> str:
    match node:
        case ast.BoolOp(op=ast.And(), values=parts):
            for part in parts:
                if not _value(part, scope):
                    return _false_part(part, scope, bound)
        case ast.Call(func=ast.Name(id="all"), args=[ast.GeneratorExp(elt=body, generators=loops)]):
            names = [n.id for loop in loops for n in ast.walk(loop.target) if type(n) is ast.Name]
            row = ast.Tuple([ast.Name(name, ast.Load()) for name in names], ast.Load())
            for values in _value(ast.GeneratorExp(row, loops), scope):
                inner = scope | dict(zip(names, values, strict=True))
                if not _value(body, inner):
                    return _false_part(body, inner, [*bound, *names])
    where = ", ".join(f"{name} = {shown(scope[name])}" for name in bound if name != "_")
    words = f"`{ast.unparse(node)}` is false" + (f" for {where}" if where else "")
    if isinstance(node, ast.Compare) and len(node.ops) == 1:
        left, right = (_value(side, scope) for side in (node.left, *node.comparators))
        if isinstance(left, Rational) and isinstance(right, Rational):
            if left == right:
                return f"{words}, as both sides are {left}"
            return f"{words}, as its sides are {left} and {right}"
    return words
