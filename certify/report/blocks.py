"""A report as paragraphs and tables of plain text, before it is set for a terminal or a page."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeAlias


@dataclass(frozen=True)
class Table:
    """Rows of text under headers."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    title: str = ""

    def records(self) -> list[dict[str, str]]:
        """The rows as JSON objects, keyed by the headers in lower case."""
        keys = [header.lower() for header in self.headers]
        return [dict(zip(keys, row, strict=True)) for row in self.rows]

    def to_csv(self) -> str:
        """The table as CSV, with no cell that a spreadsheet would run as a formula."""
        out = io.StringIO()
        csv.writer(out, lineterminator="\n").writerows(
            [_no_formula(printable(cell)) for cell in row] for row in (self.headers, *self.rows)
        )
        return out.getvalue()


Block: TypeAlias = str | Table


def _no_formula(cell: str) -> str:
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a name cannot drive a terminal."""
    return "".join(
        char if char.isprintable() or char == "\n" else ascii(char)[1:-1] for char in text
    )


def exact(value: Fraction | None) -> str:
    """An exact number, with its decimal value beside it when it is not whole."""
    if value is None:
        return "none"
    if value.denominator == 1:
        return str(value)
    decimal = Context(prec=10).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{value} {'=' if decimal == value else '≈'} {decimal}"


def count(amount: int, noun: str) -> str:
    """An amount with its noun: 1 instance, or 2,000 instances."""
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"
