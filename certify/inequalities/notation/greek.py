r"""The spellings of a Greek letter: ε, \epsilon and epsilon name one variable."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence

from certify.inequalities.symbolic.printing import GREEK
from reductions.errors import InputError

_NAMES = {
    **{letter.upper(): name.capitalize() for letter, name in GREEK.items()},
    **GREEK,
    "ℓ": "ell",
}
# The characters of each letter's second shape.
SECOND_SHAPES = {"ϵ": "ε", "ϕ": "φ", "ϑ": "θ", "ϱ": "ρ", "ϰ": "κ"}
# The characters that look as \varepsilon, \varphi and so on do.
_VARIANTS = {"ε": "epsilon", "φ": "phi", "ϑ": "theta", "ϱ": "rho", "ϰ": "kappa"}
# What a keyboard or a PDF gives in place of a plain letter: the micro sign, and italics.
_ITALICS = map(chr, (*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), ord("ℎ"), ord("µ")))
PLAIN_LETTERS = {
    ord(char): int(parts[1], 16)
    for char in _ITALICS
    if (parts := unicodedata.decomposition(char).split())
} | {ord("∆"): ord("Δ")}
# Spellings that are read as one name, although a paper may mean two variables.
_TWO_SHAPES = [
    *((rf"\{name}", rf"\var{name}") for name in GREEK.values()),
    *((rf"\{name}", f"var{name}") for name in GREEK.values()),
    *((letter, rf"\var{name}") for letter, name in GREEK.items() if letter not in "εφ"),
    *SECOND_SHAPES.items(),
    *((rf"\{name}", letter) for letter, name in _VARIANTS.items() if letter not in "εφ"),
    ("ϵ", r"\varepsilon"),
    ("ϕ", r"\varphi"),
    *((name, f"var{name}", rf"\var{name}") for name in GREEK.values()),
    *((name, f"var{name}", letter) for letter, name in _VARIANTS.items()),
]


def variants_used(sources: Sequence[tuple[str, str]]) -> frozenset[str]:
    r"""The letters that the texts write as \varphi or ϑ. One that has both shapes is refused."""
    seen = set()
    for source, place in sources:
        for word in re.finditer(r"\\?[A-Za-z]+|.", source.translate(PLAIN_LETTERS)):
            seen.add(word[0])
            if shapes := next(filter(seen.issuperset, _TWO_SHAPES), None):
                raise InputError(
                    f"{place}, column {word.start() + 1}: {' and '.join(shapes[:2])} would be one "
                    "variable; spell this Greek letter in one way, or use another letter"
                )
    commands = (name for name in GREEK.values() if rf"\var{name}" in seen)
    return frozenset((*commands, *(name for letter, name in _VARIANTS.items() if letter in seen)))


def spelled_out(name: str, variants: Collection[str]) -> str:
    """A variable's name with its Greek letters as words, which all of its spellings share."""

    def word(match: re.Match[str]) -> str:
        full = _NAMES.get(SECOND_SHAPES.get(match[0], match[0]), match[0])
        return full[3:] if full.startswith("var") and full[3:] in variants else full

    return re.sub(r"[^\W\d_]+", word, name)
