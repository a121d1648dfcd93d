"""A report as HTML: one self-contained page, or a fragment for a notebook."""

from __future__ import annotations

import base64
import html
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from certify.report import css
from certify.report.blocks import Block, Table
from certify.text import printable


@dataclass(frozen=True)
class Heading:
    """A section (level 2), which the page's contents list, or a subsection (level 3)."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class Code:
    """A command or a file, set in a fixed width."""

    text: str


@dataclass(frozen=True)
class Figure:
    """An SVG document, such as `picture.svg`, with a caption."""

    svg: str
    caption: str = ""
    small_print: bool = False
    """Its labels are small, so a phone scrolls it and does not shrink it."""


@dataclass(frozen=True)
class Folded:
    """A sentence that opens, on a click, to show some parts. With none it is an item of a list."""

    summary: str
    parts: Sequence[Part]


Part: TypeAlias = Block | Heading | Code | Figure | Folded

_VERDICTS = {
    **dict.fromkeys(("holds", "proved", "optimal", "accepted"), "good"),
    **dict.fromkeys(("refuted", "rejected", "infeasible"), "bad"),
    **dict.fromkeys(("undecided", "unknown"), "open"),
    "checked": "checked",
    "assumed": "assumed",
}
_NUMBER = re.compile(r"[-−]?\d[\d,./]*%?|")
_SVG_WIDTH = re.compile(r'<svg[^>]*?\swidth="(\d+)')
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def page(title: str, parts: Iterable[Part]) -> str:
    """A page that needs no other file, runs no script and fits a phone."""
    listed = list(parts)
    links = [
        f'<a href="#part-{position}">{_text(part.text)}</a>'
        for position, part in enumerate(listed)
        if isinstance(part, Heading) and part.level == 2
    ]
    contents = f"<nav>{' '.join(links)}</nav>\n" if len(links) > 2 else ""
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"<title>{_text(title)}</title>\n<style>{css.PAGE}{css.CONTENT}</style>\n"
        f'</head>\n<body>\n<main class="gapcheck">\n<h1>{_text(title)}</h1>\n'
        f"{contents}{_body(listed)}\n</main>\n</body>\n</html>\n"
    )


def fragment(parts: Iterable[Part]) -> str:
    """What a result's `_repr_html_` returns. The class names keep MathJax off a `$` in a name."""
    return (
        f'<div class="gapcheck tex2jax_ignore mathjax_ignore"><style>{css.CONTENT}</style>'
        f"{_body(parts)}</div>"
    )


def _text(text: str) -> str:
    return html.escape(printable(text))


def _body(parts: Iterable[Part]) -> str:
    listed = list(parts)
    headings = {part.text: i for i, part in enumerate(listed) if isinstance(part, Heading)}
    return "\n".join(_part(part, position, headings) for position, part in enumerate(listed))


def _part(part: Part, position: int, headings: Mapping[str, int]) -> str:
    match part:
        case Heading(text, level):
            tag = "h2" if level == 2 else "h3"
            return f'<{tag} id="part-{position}">{_text(text)}</{tag}>'
        case Code(text):
            return f"<pre>{_text(text)}</pre>"
        case Figure():
            return _figure(part)
        case Table():
            return _table(part, headings)
        case Folded(summary, []):
            return f"<ul><li>{_text(summary)}</li></ul>"
        case Folded(summary, inside):
            return f"<details><summary>{_text(summary)}</summary>{_body(inside)}</details>"
    # A paragraph that was indented for a terminal is a listing.
    tag = "pre" if part.startswith(" ") or "\n " in part else "p"
    return f"<{tag}>{_text(part)}</{tag}>"


def _figure(figure: Figure) -> str:
    # As an image an SVG can run no script, and its ids cannot clash with another's.
    data = base64.b64encode(figure.svg.encode()).decode()
    width = _SVG_WIDTH.search(figure.svg)
    wide = ' class="wide"' if figure.small_print or (width and int(width[1]) > 720) else ""
    caption = _text(figure.caption)
    image = f'<img{wide} alt="{caption or "Figure"}" src="data:image/svg+xml;base64,{data}">'
    below = f"<figcaption>{caption}</figcaption>" if caption else ""
    return f'<figure><div class="scroll">{image}</div>{below}</figure>'


def _table(table: Table, headings: Mapping[str, int]) -> str:
    kinds = [_kind([row[i] for row in table.rows]) for i in range(len(table.headers))]
    columns = list(zip(map(_text, table.headers), kinds, strict=True))
    head = "".join(f'<th class="{kind}">{header}</th>' for header, kind in columns)
    rows = (
        "".join(
            f'<td class="{kind}" data-label="{header}">{_cell(cell, headings)}</td>'
            for (header, kind), cell in zip(columns, row, strict=True)
        )
        for row in table.rows
    )
    caption = f"<caption>{_text(table.title)}</caption>" if table.title else ""
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    # On a phone, each row of a table with sentences in it becomes a card.
    prose = ' class="prose"' if "long" in kinds else ""
    return (
        f'<div class="scroll"><table{prose}>{caption}<thead><tr>{head}</tr></thead>\n'
        f"<tbody>{body}</tbody></table></div>"
    )


def _kind(cells: Sequence[str]) -> str:
    if any(len(cell) > 32 for cell in cells):
        return "long"
    return "short number" if all(map(_NUMBER.fullmatch, cells)) else "short"


def _cell(cell: str, headings: Mapping[str, int]) -> str:
    if cell in headings:
        return f'<a href="#part-{headings[cell]}">{_text(cell)}</a>'
    if cell in _VERDICTS:
        return f'<span class="verdict {_VERDICTS[cell]}">{cell}</span>'
    return _text(cell)
