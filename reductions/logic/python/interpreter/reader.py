"""Reading live Python objects: functions, their globals, and the attributes of objects."""

from __future__ import annotations

import ast
import builtins
import inspect
from collections.abc import Callable, Collection, Hashable, Mapping
from fractions import Fraction
from functools import cached_property, partial
from types import FunctionType, MappingProxyType, MethodType, ModuleType

from reductions.logic.python.arithmetic import require_modest
from reductions.logic.python.context import Context, Place
from reductions.logic.python.functions import FUNCTIONS, Model, call
from reductions.logic.python.interpreter.source import syntax_of
from reductions.logic.python.interpreter.statements import function
from reductions.logic.python.interpreter.variables import Namespace
from reductions.logic.python.interpreter.whitelist import not_read, violations
from reductions.logic.python.methods import METHODS, OF_MAPPINGS
from reductions.logic.python.ranges import LONGEST_FIXED
from reductions.logic.python.values import (
    Frame,
    Frozen,
    Function,
    Number,
    Range,
    Record,
    Text,
    Truth,
    UnreadableError,
    Value,
    described,
    kind_of,
    listing,
    storable,
    text,
)
from reductions.logic.terms import number, truth

_MOST_STEPS = 100_000
_HOOKS = ("__new__", "__getattribute__", "__setattr__")
_MISSING = object()
# A problem's class has only a default for this, and an instance may have its own.
_OF_EACH_INSTANCE = ("generator",)


