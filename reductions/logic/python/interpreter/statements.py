"""Reading statements, and so whole functions."""

from __future__ import annotations

import ast
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from itertools import count

from reductions.logic.python.arithmetic import as_number
from reductions.logic.python.changes import assign, extend, on_demand, single
from reductions.logic.python.contents import items, require_hashable
from reductions.logic.python.context import Place, unchanged
from reductions.logic.python.interpreter.expressions import CHANGED_IN_LOOP, Expressions, Outside
from reductions.logic.python.interpreter.loops import ON, Flow, ForLoop
from reductions.logic.python.interpreter.variables import Namespace, bound_names
from reductions.logic.python.interpreter.whitelist import body_of
from reductions.logic.python.operators import in_place
from reductions.logic.python.ordering import first_cases, tidied
from reductions.logic.python.sequences import subscript
from reductions.logic.python.values import (
    Added,
    Function,
    Number,
    Part,
    Reference,
    UnreadableError,
    Value,
    is_mutable,
    merged,
)
from reductions.logic.terms import FALSE, TRUE, Term, if_else

_DEEPEST_CALL = 16
_MOST_ROUNDS = 3


def function(
    outside: Outside,
    around: Namespace,
    node: ast.FunctionDef | ast.Lambda,
    defaults: Mapping[str, Value],
    file: str,
) -> Function:
    """The function with this text, whose other names are read in `around`."""
    context, body = around.context, body_of(node)

    def run(*args: Value, **keywords: Value) -> Value:
        if node in context.calls or len(context.calls) > _DEEPEST_CALL:
            raise UnreadableError("recursion may run for any time; use a loop over a collection")
        given = _matched(node.args, defaults, args, keywords)
        namespace = Namespace.of(context, [*given, *(n for n, _ in bound_names(body))], around.read)
        for name, value in given.items():
            namespace.write(name, value)
        caller = context.place
        context.calls.append(node)
        try:
            result = Statements(outside, namespace, file).result(body)
        finally:
            context.calls.pop()
        context.place = caller
        return result

    return Function(run)


def _matched(
    wanted: ast.arguments,
    defaults: Mapping[str, Value],
    args: Sequence[Value],
    keywords: Mapping[str, Value],
) -> dict[str, Value]:
    """The value of each parameter."""
    in_order = [arg.arg for arg in (*wanted.posonlyargs, *wanted.args)]
    by_name = {arg.arg for arg in (*wanted.args, *wanted.kwonlyargs)}
    given = dict(zip(in_order, args, strict=False))
    values = {**defaults, **given, **keywords}
    fits = len(args) <= len(in_order) and keywords.keys() <= by_name - given.keys()
    if not fits or values.keys() != {*in_order, *by_name}:
        raise UnreadableError(f"a function of ({', '.join(in_order)}) is given other arguments")
    return values


