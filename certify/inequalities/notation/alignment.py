"""Lines pasted from LaTeX's `align` and the like, as one formula.

Marks are overwritten in place, so that an error still names the right column. A mark with two
readings is left standing, and the parser refuses it.
"""

from __future__ import annotations

import re

BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"

_COMPARISON = r"(?:[<>=≤≥⩽⩾≠]|[!:]=|\\(?:[lg]e(?:qq?|qslant)?|[lg]t|neq?|in)(?![A-Za-z]))"
_ENVIRONMENT = r"(?:align|aligned|equation|eqnarray|gather|gathered|multline|split)\*?"
_DECORATION = re.compile(
    rf"""\\(?:nonumber|notag|qedhere)(?![A-Za-z])
    |\\(?:label|tag\*?|stackrel|overset)\s*{BRACED}(?:\s*\{{\s*(?P<kept>{_COMPARISON})\s*\}})?
    |\\(?:begin|end)\{{{_ENVIRONMENT}\}}""",
    re.VERBOSE,
)
_BREAK = re.compile(r"(\\\\(?![A-Za-z])\*?(?:\[-?[0-9.]+ ?[a-z]{2}\])?)")
_SPACE = r"(?:[\s~$]|\{\}|\\[,;:!\ \[\]]|\\q?quad(?![A-Za-z]))"
# Between double quotes, a shell halves the \\ that ends a line.
_MARGINS = re.compile(rf"^(?:{_SPACE}|&)+|(?:{_SPACE}|[&;]|\.(?!\.)(?<!\.\.)|\\$)+$")
_ALIGNED = re.compile(rf"&{_SPACE}*{_COMPARISON}=?(?:{_SPACE}*&)?|{_COMPARISON}=?{_SPACE}*&")
_CLOSING_COMMA = re.compile(rf",(?=\s*(?:{_COMPARISON}|$))")


def unaligned(source: str) -> str:
    """The text without labels, tags, alignment marks, line breaks and closing punctuation."""
    pieces = _BREAK.split(_DECORATION.sub(_undecorated, source))
    result = _line(pieces[0])
    for mark, line in zip(pieces[1::2], map(_line, pieces[2::2]), strict=True):
        result += _joint(result.strip(), line.strip(), mark).ljust(len(mark)) + line
    return _CLOSING_COMMA.sub(" ", result)


def _undecorated(match: re.Match[str]) -> str:
    is_above = match[0].startswith((r"\stackrel", r"\overset"))
    if is_above != bool(match["kept"]):
        return match[0]
    return (match["kept"] or "").ljust(len(match[0]))


def _line(line: str) -> str:
    line = _MARGINS.sub(_blank, line)
    # A second aligned comparison begins another column, or a line whose break was lost.
    return _ALIGNED.sub(lambda match: re.sub(f"&|{_SPACE}", _blank, match[0]), line, count=1)


def _blank(match: re.Match[str]) -> str:
    return " " * len(match[0])


def _joint(before: str, line: str, mark: str) -> str:
    """What a line break stands for: nothing inside one chain, and "and" between two."""
    if not before or not line or re.match(_COMPARISON, line):
        return ""
    if re.search(rf"(?:{_COMPARISON}|[-+−,])$", before):
        return ""
    signed, compares = line[0] in "+-−", bool(re.search(_COMPARISON, line))
    if signed == compares:
        return mark
    return "" if signed else "∧"