class Reader:
    """Calls Python functions on values that are terms.

    `models` stand for more functions and classes, and `made_by` gives the model of a class that
    cannot be listed in advance, or None.
    """

    def __init__(
        self,
        context: Context,
        models: Mapping[object, Model] = MappingProxyType({}),
        made_by: Callable[[type], Callable[..., Value] | None] = lambda kind: None,
    ) -> None:
        self.context, self._made_by = context, made_by
        self._models = {**FUNCTIONS, **models}
        self._steps = 0
        self._unfinished: dict[Record, tuple[Frame, ...]] = {}
        self._live: dict[Record, object] = {}
        self.has_read_state = False
        """Whether something was read as a constant that code which is not read could change."""

    def call(self, target: object, *args: Value) -> Value:
        """What a Python function returns."""
        return call(self.constant(target), *args)

    def call_method(self, owner: Value, name: str, *args: Value) -> Value:
        """What a method returns."""
        return call(self.attribute(owner, name), *args)

    def record_of(self, instance: object) -> Record:
        """An object whose attributes are read as constants, as a rule's parameters are."""
        _require_plain(type(instance))
        self._live[record := Record(type(instance))] = instance
        return record

    def step(self) -> None:
        """Count one step of the reading, which must end."""
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise UnreadableError("the code has too many cases to read")

    def constant(self, value: object) -> Value:
        """A Python object as a value. Code may not change it."""
        match value:
            case None | ModuleType():
                return value
            case bool():
                return Truth(truth(value))
            case int() | Fraction() if type(value) in (int, Fraction):
                require_modest(value)
                return Number(number(value), type(value))
            case str() if type(value) is str:
                return text(value)
            case range(start=start, stop=stop, step=1):
                return Range(number(start), number(stop))
            case tuple() | list() | set() | frozenset() | dict() | MappingProxyType():
                return self._collection(value)
        if callable(value) and isinstance(value, Hashable) and value in self._models:
            return Function(partial(self._modelled, self._models[value]), value)
        if isinstance(value, FunctionType):
            return Function(partial(self._run, value))
        if isinstance(value, type):
            return Function(self._made_by(value) or partial(self._construct, value), value)
        name = getattr(value, "__name__", f"a {type(value).__name__}")
        raise not_read(name, name)

    def _collection(self, value: Collection[object]) -> Value:
        self.step()
        kind = dict if type(value) is MappingProxyType else type(value)
        if kind not in (tuple, list, set, frozenset, dict) or len(value) > LONGEST_FIXED:
            raise UnreadableError(f"a {kind.__name__} of {len(value)} items is not read")
        self.has_read_state |= kind in (list, set, dict)
        # The order of a set varies between runs, and must not reach the proof.
        listed = sorted(value, key=repr) if isinstance(value, set | frozenset) else value
        values = tuple(map(self.constant, value.items() if isinstance(value, Mapping) else listed))
        return values if kind is tuple else Frozen(kind, listing(values))

    def modelled(self, model: Model) -> Function:
        """The function that a model stands for."""
        return Function(partial(self._modelled, model))

    def _modelled(self, model: Model, /, *args: Value, **keywords: Value) -> Value:
        try:
            inspect.signature(model).bind(self.context, *args, **keywords)
        except TypeError:
            raise UnreadableError("this call is not read with these arguments") from None
        return self.context.by_cases(partial(model, self.context, **keywords), *args)

    def require_whitelisted(self, target: FunctionType) -> ast.FunctionDef:
        """The text of a function, once it is seen to be in the subset."""
        code = target.__code__
        caller, self.context.place = (
            self.context.place,
            Place(code.co_filename, code.co_firstlineno),
        )
        node = syntax_of(target)
        for line, reason in violations(node, code.co_flags):
            self.context.place = Place(code.co_filename, line)
            raise UnreadableError(reason)
        self.context.place = caller
        return node

    def _run(self, target: FunctionType, /, *args: Value, **keywords: Value) -> Value:
        code, node = target.__code__, self.require_whitelisted(target)
        in_order = code.co_varnames[: code.co_argcount]
        given = dict(zip(in_order[::-1], (target.__defaults__ or ())[::-1], strict=False))
        defaults = {k: self.constant(v) for k, v in (given | (target.__kwdefaults__ or {})).items()}
        around = Namespace.of(self.context, [], partial(self._global, target))
        return function(self, around, node, defaults, code.co_filename).run(*args, **keywords)

    def _global(self, target: FunctionType, name: str) -> Value:
        cells = dict(zip(target.__code__.co_freevars, target.__closure__ or (), strict=True))
        try:
            found = cells[name].cell_contents if name in cells else _MISSING
        except ValueError:
            raise UnreadableError(f"`{name}` has no value") from None
        if name not in cells:
            found = target.__globals__.get(name, vars(builtins).get(name, _MISSING))
        if found is _MISSING:
            raise UnreadableError(f"`{name}` is not defined")
        return self.constant(found)

    def attribute(self, owner: Value, name: str) -> Value:
        """owner.name."""
        if isinstance(owner, Record):
            found = self._of_record(owner, name)
            self.has_read_state |= owner in self._live and not isinstance(found, Function)
            return found
        if isinstance(owner, ModuleType) and name in vars(owner):
            return self.constant(vars(owner)[name])
        if isinstance(owner, Function) and isinstance(owner.origin, type):
            if (model := self._models.get((owner.origin, name))) is not None:
                return self.modelled(model)
            return self._of_class(owner.origin, name, None)
        kind = str if isinstance(owner, Text) else kind_of(owner)
        if kind is None or name not in METHODS.get(kind, {}):
            raise not_read(name, f".{name} of {described(owner)}")
        return Function(partial(self._modelled, METHODS[kind][name], owner), name)

    def _of_record(self, owner: Record, name: str) -> Value:
        if name in owner.derived:
            return owner.derived[name]()
        if name in owner.fields:
            return owner.fields[name]
        if kind_of(owner.content) is dict and name in OF_MAPPINGS:
            return self.attribute(owner.content, name)
        is_property = isinstance(inspect.getattr_static(owner.kind, name, None), property)
        if owner in self._live and name in vars(self._live[owner]) and not is_property:
            held = vars(self._live[owner])[name]
            # A rule that is held to a task has the methods of another object.
            if isinstance(held, MethodType) and not isinstance(held.__self__, type):
                method, of = self.constant(held.__func__), self.record_of(held.__self__)
                return Function(partial(call, method, of))
            return self.constant(held)
        return self._of_class(owner.kind, name, owner)

    def _of_class(self, kind: type, name: str, instance: Record | None) -> Value:
        found = inspect.getattr_static(kind, name, _MISSING)
        match found:
            case staticmethod():
                return self.constant(found.__func__)
            case classmethod():
                return Function(partial(call, self.constant(found.__func__), self.constant(kind)))
            case FunctionType() if instance is not None:
                return Function(partial(call, self.constant(found), instance))
            case property() if instance is not None and type(found) is property:
                return self.call(found.fget, instance)
            case cached_property() if instance is not None:
                return self._cached(found.func, instance)
        is_descriptor = hasattr(found, "__get__") and not isinstance(found, FunctionType)
        if found is _MISSING or is_descriptor or name in _OF_EACH_INSTANCE:
            raise UnreadableError(f".{name} of a {kind.__name__} is not read")
        return self.constant(found)

    def _cached(self, compute: object, instance: Record) -> Value:
        """Python computes it once, and it is read at each use, so no use may differ."""
        earlier = len(self.context.cells)
        with self.context.lazily() as reads:
            value = storable(self.call(compute, instance))
        if reads:
            raise UnreadableError("a cached_property looks at what may change; use a property")
        for cell in self.context.cells[earlier:]:
            cell.sealed = True
        return value

    def _construct(self, kind: type, /, *args: Value, **keywords: Value) -> Value:
        """An object of a plain class, whose attributes are set once, by its `__init__`."""
        _require_plain(kind)
        initialise = inspect.getattr_static(kind, "__init__")
        if (
            type(kind) is not type
            or kind.__bases__ != (object,)
            or not isinstance(initialise, FunctionType)
        ):
            raise not_read(kind.__name__, f"{kind.__name__}()")
        record = Record(kind)
        self._unfinished[record] = self.context.frames
        if call(self.constant(initialise), record, *args, **keywords) is not None:
            raise UnreadableError("__init__ returns a value")
        del self._unfinished[record]
        return record

    def set_attribute(self, owner: Value, name: str, value: Value) -> None:
        """owner.name = value."""
        if (
            not isinstance(owner, Record)
            or self._unfinished.get(owner) != self.context.frames
            or name in owner.fields
            or hasattr(owner.kind, name)
        ):
            raise UnreadableError("an attribute is set only once, in __init__, and in no branch")
        owner.fields[name] = value


def _require_plain(kind: type) -> None:
    hooked = any(getattr(kind, hook) is not getattr(object, hook) for hook in _HOOKS)
    if hooked or hasattr(kind, "__slots__"):
        raise not_read(kind.__name__, f"{kind.__name__}()")
