"""A statement and its conditions, read from text or from sympy.

conditions = condition {("," | "and") condition}
condition  = sum comparison sum {comparison sum}  |  sum "in" set  |  name "integer"
Several names may share what follows them, as in a, b >= 0.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from certify.inequalities.domains import is_whole
from certify.inequalities.notation.functions import CONSTANTS, RESERVED, TRIGONOMETRIC
from certify.inequalities.notation.number_sets import NotNegative, with_zero_settled
from certify.inequalities.notation.parser import Parser
from certify.inequalities.notation.tokens import Names, Token, names_used
from certify.inequalities.symbolic.expressions import BINDERS, INFINITY, ONE, ZERO, Expr, nodes, var
from certify.inequalities.symbolic.identities import unfolded
from certify.inequalities.symbolic.relations import (
    SIGNS,
    Condition,
    Integer,
    Relation,
    names_in,
    sides,
)
from reductions.errors import InputError, shown

if TYPE_CHECKING:
    from sympy import Basic

Source: TypeAlias = "str | Basic"

MAX_VARIABLES = 8


@dataclass(frozen=True)
class Statement:
    """Relations that are claimed wherever the conditions hold."""

    relations: Sequence[Relation]
    where: Sequence[Condition]


def read_statement(statement: Source, where: Source | Iterable[Source]) -> Statement:
    """What `prove` was given."""
    where = _listed(where)
    names = _names([(statement, "statement"), *_placed(where)])
    relations, assumed, unsure = _conditions(statement, "statement", names, as_where=False)
    claimed = [relation for relation in relations if isinstance(relation, Relation)]
    if len(claimed) < len(relations) or unsure or not claimed:
        raise InputError("statement: expected comparisons; give the other conditions with --where")
    return Statement(claimed, _checked(sides(claimed), parse_where(where, names, assumed)))


def read_expressions(
    sources: Sequence[str], option: str, where: Source | Iterable[Source]
) -> tuple[list[Expr], list[Condition]]:
    """What `optimize` was given. Errors name `option` as the place of the expressions."""
    where = _listed(where)
    placed = [(source, f"{option} {shown(source)}") for source in sources]
    names = _names([*placed, *_placed(where)])
    expressions = [parse_expression(source, place, names) for source, place in placed]
    return expressions, _checked(expressions, parse_where(where, names))


def parse_expression(source: str, place: str, names: Names | None = None) -> Expr:
    """One formula, ready for the prover."""
    parser = Parser(source, place, names or names_used([(source, place)]))
    expression = parser.sum()
    parser.finish()
    return unfolded(expression)


def parse_where(
    where: Source | Iterable[Source], names: Names | None = None, known: Sequence[Condition] = ()
) -> list[Condition]:
    """The conditions in one text or sympy relation, or in several, after those already `known`."""
    sources = _placed(where)
    found, unsure = list(known), []
    for source, place in sources:
        stated, assumed, own = _conditions(source, place, names or _names(sources), as_where=True)
        found += [*assumed, *stated]
        unsure += own
    return with_zero_settled(found, unsure)


def _listed(where: Source | Iterable[Source]) -> list[Source]:
    return list(where) if isinstance(where, Iterable) and not isinstance(where, str) else [where]


def _placed(where: Source | Iterable[Source]) -> list[tuple[Source, str]]:
    return [(source, f"--where {shown(source)}") for source in _listed(where)]


def _names(sources: Sequence[tuple[Source, str]]) -> Names:
    texts = [(source, place) for source, place in sources if isinstance(source, str)]
    symbols = {str(s) for source, _ in sources for s in getattr(source, "free_symbols", ())}
    return names_used(texts, sorted(symbols))


def _conditions(
    source: Source, place: str, names: Names, *, as_where: bool
) -> tuple[list[Condition], list[Condition], list[NotNegative]]:
    """What `source` states, what its sympy symbols assume, and what it leaves open about 0."""
    if isinstance(source, str):
        parser = _ConditionParser(source, place, names, as_where)
        return parser.conditions(), [], parser.unsure
    from certify.inequalities.notation.from_sympy import read_sympy  # sympy is slow to load

    return *read_sympy(source, place), []


class _ConditionParser(Parser):
    def __init__(self, source: str, place: str, names: Names, as_where: bool) -> None:
        super().__init__(source, place, names)
        self.as_where = as_where
        self.unsure: list[NotNegative] = []

    def conditions(self) -> list[Condition]:
        if self.as_where and not self.take(r"\forall") and self.take("for"):
            self.take_word("all", "every", "any")
        if self.at(*SIGNS):
            raise self.fault("the comparison has no left side; copy it from the line above")
        last = self.condition()
        found = [condition for group in last for condition in group]
        while joint := self.take(",", "and", r"\quad"):
            while self.take("and", r"\quad"):
                joint = "and"
            start, groups = self.next, self.condition()
            if joint == "," and self.is_one_range(last[-1], groups[-1]):
                raise self.fault(
                    "0 < x, y < 1 has two readings; write x, y in (0, 1), or join two conditions "
                    "with 'and'",
                    start,
                )
            last = groups
            found += [condition for group in groups for condition in group]
        self.finish()
        return found

    def is_one_range(self, first: list[Condition], second: list[Condition]) -> bool:
        """Whether two conditions could be one range for two variables."""
        match first, second:
            case [Relation() as a], [Relation() as b]:
                return (
                    a.sign[0] == b.sign[0] in "<>"
                    and a.right.op == b.left.op == "var"
                    and a.right != b.left
                    and not a.left.variables
                    and (self.as_where or not b.right.variables)
                )
        return False

    def side(self) -> Expr:
        return self.end(self.sum) if self.as_where else self.sum()

    def subjects(self) -> list[Expr]:
        """The left side of a condition, or the several names that share it."""
        found = []
        while self.next.kind == "name" and self.tokens[self.position + 1].text == ",":
            found.append(var(self.variable()))
            self.take(",")
        return [*found, var(self.variable()) if found else self.side()]

    def condition(self) -> list[list[Condition]]:
        """What is said of each subject."""
        integer = bool(self.take("integer"))
        start, subjects = self.next, self.subjects()
        groups: list[list[Condition]] = [[] for _ in subjects]
        if self.take("in"):
            whole, groups = self.members(subjects)
            if whole and all(subject.op == "var" for subject in subjects):
                groups = [[Integer(u.name), *g] for u, g in zip(subjects, groups, strict=True)]
            elif whole:
                raise self.fault("say which variables are integers, as in k, n integer", start)
        elif self.at(*SIGNS) or not (integer or self.at("integer")):
            links = self.links()
            groups = [_chain(subject, links) for subject in subjects]
        if self.take("integer") or integer:
            for subject, group in zip(subjects, groups, strict=True):
                names = names_in([subject, *group])
                if len(names) != 1 or subject.op not in ("var", "num"):
                    raise self.fault("say which variables are integers, as in k, n integer", start)
                group.insert(0, Integer(names[0]))
        return groups

    def take_word(self, *spellings: str) -> bool:
        found = self.next.text in spellings
        self.position += found
        return found

    def members(self, subjects: list[Expr]) -> tuple[bool, list[list[Condition]]]:
        """Whether the set that comes next holds only integers, and the bounds on each subject."""
        start = self.next
        if self.take_word("ℕ", "N", "ℤ", "Z", "ℝ", "R"):
            return start.text not in "ℝR", self.in_number_set(subjects, start)
        listed = self.at("{")
        low, above, below, high = self.listed_integers() if listed else self.interval()
        return listed, [[Relation(low, above, u), Relation(u, below, high)] for u in subjects]

    def in_number_set(self, subjects: list[Expr], letter: Token) -> list[list[Condition]]:
        """The bounds that ℕ, ℤ or ℝ gives, with the mark that may follow it, as in ℝ_{>0}."""
        natural, mark = letter.text in "ℕN", ""
        links: list[tuple[str, Expr]] = []
        if self.take("_", "^"):
            braced = self.take("{")
            if braced and (sign := self.take(*SIGNS)):
                links = [(sign, self.side())]
            elif natural and self.take_word("0"):
                links = [(">=", ZERO)]
            else:
                mark = self.require("+*" if natural else "+", "a bound, as in ℝ_{>0}")
                is_positive = natural or (braced and self.take("+"))
                links = [(">", ZERO)] if is_positive else []
            if braced:
                self.require("}")
        elif natural and self.take_word("₀"):
            links = [(">=", ZERO)]
        if self.take(r"\setminus"):
            self.require("{")
            links = [*links, ("!=", self.sum())]
            self.require("}")
        if (natural or mark) and links[:1] not in ([(">", ZERO)], [(">=", ZERO)]):
            self.unsure += [self.not_negative(subject, letter) for subject in subjects]
        return [[Relation(u, sign, bound) for sign, bound in links] for u in subjects]

    def not_negative(self, subject: Expr, letter: Token) -> NotNegative:
        if subject.op != "var":
            raise self.fault("only a variable can be said to lie in this set", letter)
        x = subject.name
        if letter.text in "ℝR":
            advice = f"ℝ with a + may hold 0 or not; add {x} >= 0 or {x} > 0"
        else:
            named = "ℕ" if letter.text in "ℕN" else "ℤ with a +"
            advice = f"{named} may start at 0 or at 1; add {x} >= 0 or {x} >= 1"
        return NotNegative(x, self.fault(advice, letter))

    def listed_integers(self) -> tuple[Expr, str, str, Expr]:
        """{0, 1, 2}, {1, ..., n} or {2, 3, ...}, as an interval."""
        start = self.next
        self.require("{")
        first = last = self.sum()
        has_dots = False
        while not has_dots and self.take(","):
            has_dots = bool(self.take("..."))
            if not has_dots and self.sum() != (last := last + ONE):
                break
        else:
            if has_dots:
                last = self.sum() if self.take(",") else INFINITY
            ends_whole = last == INFINITY or is_whole(last, last.variables, last.variables)
            if first.is_integer and ends_whole and self.take("}"):
                return first, "<=", "<" if last == INFINITY else "<=", last
        raise self.fault("expected integers in a row, as in {1, ..., n}, or an interval", start)

    def links(self) -> list[tuple[str, Expr]]:
        found = []
        while sign := self.take(*SIGNS):
            found.append((sign, self.side()))
        if not found:
            raise self.expected("a comparison such as > or <=")
        return found

    def interval(self) -> tuple[Expr, str, str, Expr]:
        opener = self.require("[(", "an interval such as [0, 1), or ℤ")
        low = self.side()
        if opener == "[" and self.at("]"):
            raise self.fault("[n] may start at 0 or at 1; write {1, ..., n} or {0, ..., n - 1}")
        self.require(",")
        high, closer = self.side(), self.require("])")
        return low, "<=" if opener == "[" else "<", "<=" if closer == "]" else "<", high


def _chain(left: Expr, links: list[tuple[str, Expr]]) -> list[Condition]:
    lefts = [left, *(right for _, right in links)]
    return [Relation(a, sign, b) for a, (sign, b) in zip(lefts, links, strict=False)]


def _checked(expressions: Sequence[Expr], where: Sequence[Condition]) -> list[Condition]:
    """The conditions, each once. Slips in names are refused."""
    used = names_in(expressions)
    # A name that is used and has a range of its own is meant, whatever it looks like.
    ranged = names_in(c for c in where if len(c.variables) == 1 and _has_bare_variable(c))
    meant = {*used} & {*ranged}
    names = sorted({*used, *names_in(where)})
    if len(names) > MAX_VARIABLES:
        raise InputError(
            f"there are {len(names)} variables, and at most {MAX_VARIABLES} are allowed"
        )
    binders = [node for f in expressions for node in nodes(f, bodies=True) if node.op in BINDERS]
    bound = {node.args[1].name.partition("#")[0]: node.op for node in binders}
    for name in (name for name in used if bound.get(name) == "sum"):
        if name not in names_in(where):
            raise InputError(
                f"{name} is the index of a sum, and also stands outside it; put the whole term in "
                "brackets, or use another name"
            )
    known = {*names, *bound}
    for name in names:
        if name not in meant:
            _require_one_name(name, known - {name})
    return list(dict.fromkeys(where))


def _has_bare_variable(condition: Condition) -> bool:
    return isinstance(condition, Integer) or "var" in (condition.left.op, condition.right.op)


def _require_one_name(name: str, others: Collection[str]) -> None:
    """Refuse a name such as xy, xe or nlogn, which was surely meant as a product or a call."""

    def any_of(words: Iterable[str]) -> str:
        longest_first = sorted(words, key=len, reverse=True)
        return f"(?>{'|'.join(map(re.escape, longest_first))})"

    factor = any_of([*others, *CONSTANTS, "π"])
    functions = [*RESERVED, *TRIGONOMETRIC, "H_"]
    part = any_of([*others, *CONSTANTS, *functions, *"πxyn0123456789"])
    call = re.fullmatch(f"({part}*?)({any_of(functions)})({part}+)", name)
    if call and name != "cost" and not re.fullmatch("H_[0-9]+", name):
        advice = f"{call[1]}{'*' * bool(call[1])}{call[2].rstrip('_')}({call[3]})"
        raise InputError(f"{name} would be a new variable; write {advice}, or give it a range")
    if re.fullmatch(f"{factor}+", name):
        product = "*".join(re.findall(factor, name))
        raise InputError(f"{name} would be a new variable; write {product} for a product")
