r"""The grammar of one formula.

sum     = product {("+" | "-") product}
product = signed {["*" | "/"] signed}         the sign is left out only where that has one reading
signed  = {"+" | "-"} atom ["!"] ["^" signed]
atom    = number | name | function arguments | "(" sum ")" | "|" sum "|" | \frac, \sum and the like
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from certify.inequalities.budget import TooHardError
from certify.inequalities.notation.functions import (
    CONSTANTS,
    FUNCTIONS,
    RESERVED,
    logarithm,
    root,
    unknown_function,
)
from certify.inequalities.notation.tokens import Names, Token, is_latex, tokens
from certify.inequalities.symbolic.expressions import (
    BINDERS,
    INFINITY,
    Expr,
    add,
    binder,
    computes_with_infinity,
    factorial,
    mul,
    num,
    sqrt,
    var,
)
from reductions.errors import InputError, shown
from reductions.exact_numbers import number

MAX_NESTING = 40

_HINTS = {
    **dict.fromkeys(("for", "where", "if", r"\forall"), "give the conditions with --where"),
    "...": "write sum(term, i, first, last)",
    **dict.fromkeys((r"\approx", "≈"), "say how near, as in |x - 1.58| <= 0.01"),
    "&": "a line may have one & at a comparison; join comparisons with 'and', and give conditions "
    "with --where",
    "\\\\": "a command takes one backslash, and a line break that could either go on with a "
    "formula or begin a new one must be dropped or replaced by 'and'",
    "integer": "write k integer, as a condition of its own, with --where",
}
# Nobody writes 1e for e, but 2e-1 is as likely to hold Euler's number as to be 0.2.
_EULER_OR_TEN = re.compile(r"(?!1e)([0-9.]+)e([+-])([0-9])")
_CLOSERS = {"(": ")}", "{": "})", "[": "]", "|": "|", "⌊": "⌋", "⌈": "⌉"}
_ENCLOSED = {"|": "abs", "⌊": "floor", "⌈": "ceil"}
_COMMANDS = (r"\frac", r"\binom", r"\sqrt", "√", r"\sum", r"\int")


class Parser:
    """Reads expressions from one text. Each method reads the part of the grammar that it names."""

    def __init__(self, source: str, place: str, names: Names) -> None:
        self.tokens = tokens(source, place, names)
        self.place, self.names, self.latex = place, names, is_latex(source)
        self.position = self.depth = 0
        self.brackets: list[str] = []  # those that are open
        self.may_be_infinite = False
        self.ended_in_power = False

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def at(self, *signs: str) -> bool:
        return self.next.kind == "sign" and self.next.text in signs

    def take(self, *signs: str) -> str | None:
        """Move past the next token, if it is one of these signs."""
        if not self.at(*signs):
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def require(self, signs: str, what: str = "") -> str:
        """As `take`, for signs of one character, of which one must come next."""
        if not (taken := self.take(*signs)):
            raise self.expected(what or repr(signs[0]))
        return taken

    def fault(self, message: object, token: Token | None = None) -> InputError:
        return InputError(f"{self.place}, column {(token or self.next).column}: {message}")

    def expected(self, what: str) -> InputError:
        word = self.next.text
        if word.startswith("\\") and word not in (*_HINTS, *_COMMANDS):
            return self.fault(f"the LaTeX command {word[:40]} is not known here")
        found = "the end" if self.next.kind == "end" else shown(word)
        hint = f"; {_HINTS[word]}" if word in _HINTS else ""
        return self.fault(f"expected {what}, found {found}{hint}")

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.expected("an operator or the end")

    def sum(self) -> Expr:
        try:
            terms = [self.product()]
            while sign := self.take("+", "-"):
                terms.append(self.product() if sign == "+" else -self.product())
            return add(*terms)
        except TooHardError as error:
            raise self.fault(f"{error}; use smaller numbers") from None

    def end(self, read: Callable[[], Expr]) -> Expr:
        """The end of a range, which may be inf or -inf."""
        start, before, self.may_be_infinite = self.next, self.may_be_infinite, True
        end = read()
        self.may_be_infinite = before
        if not end.is_infinite and computes_with_infinity(end):
            raise self.fault("inf is not a real number; it can only be the end of a range", start)
        return end

    def product(self) -> Expr:
        factors, sign = [self.signed()], "*"
        while True:
            if self.at_factor():
                if not self.may_juxtapose():
                    raise self.expected("an operator such as *")
                if sign == "/":
                    raise self.fault(
                        "a product after / has two readings; use brackets or an operator such as "
                        "*, as in 1/(2x) or 1/2*x"
                    )
            elif taken := self.take("*", "/"):
                sign = taken
            else:
                return mul(*factors)
            factors.append(self.signed() if sign == "*" else self.signed() ** -1)

    def at_factor(self) -> bool:
        """Whether the next token begins an operand."""
        if self.at("|"):
            return self.brackets[-1:] != ["|"]
        return self.next.kind in ("number", "name") or self.at(*_CLOSERS, *_COMMANDS)

    def may_juxtapose(self) -> bool:
        """Whether a product may leave out its sign here. In plain text e^2x has two readings."""
        last = self.tokens[self.position - 1]
        if self.latex:
            return self.next.kind != "number" or last.kind == "sign"
        closed = last.kind == "number" or last.text in ")}]|!"
        plain = closed or self.at("√") or (self.next.text in FUNCTIONS and last.kind == "name")
        return plain and not self.ended_in_power and self.next.kind != "number"

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.fault(f"nested more than {MAX_NESTING} deep; simplify it")
        yield
        self.depth -= 1

    def signed(self) -> Expr:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        with self.nested():
            result = self.atom()
            if self.take("!"):
                if self.at("!"):
                    raise self.fault("n!! has two readings; for one of them, write (n!)!")
                result = factorial(result)
            raised = bool(self.take("^"))
            if raised:
                result **= self.signed()
        self.ended_in_power = raised
        return -result if negative else result

    def atom(self) -> Expr:
        token = self.next
        if opener := self.take(*_CLOSERS):
            self.brackets.append(opener)
            inside = self.sum()
            if self.take(r"\choose"):
                inside = Expr("binomial", inside, self.sum())
            elif opener == "{" and self.take(r"\over"):
                inside /= self.sum()
            self.brackets.pop()
            closers = _CLOSERS[opener]
            self.require(closers, f"'{closers[0]}' for the '{opener}' in column {token.column}")
            return Expr(_ENCLOSED[opener], inside) if opener in _ENCLOSED else inside
        if self.take(*_COMMANDS):
            return self.command(token)
        if token.kind not in ("number", "name"):
            raise self.expected("a number, a name or '('")
        self.position += 1
        if token.kind == "name":
            return self.named(token)
        if parts := _EULER_OR_TEN.fullmatch(token.text):
            readings = "{0}*e {1} {2} or {0}E{1}{2}".format(*parts.groups())
            raise self.fault(f"{token.text} has two readings; write {readings}", token)
        return num(number(token.text, f"{self.place}, column {token.column}"))

    def named(self, token: Token) -> Expr:
        """A call, a constant or a variable."""
        name = token.text
        is_factor = self.latex and name in self.names.alone and name not in FUNCTIONS
        if name in BINDERS and self.take("("):
            return self.sum_or_integral(name)
        if name in FUNCTIONS and self.is_applied(name):
            return self.call(token)
        if self.at("(", "{") and not is_factor:
            raise self.fault(unknown_function(name), token)
        if name in RESERVED:
            raise self.fault(f"{name} is a function; write {name}(...)", token)
        if name == "E":
            raise self.fault("write e for Euler's number, or give the variable another name", token)
        if name == "nan" or (name == "inf" and not self.may_be_infinite):
            raise self.fault(f"{name} is not a real number", token)
        return INFINITY if name == "inf" else CONSTANTS.get(name) or var(name)

    def is_applied(self, function: str) -> bool:
        if self.at("(", "{", "[", "_"):
            return True
        if function in ("H", "W", "zeta"):
            return False
        if not self.at("^"):
            return self.at_factor()
        # sin^2 x, unless sin is a variable that is squared.
        start, self.position = self.position, self.position + 1
        self.signed_argument()
        applied, self.position = self.at_factor(), start
        return applied

    def call(self, name: Token) -> Expr:
        function = FUNCTIONS[name.text]
        base = self.argument() if name.text == "log" and self.take("_") else None
        power = self.signed_argument() if self.take("^") else num(1)
        if not power.is_integer or power.value < 1:
            raise self.fault(f"a power of {name.text} has two readings; write it out", name)
        if opener := self.take("(", "{", "["):
            self.brackets.append(opener)
            args = [self.sum()]
            while self.take(","):
                args.append(self.sum())
            self.brackets.pop()
            self.require(_CLOSERS[opener], f"')' to close {name.text}(")
        else:
            args = [self.unbracketed(name)]
        least, most = (1, 1) if base else (function.least, function.most)
        if not least <= len(args) <= most:
            wanted = f"{least} or {most}" if least < most else str(least)
            plural = "s" if most > 1 else ""
            raise self.fault(f"{name.text} takes {wanted} argument{plural}, not {len(args)}", name)
        try:
            return (logarithm(args[0], base) if base else function.build(*args)) ** power
        except InputError as error:
            raise self.fault(error, name) from None

    def unbracketed(self, function: Token) -> Expr:
        """The x of ln x. What follows it must not be open to reading as part of it."""
        argument = self.signed()
        halved = self.at("/") and self.tokens[self.position + 1].kind == "number"
        continued = self.at_factor() and self.next.text not in FUNCTIONS
        if continued or (halved and function.text != "√"):
            message = f"it is not clear where the argument of {function.text} ends; use brackets"
            raise self.fault(message, function)
        return argument

    def argument(self) -> Expr:
        r"""A LaTeX argument: a group, or one character, as in \frac12."""
        token = self.next
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():
            self.tokens[self.position] = replace(token, text=token.text[1:])
            return num(int(token.text[0]))
        return self.signed_argument()

    def signed_argument(self) -> Expr:
        """A group, or one number or letter, even if a bracket follows it."""
        negative, token = self.take("-"), self.next
        if token.text == "inf" and self.may_be_infinite:
            self.position += 1
            value = INFINITY
        elif token.kind == "name" and token.text not in (*RESERVED, "inf"):
            self.position += 1
            value = CONSTANTS.get(token.text) or var(token.text)
        else:
            with self.nested():
                value = self.atom()
        return -value if negative else value

    def command(self, token: Token) -> Expr:
        match token.text:
            case r"\frac":
                return self.argument() / self.argument()
            case r"\binom":
                return Expr("binomial", self.argument(), self.argument())
            case "√":
                return sqrt(self.atom() if self.at("(", "{") else self.unbracketed(token))
            case r"\sqrt" if self.at("["):
                degree, radicand = self.atom(), self.argument()
                try:
                    return root(radicand, degree)
                except InputError as error:
                    raise self.fault(error, token) from None
            case r"\sqrt":
                return sqrt(self.argument())
            case r"\sum":
                return self.latex_sum()
        return self.latex_integral()

    def variable(self) -> str:
        token = self.next
        if token.kind != "name" or token.text in (*CONSTANTS, *RESERVED, "inf"):
            raise self.expected("the name of a variable")
        self.position += 1
        return token.text

    def bound(self, op: str, body: Expr, name: str, low: Expr, high: Expr) -> Expr:
        """A sum or an integral. In one over i, x_i or a_{ij} would pass for a single number."""
        indexed = rf"(?!H_).*_\d*([a-z]?{name}|{name}[a-z])(_.*|'*)"
        for other in sorted(body.variables):
            if re.fullmatch(indexed, other.partition("#")[0]):
                fault = f"{other} would be one variable, the same for every {name}"
                raise InputError(f"{self.place}: {fault}; write the terms out, or rename it")
        return binder(op, body, name, low, high)

    def sum_or_integral(self, op: str) -> Expr:
        usage = f"',' as in {op}(term, i, first, last)"
        self.brackets.append("(")
        body = self.sum()
        self.require(",", usage)
        name, ends = self.variable(), []
        for _ in range(2):
            self.require(",", usage)
            ends.append(self.end(self.sum))
        self.brackets.pop()
        self.require(")", f"')' to close {op}(")
        return self.bound(op, body, name, *ends)

    def latex_sum(self) -> Expr:
        r"""\sum_{i=1}^n or \sum_{i \ge 1}. Its term is the product that follows."""
        usage = r"a range, as in \sum_{i=1}^{n}"
        self.require("_", usage)
        self.require("{", usage)
        name, sign = self.variable(), self.take("=", ">=")
        if sign is None:
            raise self.expected(usage)
        first, last = self.end(self.sum), INFINITY
        self.require("}")
        if sign == "=":
            self.require("^", usage)
            last = self.end(self.signed_argument)
        return self.bound("sum", self.product(), name, first, last)

    def latex_integral(self) -> Expr:
        ends = []
        for sign in "_^":
            self.require(sign, r"a range, as in \int_0^1")
            ends.append(self.end(self.signed_argument))
        body, differential = self.sum(), self.next
        if differential.kind != "differential":
            raise self.expected("a differential such as dx")
        self.position += 1
        return self.bound("integral", body, differential.text, *ends)
