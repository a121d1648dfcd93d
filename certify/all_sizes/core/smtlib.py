"""Terms as SMT-LIB text. The solver reads the very text that is shown to the user.

A finite set becomes a sort with a predicate for its members, since a sort cannot be empty. Sums,
choices and paths become unknown functions. Every name ends in a number of its own.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from reductions.logic.binders import Binder, Kind, Scope, by_tag, one_point
from reductions.logic.terms import (
    NUMBER,
    TRUTH,
    Field,
    HasTag,
    Op,
    Sort,
    Symbol,
    Tag,
    Term,
    Union,
    Variable,
    all_of,
    member,
    subterms,
)

_FORMS = {
    Op.NOT: "(not {0})",
    Op.IF: "(ite {0} {1} {2})",
    Op.EQUAL: "(= {0} {1})",
    Op.AT_MOST: "(<= {0} {1})",
    Op.MULTIPLY: "(* {0} {1})",
    Op.DIVIDE: "(ite (= {1} 0.0) 0.0 (/ {0} {1}))",
    Op.FLOOR: "(to_real (to_int {0}))",
    Op.HOLD: "{0}",
}
# A longer term is given a name, so that the text grows no faster than the terms do.
_LONGEST = 240


class _Script:
    """Declarations and definitions, gathered while terms are written."""

    def __init__(self, fixed: Sequence[Term]) -> None:
        self._lines: list[str] = []
        self._names: dict[Hashable, str] = {}
        self._texts: dict[Term, str] = {}
        for x in fixed:
            self._lines.append(f"(declare-const {self._text(x)} {self._sort(x.sort)})")

    def asserting(self, formulas: Iterable[Term]) -> str:
        """The script that asks whether the formulas can all be true."""
        asserted = [f"(assert {self._text(formula)})" for formula in formulas]
        return "\n".join(["(set-logic ALL)", *self._lines, *asserted, "(check-sat)\n"])

    def _name(self, key: Hashable, hint: str) -> str:
        if key not in self._names:
            letters = re.sub("[^A-Za-z]", "", hint) or "x"
            self._names[key] = f"{letters}_{len(self._names)}"
        return self._names[key]

    def _sort(self, sort: Sort) -> str:
        if sort in (TRUTH, NUMBER):
            return "Bool" if sort is TRUTH else "Real"
        if sort not in self._names:
            name = self._name(sort, sort.name)
            if isinstance(sort, Union):
                tags = " ".join(map(self._constructor, sort.tags))
                self._lines.append(f"(declare-datatypes (({name} 0)) (({tags})))")
            else:
                self._lines.append(f"(declare-sort {name} 0)")
        return self._names[sort]

    def _constructor(self, tag: Tag) -> str:
        fields = [
            f" ({self._name(Field(tag, i), tag.name)} {self._sort(sort)})"
            for i, sort in enumerate(tag.fields)
        ]
        return f"({self._name(tag, tag.name)}{''.join(fields)})"

    def _function(self, term: Term, hint: str) -> str:
        key = (term.head, *(arg.sort for arg in term.args))
        if key not in self._names:
            takes, gives = " ".join(self._sort(a.sort) for a in term.args), self._sort(term.sort)
            self._lines.append(f"(declare-fun {self._name(key, hint)} ({takes}) {gives})")
        return self._names[key]

    def _binding(self, variables: Iterable[Term]) -> str:
        return " ".join(f"({self._text(x)} {self._sort(x.sort)})" for x in variables)

    def _text(self, term: Term) -> str:
        if term not in self._texts:
            text = self._written(term)
            if len(text) > _LONGEST:
                free = [x for x in subterms([term]) if isinstance(x.head, Variable)]
                name = self._name(("definition", term), "t")
                signature = f"({self._binding(free)}) {self._sort(term.sort)}"
                self._lines.append(f"(define-fun {name} {signature} {text})")
                text = _applied(name, [self._text(x) for x in free])
            self._texts[term] = text
        return self._texts[term]

    def _written(self, term: Term) -> str:
        head = term.head
        self._sort(term.sort)
        if isinstance(head, Binder) and head.kind is Kind.EXISTS:
            return self._quantifier(head, term.args)
        args = [self._text(arg) for arg in term.args]
        match head:
            case Fraction():
                size = f"{abs(head.numerator)}.0"
                size = size if head.denominator == 1 else f"(/ {size} {head.denominator}.0)"
                return size if head >= 0 else f"(- {size})"
            case Variable():
                return self._name(term, head.name)
            case Op.AND | Op.OR | Op.ADD:
                return _joined(head.value, args)
            case Op.MEMBER | Op.POSITION:
                return _applied(self._function(term, head.value), args)
            case Op():
                return _FORMS[head].format(*args)
            case Symbol() | Binder():
                return _applied(self._function(term, head.name), args)
            case Tag() | Field():
                return _applied(self._names[head], args)
            case HasTag(tag):
                return f"((_ is {self._names[tag]}) {args[0]})"
        raise TypeError(f"{term!r} has no meaning")

    def _quantifier(self, head: Binder, args: tuple[Term, ...]) -> str:
        cases = []
        for variables, condition in _cases(head.scope, args):
            body = self._text(condition)
            if body != "false":
                cases.append(f"(exists ({self._binding(variables)}) {body})" if variables else body)
        return _joined("or", cases)


@lru_cache(maxsize=4096)
def _cases(scope: Scope, args: tuple[Term, ...]) -> list[tuple[list[Term], Term]]:
    """A quantifier's variables and body for each combination of tags. Most questions repeat it."""
    cases = []
    for fields, values in by_tag([x.sort for x in scope.bound]):
        variables, guard, _ = one_point(fields, *scope.at(args, values))
        cases.append((variables, all_of([*map(member, variables), guard])))
    return cases


def _applied(function: str, args: Sequence[str]) -> str:
    return f"({function} {' '.join(args)})" if args else function


def _joined(operator: str, args: Sequence[str]) -> str:
    if not args:
        return "true" if operator == "and" else "false"
    return args[0] if len(args) == 1 else _applied(operator, args)


def question(formulas: Iterable[Term], fixed: Sequence[Term]) -> str:
    """The script that asks whether the formulas can all be true, for some `fixed` values."""
    return _Script(fixed).asserting(formulas)
