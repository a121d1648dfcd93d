"""Plain diagrams of defined problems, derived from their fields and the shape of a solution."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

from certify.pictures.diagram import Diagram, Edge, Node, Symbol, figure
from certify.pictures.graph_diagrams import cost_labels
from certify.pictures.scene import Shape
from reductions import CircuitSAT, Colouring, CycleOf, MapOf, OrderOf, SubsetOf
from reductions.problems.definitions.field_kinds import (
    EdgesOn,
    Field,
    ListOf,
    Names,
    OneOf,
    Row,
    SomeOf,
    TableOf,
    ends_of,
)
from reductions.problems.definitions.on_graphs import OnGraphWithCosts
from reductions.problems.definitions.problem import DefinedProblem

_SHAPES: tuple[Shape, ...] = ("circle", "diamond", "square")
_MOST_NOTES = 30


def defined_diagram(instance: DefinedProblem[Any], solution: Any) -> Diagram:
    """A graph if the problem has edges, and otherwise its entries over the names in them."""
    content = None if solution is None else instance.shape().read(*vars(solution).values())
    if isinstance(instance, CircuitSAT):
        return _circuit(instance, content)
    fields = instance.declared_fields.values()
    edges = next((field for field in fields if ends_of(field)), None)
    diagram = _layers(instance, content) if edges is None else _graph(instance, edges, content)
    for key, field in instance.declared_fields.items():
        value = getattr(instance, key)
        if isinstance(value, int | Fraction) and not isinstance(value, bool):
            diagram.facts.append(f"{key.replace('_', ' ')} = {_text(value)}")
        elif isinstance(field, OneOf | SomeOf) and value is not None and edges is not None:
            _note_role(diagram, key, [value] if isinstance(field, OneOf) else value)
    return diagram


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_text, value))
    return figure(Fraction(value)) if isinstance(value, int | Fraction) else str(value)


def _note_role(diagram: Diagram, role: str, names: Any) -> None:
    if len(names) < len(diagram.nodes) and len(names) <= _MOST_NOTES:
        for node in diagram.nodes:
            node.notes += [role] * (node.name in names)


def _mark(
    nodes: Mapping[Any, Node], instance: DefinedProblem[Any], content: Any, plain: Shape
) -> None:
    """Show what a solution does with the items that these nodes stand for."""
    shape = instance.shape()
    values = [] if not isinstance(content, dict) else sorted(set(content.values()), key=_text)
    for item, node in nodes.items():
        node.symbols = [Symbol(plain)]
        if content is None or item not in content:
            continue
        if isinstance(shape, SubsetOf):
            node.symbols = [Symbol(plain, "chosen", True)]
        elif isinstance(shape, MapOf) and len(values) <= 2 * len(_SHAPES):
            filled, which = divmod(values.index(content[item]), len(_SHAPES))
            word = "colour" if isinstance(instance, Colouring) else "value"
            node.symbols = [Symbol(_SHAPES[which], f"{word} {_text(content[item])}", not filled)]
        elif isinstance(shape, MapOf):
            node.notes.append(_text(content[item]))
        elif plain == "square":
            node.notes.append(f"place {content.index(item) + 1}")


def _graph(instance: DefinedProblem[Any], field: Field[Any], content: Any) -> Diagram:
    ends, shape = ends_of(field), instance.shape()
    assert ends is not None
    nodes = {v: Node(v) for v in getattr(instance, ends.key)}
    index, rows = {v: i for i, v in enumerate(nodes)}, getattr(instance, field.key)
    directed = isinstance(field, EdgesOn) and field.is_directed(vars(instance))
    diagram = Diagram(list(nodes.values()), [])
    _mark(nodes, instance, content, "circle")

    def link(u: str, v: str) -> tuple[int, int]:
        i, j = index[u], index[v]
        return (i, j) if directed or i < j else (j, i)

    used = set()
    if content is not None and isinstance(shape, OrderOf | CycleOf) and nodes.keys() >= {*content}:
        walk = content + content[:1] if isinstance(shape, CycleOf) else content
        used, diagram.strokes["bought"] = {link(u, v) for u, v in pairwise(walk)}, "visited"
    elif content is not None and isinstance(shape, SubsetOf):
        used = {link(*row[:2]) for row in rows if row in content}
        diagram.strokes["bought"] = "chosen"
    listed: dict[tuple[int, int], list[Any]] = {pair: [] for pair in sorted(used)}
    for u, v, *rest in rows:
        listed.setdefault(link(u, v), []).extend(rest)
        nodes[u].notes += ["loop"] * (u == v and "loop" not in nodes[u].notes)
    if all(len(x) == 1 and isinstance(x[0], Fraction) for x in listed.values() if x):
        labels = cost_labels(diagram, {pair: x[0] for pair, x in listed.items() if x})
    else:
        labels = {pair: _text(tuple(x)) for pair, x in listed.items() if len(rows) <= _MOST_NOTES}
    for pair in listed:
        if pair[0] != pair[1]:
            stroke: Any = "bought" if pair in used else "plain"
            diagram.edges.append(Edge(*pair, stroke, labels.get(pair, ""), directed=directed))
    if isinstance(instance, OnGraphWithCosts) and len(instance.positions) == len(nodes) > 0:
        diagram.positions = {index[v]: (x, y) for v, (x, y) in instance.positions.items()}
    return diagram


def _mentions(field: Field[Any], value: Any) -> Iterator[tuple[str, str]]:
    """The names in a value, each with the key that declares it."""
    if isinstance(field, OneOf) and value is not None:
        yield field.sources[0].key, value
    elif isinstance(field, SomeOf):
        yield from ((field.source.key, name) for name in value)
    elif isinstance(field, Row):
        for column, item in zip(field.columns, value, strict=True):
            yield from _mentions(column, item)
    elif isinstance(field, ListOf):
        for item in value:
            yield from _mentions(field.entry, item)


def _layers(instance: DefinedProblem[Any], content: Any) -> Diagram:
    fields = instance.declared_fields
    several = sum(isinstance(field, Names) for field in fields.values()) > 1
    names = {
        (key, name): Node(name, [Symbol("circle")], [key] * several)
        for key, field in fields.items()
        if isinstance(field, Names)
        for name in getattr(instance, key)
    }
    entries: list[tuple[Node, list[tuple[str, str]]]] = []
    choosable, listed_keys = set(instance.shape().items), []
    for key, field in fields.items():
        value = getattr(instance, key)
        if isinstance(field, TableOf) and field.keys.key:
            for name, item in value.items():
                names[field.keys.key, name].notes.append(_text(item))
        elif isinstance(field, ListOf | TableOf):
            listed = dict(value.items() if isinstance(value, Mapping) else enumerate(value))
            nodes = {}
            for step, item in listed.items():
                mentioned = list(_mentions(field.entry, item))
                numbered = isinstance(field, ListOf) and not mentioned
                nodes[step] = Node(_text(item) if numbered else str(step))
                entries.append((nodes[step], mentioned))
            _mark(nodes, instance, content if choosable == set(listed) else None, "square")
            listed_keys.append(key)
    for key in fields:
        own = {name: node for (k, name), node in names.items() if k == key}
        if own and choosable == set(own):
            _mark(own, instance, content, "circle" if entries else "square")
    nodes_in_order = [node for node, _ in entries] + list(names.values())
    below = {name: i for i, name in enumerate(names, len(entries))}
    diagram = Diagram(nodes_in_order, [], layers=[[*range(len(entries))], [*below.values()]])
    for i, (node, mentioned) in enumerate(entries):
        stroke: Any = "bought" if node.symbols[0].meaning == "chosen" else "plain"
        diagram.edges += [
            Edge(i, below[x], stroke, weight=0.25) for x in dict.fromkeys(mentioned) if x in below
        ]
    if entries:
        diagram.remarks.append(f"A square is one of the {' or '.join(listed_keys)}.")
    return diagram


def _circuit(circuit: CircuitSAT, true: Any) -> Diagram:
    value = {} if true is None else circuit.values(frozenset(true))
    index = {wire: i for i, wire in enumerate((*circuit.inputs, *circuit.gates))}
    diagram = Diagram([], [])
    for wire in index:
        operation, *operands = circuit.gates.get(wire, ("",))
        noun, on = "gate" if operation else "input", value.get(wire, False)
        symbol = Symbol("square" if operation else "circle", f"true {noun}" if on else noun, on)
        notes = [operation] * bool(operation) + ["output"] * (wire == circuit.output)
        diagram.nodes.append(Node(wire, [symbol], notes))
        diagram.edges += [
            Edge(index[x], index[wire], directed=True) for x in dict.fromkeys(operands)
        ]
    return diagram
