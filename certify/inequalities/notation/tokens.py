"""Cutting a formula into tokens, with one spelling for what plain text and LaTeX write apart."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from certify.inequalities.notation.alignment import BRACED, unaligned
from certify.inequalities.notation.functions import CONSTANTS, FUNCTIONS
from certify.inequalities.notation.greek import (
    PLAIN_LETTERS,
    SECOND_SHAPES,
    spelled_out,
    variants_used,
)
from certify.inequalities.symbolic.printing import GREEK
from reductions.errors import InputError, shown

MAX_LENGTH = 2000

_GREEK_COMMANDS = "|".join(
    word
    for name in GREEK.values()
    if name != "o"
    for word in (name, name.capitalize(), "var" + name)
)
_GREEK_LETTERS = "α-ωΑ-Ω" + "".join(SECOND_SHAPES)
_COMMAND = rf"\\(?:{_GREEK_COMMANDS}|ell)(?![A-Za-z])"
_STAR, _PRIME = r"(?:\*|\\ast|\\star)", r"\\prime"
_TOKEN = re.compile(
    rf"""
    (?P<space>[$~]|\\[,;:!\ \[\]()]
        |\\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle|limits)(?![A-Za-z]))
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    |\\(?:mathrm|mathit|text|textrm|operatorname|mbox|(?:mathsf|mathtt|textsf|textsc)(?=\{{\w\w))
        \{{(?P<words>[^{{}}]*)\}}
    |(?P<name>
        (?:\\(?:wide)?(?P<accent>hat|bar|tilde|overline)(?![A-Za-z])\s*(?P<brace>\{{\s*)?)?
        (?P<base>{_COMMAND}|[A-Za-zℓ{_GREEK_LETTERS}](?(accent)|[A-Za-z0-9α-ω]*))
        (?(brace)\s*\}})
        (?P<index>_{BRACED}|_\\[A-Za-z]+|_[A-Za-z0-9_{_GREEK_LETTERS}]*|[₀-₉]+)?
        (?P<star>\^{_STAR}|\^\{{{_STAR}\}})?
        (?P<primes>(?:['′]|\^{_PRIME}|\^\{{{_PRIME}\}})*))
    |(?P<sign>\\mathbb\s*(?:\{{[A-Z]\}}|[A-Z])|\\[A-Za-z]+|\\[{{}}\\]|\*\*|[<>=!:]=|\.\.\.)
    |(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)
    |(?P<other>\S)
    """,
    re.VERBOSE,
)
_SPELLED = {
    "^": "**",
    "=": r"== := ≔ \coloneqq",
    "<": r"\lt",
    ">": r"\gt",
    "<=": r"≤ ⩽ \le \leq \leqq \leqslant",
    ">=": r"≥ ⩾ \ge \geq \geqq \geqslant",
    "!=": r"≠ \ne \neq",
    "-": "− –",
    "*": r"× · ⋅ ∗ \cdot \times",
    "/": r"∕ ÷ \div",
    "|": r"∣ \lvert \rvert \vert",
    "{": r"\{",
    "}": r"\}",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "ℤ": r"\mathbb{Z} \mathbbZ \Z",
    "ℝ": r"\mathbb{R} \mathbbR \R",
    "ℕ": r"\mathbb{N} \mathbbN \N",
    "in": r"∈ \in",
    "and": r"∧ \land \wedge",
    "...": r"… \dots \ldots \cdots \dotsc",
    r"\forall": "∀",
    "integer": "integers",
    "inf": r"oo ∞ infinity \infty",
    "pi": "π",
    r"\frac": r"\dfrac \tfrac \nicefrac",
    r"\binom": r"\dbinom \tbinom",
    r"\sum": "∑",
    r"\int": "∫",
    r"\quad": r"\qquad",
}
_SPELLINGS = {other: word for word, others in _SPELLED.items() for other in others.split()}
# The grammar would read each of these, but perhaps not as its writer does.
_MISLEADING = {
    r"\\[dt]?frac\s*\{d[a-z]?\}\s*\{d\s?[a-z]\}": "derivatives are not known; work this one out",
    rf"(\bH(_\w|_{BRACED})?|\\log|\\ln|\\lg)\^\{{\(\w\)\}}": (
        "^{(k)} has two readings here; write it out, or drop the round brackets for a power"
    ),
    r"\\sqrt\s*\d\d|\\int\S*\^\d\d+[A-Za-z(]": (
        "LaTeX takes one digit here; put curly brackets around the number that is meant"
    ),
    r"\\(a|arc)?(sin|cos|tan|cot|sec|csc)h?\s*[-+]": "put brackets around the argument",
    r"\\varpi(?![A-Za-z])|ϖ": r"\varpi would be read as the number pi; use another letter",
    r"[\w)]!=.*!(?!=)": "n!= has two readings beside a factorial; write n! = or n !=",
    r"\binteger\s+\w+(\s*,\s*\w+)+(\s*[<>=!≤≥∈\\]|\s+in\b)": (
        "integer n, x > 0 has two readings; write n integer or n, x integer, and then the ranges"
    ),
}
_KEYWORDS = ("and", "in", "integer", "for", "where", "if")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "-01234567890123456789")


@dataclass(frozen=True)
class Token:
    """A `differential` is the dx of an integral, and its text is x."""

    kind: Literal["number", "name", "sign", "differential", "end"]
    text: str
    column: int


@dataclass(frozen=True)
class Names:
    """The variables that a statement and its conditions use, which settle how LaTeX is read.

    In LaTeX, xy is a product and x(1 - x) is no call, provided that x and y stand `alone`
    somewhere. A name that plain text writes `whole` is never taken apart. `spellings` has
    the first spelling of each name, by its `spelled_out` form given `variants`.
    """

    alone: frozenset[str] = frozenset()
    whole: frozenset[str] = frozenset()
    variants: frozenset[str] = frozenset()
    spellings: Mapping[str, str] = field(default_factory=dict)

    def spelling(self, name: str) -> str:
        """The one name that stands for all spellings of this one."""
        return self.spellings.get(spelled_out(name, self.variants), name)


def is_latex(source: str) -> bool:
    return any(mark in source for mark in ("\\", "$", "^{", "_{", "∑", "∫"))


def names_used(sources: Sequence[tuple[str, str]], symbols: Sequence[str] = ()) -> Names:
    """The names in some texts, each given with its place for errors, beside sympy's `symbols`."""
    scanned = [(source, tokens(source, place, Names())) for source, place in sources]
    variants = variants_used([(unaligned(source), place) for source, place in sources])
    spellings: dict[str, str] = {}
    for name in symbols:
        if (first := spellings.setdefault(spelled_out(name, variants), name)) != name:
            raise InputError(f"{first} and {name} would be two variables; use one spelling")
    alone, whole = set(CONSTANTS), set()
    for source, found in scanned:
        for token, following in pairwise(found):
            if token.kind == "name" and not _is_call(token.text, following):
                first = spellings.setdefault(spelled_out(token.text, variants), token.text)
                if following.text != "(":
                    alone.add(first)
                    whole |= set() if is_latex(source) else {token.text}
    return Names(frozenset(alone), frozenset(whole), variants, spellings)


def _is_call(name: str, following: Token) -> bool:
    return name in FUNCTIONS and following.text in ("(", "{", "[")


def tokens(source: str, place: str, names: Names) -> list[Token]:
    """The tokens of `source`, and one for its end."""
    if not isinstance(source, str):
        raise InputError(f"{place}: expected text, found {shown(source)}")
    if len(source) > MAX_LENGTH:
        raise InputError(f"{place}: longer than {MAX_LENGTH} characters; split it up")
    # "k is an integer" is "k integer". Spaces keep the columns.
    source = re.sub(r"\b(is an?|are)(?= integers?\b)", lambda match: " " * len(match[0]), source)
    scanner = _Scanner(place, names, is_latex(source))
    source = unaligned(source).translate(PLAIN_LETTERS)
    for pattern, advice in _MISLEADING.items():
        if misleading := re.search(pattern, source):
            raise scanner.fault(misleading.start() + 1, advice)
    found = list(scanner.scan(source, 0))
    if any(token.text == r"\int" for token in found):
        found = _with_differentials(found)
    end = Token("end", "", len(source) + 1)
    return [*(_respelled(*pair, names) for pair in pairwise([*found, end])), end]


def _respelled(token: Token, following: Token, names: Names) -> Token:
    """The token in its name's one spelling. That never makes or unmakes a call of zeta."""
    if token.kind not in ("name", "differential"):
        return token
    name = names.spelling(token.text)
    changes_call = _is_call(name, following) != _is_call(token.text, following)
    return token if changes_call else replace(token, text=name)


def _with_differentials(found: list[Token]) -> list[Token]:
    merged: list[Token] = []
    for token in found:
        if token.kind == "name" and merged and (merged[-1].kind, merged[-1].text) == ("name", "d"):
            merged[-1] = Token("differential", token.text, merged[-1].column)
        elif token.kind == "name" and re.fullmatch("d.", token.text):
            merged.append(Token("differential", token.text[1], token.column))
        else:
            merged.append(token)
    return merged


@dataclass(frozen=True)
class _Scanner:
    place: str
    names: Names
    latex: bool

    def scan(self, source: str, offset: int) -> Iterator[Token]:
        for match in _TOKEN.finditer(source):
            column = offset + match.start() + 1
            if match["name"]:
                yield from self.name(match, offset)
            elif match["number"]:
                yield Token("number", match[0], column)
            elif match["words"] is not None:
                plain = replace(self, latex=False)
                yield from plain.scan(match["words"], offset + match.start("words"))
            elif match["raised"]:
                if source[match.end() :].lstrip().startswith(("^", "**")):
                    raise self.fault(column, "put brackets in a power's power")
                yield Token("sign", "^", column)
                yield Token("number", match[0].translate(_LOWERED), column)
            elif not match["space"]:
                word = "".join(match[0].split())
                word = _SPELLINGS.get(word, word)
                if word == "inf" or (word[1:] in FUNCTIONS and word not in (r"\sqrt", r"\binom")):
                    yield Token("name", word.removeprefix("\\"), column)
                else:
                    yield Token("sign", word, column)

    def fault(self, column: int, message: str) -> InputError:
        return InputError(f"{self.place}, column {column}: {message}")

    def name(self, match: re.Match[str], offset: int) -> Iterator[Token]:
        column = offset + match.start() + 1
        base, index = _letter(match["base"]), match["index"] or ""
        if match["accent"]:
            base += f"_{match['accent']}"
        subscript = re.sub(r"\\(?:mathrm|mathit|text)|[\\{}\s]", "", index.removeprefix("_"))
        subscript = subscript.translate(_LOWERED).replace(",", "_")
        is_word = bool(re.fullmatch(r"\w*", subscript))
        is_number = subscript.isdigit() or bool(re.match(r"_\{\s*\d", index))  # or a multiple
        is_argument = not is_word or is_number or self.names.spelling(subscript) in self.names.alone
        if (base == "H" and self.latex and is_argument) or (base == "log" and subscript.isdigit()):
            # H_{n+1} is H(n + 1); log_2 gets the same tokens as LaTeX's \log_2.
            yield Token("name", base, column)
            yield from [Token("sign", "_", column)] if base == "log" else ()
            yield Token("sign", "(", column)
            inside = index[1:] if index[0] == "_" else subscript
            yield from self.scan(inside, offset + match.start("index") + 1)
            yield Token("sign", ")", column)
            return
        if not is_word:
            raise self.fault(column, f"the subscript of {base} may hold only letters and digits")
        primes = len(re.findall("['′]|prime", match["primes"]))
        word = base + f"_{subscript}" * bool(index) + "_star" * bool(match["star"]) + "'" * primes
        if word in _KEYWORDS:
            yield Token("sign", word, column)
        else:
            parts = [word] if match[0].startswith("\\") else self.factors(word)
            yield from (Token("name", part, column) for part in parts)

    def factors(self, word: str) -> list[str]:
        """The letters of a word such as xy, if it is a product."""
        letters = re.findall(r"[^\W\d_](?:_\w+)?'*", word)
        is_name = word in self.names.whole or word in FUNCTIONS or word in (*CONSTANTS, "inf")
        if not self.latex or is_name or word in GREEK.values() or "".join(letters) != word:
            return [word]
        letters = [_letter(letter) for letter in letters]
        return letters if self.names.alone.issuperset(map(self.names.spelling, letters)) else [word]


def _letter(base: str) -> str:
    """The name of a letter or a word, without LaTeX's backslash."""
    if base.startswith("\\"):
        return base[1:].removeprefix("var")
    return SECOND_SHAPES.get(base) or _SPELLINGS.get(base, base)
