"""A Jupyter notebook as a Python file: its code cells in order, without what tries the code out."""

from __future__ import annotations

import ast
import json
import re
from collections.abc import Iterator

from reductions.errors import InputError, shown

# A line for the shell or for IPython: `!ls`, `%time f()`, `files = !ls`, `f?`.
_MAGIC = re.compile(r"^([ \t]*)((?:\w+[ \t]*=[ \t]*)?[!%?].*|[\w.]+\?\??[ \t]*)$", re.MULTILINE)
_CELL_MAGIC = re.compile(r"\A\s*%%(\w+).*")
_DEFINES = re.compile(r"^[ \t]*(?:class|def)\b", re.MULTILINE)
_PYTHON_CELLS = ("time", "capture", "writefile", "file")
_ONLY_IN_JUPYTER = ("display", "get_ipython")
_CHECKS = ("verify_reduction", "prove_reduction", "assert_holds", "ratio", "grade", "draw")
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


def python_of(notebook: bytes, path: str) -> str:
    """The code. What is left out stays as a comment, so that the student finds their way in it."""
    texts: list[str] = []
    left_out = set(_ONLY_IN_JUPYTER)
    for number, cell in _code_cells(notebook, path):
        text, tree = _parsed(cell, f"{path}, cell {number}")
        lines = text.split("\n")
        for statement in tree.body:
            if _is_a_trial(statement, left_out):
                span = slice(statement.lineno - 1, statement.end_lineno)
                lines[span] = [f"# {line}" for line in lines[span]]
        texts.append("\n".join([f"# cell {number}", *lines]).rstrip() + "\n")
    return "\n".join(texts)


def forgiving(code: bytes, path: str) -> ast.Module:
    """The code, made to go on after a statement that fails and defines nothing.

    In Jupyter too, a scratch cell that raises an exception leaves the finished class as it is.
    """
    tree = ast.parse(code, path)
    for position, statement in enumerate(tree.body):
        needed = (*_DEFINITIONS, ast.Import, ast.ImportFrom)
        if not any(isinstance(node, needed) for node in ast.walk(statement)):
            words = f"line {statement.lineno} of the notebook is passed over:"
            text = f"try: pass\nexcept Exception as _error: print({words!r}, repr(_error))"
            attempt = ast.increment_lineno(ast.parse(text), statement.lineno - 1).body[0]
            assert isinstance(attempt, ast.Try)
            attempt.body = [statement]
            tree.body[position] = attempt
    return tree


def _code_cells(notebook: bytes, path: str) -> list[tuple[int, str]]:
    """Each code cell with its position among all the cells."""
    try:
        cells = [
            (cell["cell_type"], "".join(cell["source"])) for cell in json.loads(notebook)["cells"]
        ]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not a notebook: {error.msg}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not in UTF-8, as a notebook must be") from None
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(f"{path} is not a notebook in Jupyter's format 4") from None
    for number, (kind, _) in enumerate(cells, 1):
        if kind not in ("code", "markdown", "raw"):
            raise InputError(f"{path}, cell {number}: {shown(kind)} is no type of cell")
    return [(number, text) for number, (kind, text) in enumerate(cells, 1) if kind == "code"]


def _parsed(cell: str, place: str) -> tuple[str, ast.Module]:
    text = re.sub(r"\r\n?", "\n", cell)
    if magic := _CELL_MAGIC.match(text):
        text = _commented(text) if magic[1] not in _PYTHON_CELLS else text
    try:
        try:
            return text, ast.parse(text)
        except SyntaxError:
            # Only now, since a line of Python may start with % too.
            text = _MAGIC.sub(r"\1pass  # \2", text)
            return text, ast.parse(text)
    except SyntaxError as error:
        fault = f"{place}, line {error.lineno or 1}: {error.msg}"
        if _DEFINES.search(text) or "\0" in text:
            raise InputError(fault) from None
        note = f"{fault}; the cell is passed over"
        return f"print({note!r})\n{_commented(text)}", ast.parse("")
    except (ValueError, RecursionError, MemoryError):
        raise InputError(f"{place} cannot be read as Python") from None


def _commented(text: str) -> str:
    return "\n".join(f"# {line}" for line in text.split("\n"))


def _is_a_trial(statement: ast.stmt, left_out: set[str]) -> bool:
    """Whether it uses `certify`, Jupyter, or what came from them. `left_out` is kept up to date."""
    if isinstance(statement, ast.Import | ast.ImportFrom):
        left_out.update(_checking_tools(statement))
        return _package(statement) == "IPython"
    names = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
    stored = {name.id for name in names if isinstance(name.ctx, ast.Store)}
    used = {name.id for name in names if isinstance(name.ctx, ast.Load)}
    if isinstance(statement, _DEFINITIONS):
        # It is always kept. A function that runs a check makes a trial of each call of it.
        own = stored | {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
        if (used - own) & left_out and not isinstance(statement, ast.ClassDef):
            left_out.add(statement.name)
        else:
            left_out.discard(statement.name)
        return False
    if used & left_out:
        left_out.update(stored)
        return True
    left_out.difference_update(stored)
    return False


def _package(statement: ast.Import | ast.ImportFrom) -> str:
    module = statement.module if isinstance(statement, ast.ImportFrom) else statement.names[0].name
    return (module or "").partition(".")[0]


def _checking_tools(statement: ast.Import | ast.ImportFrom) -> Iterator[str]:
    """The names that an import takes from `certify` or from IPython."""
    for alias in statement.names:
        top = alias.name.partition(".")[0]
        package = _package(statement) if isinstance(statement, ast.ImportFrom) else top
        if package == "certify" and alias.name == "*":
            yield from _CHECKS
        elif package in ("certify", "IPython"):
            yield alias.asname or top
