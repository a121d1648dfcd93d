"""Which files of a folder are submissions, and why the others are not. Nothing is run."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple, TypeVar

from certify.user_code.loading import CodeFile
from reductions.errors import InputError

# Patterns and not a parser, since a file with a syntax error must be placed too.
_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+([.\w]+)[ \t]+)?import[ \t]+(\([^)]*|.*)", re.MULTILINE)
_BUILD_METHOD = re.compile(r"^[ \t]+def[ \t]+build[ \t]*\(", re.MULTILINE)
_ARCHIVES = (".zip", ".tar", ".gz", ".tgz", ".7z", ".rar")
_ARCHIVE, _HELPER = "an archive, which has to be unpacked first", "a helper module"

Key = TypeVar("Key", str, Path)


class Contents(NamedTuple):
    """A folder's files, by their names inside it."""

    submissions: dict[str, Path]
    skipped: dict[str, str]
    """Why each other file or folder is no submission."""


def contents(folder: Path, task: Path | None) -> Contents:
    """Every entry of the folder is in one of the two tables. A file stands for itself."""
    if not folder.exists():
        raise InputError(f"cannot read {folder}: there is no such file or folder")
    if not folder.is_dir():
        return Contents({folder.name: folder}, {})
    reasons = dict(_entries(folder, task))
    texts = {path: _text(path) for path, why in reasons.items() if why is None}
    for path, text in texts.items():
        for module in _imported(path, text, folder):
            if module != path and module in texts and not _BUILD_METHOD.search(texts[module]):
                importer = path.relative_to(folder).as_posix()
                reasons[module] = reasons[module] or f"{_HELPER}, which {importer} imports"
    reasons |= _beside_an_answer({p: t for p, t in texts.items() if not reasons[p]}, folder, task)
    names = {path: path.relative_to(folder).as_posix() for path in reasons}
    return Contents(
        {names[path]: path for path, why in reasons.items() if why is None},
        {names[path]: why for path, why in reasons.items() if why is not None},
    )


def student_of(name: str) -> str:
    """Whose work a file is: the folder that it is in, or else its own name."""
    path = PurePosixPath(name)
    return path.parts[0] if len(path.parts) > 1 else path.stem


def without_an_answer(found: Contents) -> dict[str, str]:
    """The students who handed in something, but nothing that can be marked, and what it was."""
    students = {student_of(name) for name in found.submissions}
    students |= {student_of(name) for name, why in found.skipped.items() if why.startswith(_HELPER)}
    by_folder = any("/" in name for name in found.submissions)
    files: dict[str, list[str]] = {}
    for name, why in found.skipped.items():
        top = name.partition("/")[0]
        handed_in = why == _ARCHIVE or (by_folder and "/" in name)
        if handed_in and student_of(name) not in students:
            files.setdefault(top, []).append(f"{PurePosixPath(name).name}: {why}")
    return {top: f"there is nothing to mark ({'; '.join(some)})" for top, some in files.items()}


def helpers_of(name: str, found: Contents, folder: Path) -> dict[str, str]:
    """The code of the helper modules in the folder of the student who wrote this file."""
    helpers = (other for other, why in found.skipped.items() if why.startswith(_HELPER))
    own = (other for other in helpers if "/" in name and student_of(other) == student_of(name))
    return {other: _text(folder / other) for other in own}


def _no_answers(texts: dict[Key, str], task: Path | None) -> dict[Key, str]:
    """The files that cannot be an answer, and why."""
    others = {
        key: "it has no method build" for key in texts if not _BUILD_METHOD.search(texts[key])
    }
    unchanged = None if task is None else _text(task)
    return others | {key: "a copy of the task" for key in texts if texts[key] == unchanged}


def _beside_an_answer(texts: dict[Path, str], folder: Path, task: Path | None) -> dict[Path, str]:
    """Scripts and copies of the task, where a student's folder also has the one answer."""
    others = _no_answers(texts, task)
    answers = Counter(place for path in texts.keys() - others for place in path.parents)

    def has_one_answer(path: Path) -> bool:
        nearest = next((place for place in path.parents if answers[place]), folder)
        return nearest != folder and answers[nearest] == 1

    return {path: why for path, why in others.items() if has_one_answer(path)}


def only_answer(found: Contents, task: Path | None) -> Contents:
    """For one student's folder: the file with the rule, among scripts and the unchanged task."""
    texts = {name: _text(path) for name, path in found.submissions.items()}
    others = _no_answers(texts, task)
    answers = [name for name in texts if name not in others] or [*texts]
    if len(answers) > 1:
        raise InputError(f"hand in one answer, and not {len(answers)}: {', '.join(answers)}")
    return Contents(
        {name: found.submissions[name] for name in answers},
        found.skipped | {name: why for name, why in others.items() if name not in answers},
    )


def _entries(folder: Path, task: Path | None) -> Iterator[tuple[Path, str | None]]:
    """Each file in and below the folder, and why it is no submission if its name tells."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        yield folder, f"it cannot be read: {error.strerror}"
        return
    for path in paths:
        if path.name.startswith((".", "__")):
            yield path, f"its name starts with {'a dot' if path.name[0] == '.' else '__'}"
        elif path.is_dir() and path.is_symlink():
            yield path, "a link to a folder"
        elif path.is_dir():
            yield from list(_entries(path, task)) or [(path, "an empty folder")]
        elif path.suffix.lower() not in (".py", ".ipynb"):
            archive = path.suffix.lower() in _ARCHIVES
            yield path, _ARCHIVE if archive else "neither a .py file nor a notebook"
        elif path.exists() and not path.is_file():
            yield path, "not a regular file"
        else:
            yield path, "the task" if task and path.resolve() == task.resolve() else None


def _text(path: Path) -> str:
    try:
        return CodeFile.read(path).text
    except InputError:
        # Its own row will say why.
        return ""


def _imported(path: Path, text: str, folder: Path) -> Iterator[Path]:
    """The files of the folder that the imports in this one may mean."""
    places = [place for place in path.parents if place.is_relative_to(folder)]
    for package, listed in _IMPORT.findall(text):
        names = re.findall(r"(?:^\(?|,)\s*([\w.]+)", re.sub(r"#.*", "", listed))
        for module in (package, *(f"{package}.{name}" for name in names)):
            if steps := module.strip(".").replace(".", "/"):
                yield from (place / f"{steps}.py" for place in places)