class Statements(Expressions):
    """Reads the statements of one call."""

    def __init__(self, outside: Outside, namespace: Namespace, file: str) -> None:
        super().__init__(outside, namespace, file)
        self._depth = len(self.context.frames)
        self._returned: list[Part] = []

    def result(self, body: Sequence[ast.stmt]) -> Value:
        """What the call returns."""
        ends = self._block(body).goes_on
        with self.context.under(ends):
            self._return(None)
        return merged(first_cases(self.context, tidied(self._returned))[0])

    def closure(self, node: ast.FunctionDef | ast.Lambda) -> Function:
        """The function that is defined here."""
        wanted = node.args
        in_order = [*wanted.posonlyargs, *wanted.args]
        given = [
            *zip(in_order[len(in_order) - len(wanted.defaults) :], wanted.defaults, strict=True),
            *zip(wanted.kwonlyargs, wanted.kw_defaults, strict=True),
        ]
        defaults = {arg.arg: self.value(default) for arg, default in given if default is not None}
        return function(self.outside, self.namespace, node, defaults, self.file)

    def _return(self, value: Value) -> None:
        self._returned += self.context.since(self._depth, single(value))

    def _block(self, body: Sequence[ast.stmt]) -> Flow:
        so_far = ON
        with ExitStack() as stack:
            for statement in body:
                self.context.place = Place(self.file, statement.lineno)
                flow = self._statement(statement)
                so_far = so_far.then(flow)
                if flow.goes_on is FALSE:
                    break
                if flow.goes_on is not TRUE:
                    stack.enter_context(self.context.under(flow.goes_on))
        return so_far

    def _branch(self, guard: Term, body: Sequence[ast.stmt]) -> Flow:
        if guard is FALSE or guard is TRUE:
            return self._block(body) if guard is TRUE else Flow()
        with self.context.under(guard):
            return self._block(body)

    def _statement(self, node: ast.stmt) -> Flow:
        match node:
            case ast.Return(value=value):
                self._return(self.optional(value))
                return Flow(returns=TRUE)
            case ast.Break():
                return Flow(breaks=TRUE)
            case ast.Continue():
                return Flow()
            case ast.Raise():
                self.context.fail("this `raise` is never reached")
                return Flow()
            case ast.If():
                return self._if(node)
            case ast.For():
                return self._for(node)
            case ast.While():
                return self._while(node)
            case ast.Assert(test=test):
                self.context.require(self.condition(test), "this assertion holds")
            case ast.Assign(targets=targets, value=value):
                result = self.value(value)
                for target in targets:
                    self.bind(target, result)
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                self.bind(target, self.value(value))
            case ast.AugAssign():
                self._update(node)
            case ast.FunctionDef(name=name):
                self.namespace.write(name, self.closure(node))
            case ast.Expr(value=value):
                self.value(value)
            case ast.Pass() | ast.AnnAssign(target=ast.Name()):
                pass
            case _:
                raise UnreadableError("this statement is not read")
        return ON

    def _update(self, node: ast.AugAssign) -> None:
        """x += y, and the like."""
        context, target = self.context, node.target
        update = partial(in_place, context, node.op)
        if isinstance(target, ast.Name) and self.namespace.is_total(target.id):
            if not isinstance(node.op, ast.Add | ast.Sub):
                raise UnreadableError("a running total is read only with += and -=")
            amount = as_number(context, self.value(node.value))
            signed = amount.term if isinstance(node.op, ast.Add) else -amount.term
            self.namespace.record(target.id, Added, single(Number(signed, amount.kind)))
        elif isinstance(target, ast.Name):
            old = self.namespace.read(target.id)
            new = context.by_cases(update, old, self.value(node.value))
            if not is_mutable(old):
                self.namespace.write(target.id, new)
        elif isinstance(target, ast.Subscript):
            mapping, key = self.value(target.value), self.value(target.slice)
            if not isinstance(mapping, Reference) or mapping.cell.kind is not dict:
                raise UnreadableError("an item is updated, and not in a dict that this code made")
            old, version = subscript(context, mapping, key), mapping.cell.version
            new = context.by_cases(update, old, self.value(node.value))
            if not is_mutable(old) or mapping.cell.version != version:
                assign(context, mapping, key, new)
        else:
            raise UnreadableError("an attribute is updated")

    def _if(self, node: ast.If) -> Flow:
        if self._adds_if_absent(node):
            return ON
        test = self.condition(node.test)
        then, otherwise = self._branch(test, node.body), self._branch(~test, node.orelse)
        return Flow(
            if_else(test, then.goes_on, otherwise.goes_on),
            if_else(test, then.breaks, otherwise.breaks),
            if_else(test, then.returns, otherwise.returns),
        )

    def _adds_if_absent(self, node: ast.If) -> bool:
        """In a loop, read `if x not in xs: xs.append(x)` and its kin with no look at xs."""
        match node:
            case ast.If(ast.Compare(item, [ast.NotIn()], [ast.Name() as name]), [action], []):
                pass
            case _:
                return False
        target = self.value(name)
        if any(isinstance(part, ast.Call) for part in ast.walk(item)) or not (
            isinstance(target, Reference)
            and any(loop.started > target.cell.born for loop in self.context.loops)
        ):
            return False
        kind, owner, x = target.cell.kind, name.id, ast.unparse(item)
        spelled = ast.unparse(action)
        if (kind, spelled) in ((list, f"{owner}.append({x})"), (set, f"{owner}.add({x})")):
            extend(self.context, target, single(self._tested(item)), if_absent=kind is list)
            return True
        match action:
            case ast.Assign([ast.Subscript(ast.Name(id=same), key)], empty) if kind is dict and (
                same,
                ast.unparse(key),
            ) == (owner, x):
                if (default := self.empty_kind(empty)) is not None:
                    on_demand(self.context, target, default, self._tested(item))
                    return True
        return False

    def _tested(self, item: ast.expr) -> Value:
        """An item that Python works out twice and compares at once. Here it is compared later."""
        with self.context.lazily():
            value = self.value(item)
        try:
            require_hashable(value)
        except UnreadableError:
            raise UnreadableError(
                "this loop looks for an item that may change afterwards; make it a tuple"
            ) from None
        return value

    def _for(self, node: ast.For) -> Flow:
        context, place = self.context, self.context.place
        source = self.value(node.iter)
        with context.watching() as reads:
            parts = tidied(items(context, source))

        def body(item: Value) -> Flow:
            context.place = place
            self.bind(node.target, item)
            return self._block(node.body)

        flow = ForLoop(node, self.namespace, body, self._returned).over(parts)
        context.place = place
        if not unchanged(reads):
            raise UnreadableError(CHANGED_IN_LOOP)
        return self._after_loop(node, flow)

    def _while(self, node: ast.While) -> Flow:
        """Round by round, until it is proved that there is no further one."""
        context, place = self.context, self.context.place
        so_far, running = ON, self.condition(node.test)
        rounds = count(1)
        while not context.surely(~running):
            if next(rounds) > _MOST_ROUNDS:
                raise UnreadableError(
                    f"this `while` may run more than {_MOST_ROUNDS} times; "
                    "loop over a collection with `for`"
                )
            flow = self._branch(running, node.body)
            so_far = so_far.after_round(running, flow)
            context.place = place
            if (running := running & so_far.goes_on) is not FALSE:
                with context.under(running):
                    running &= self.condition(node.test)
        return self._after_loop(node, so_far)

    def _after_loop(self, node: ast.For | ast.While, flow: Flow) -> Flow:
        """The flow of a loop with its `else`, from that of its rounds."""
        if not node.orelse:
            return Flow(goes_on=~flow.returns, returns=flow.returns)
        after = replace(flow, breaks=FALSE).then(self._branch(flow.goes_on, node.orelse))
        return replace(after, goes_on=after.goes_on | flow.breaks)
