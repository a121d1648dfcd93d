import ast
import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
LAYERS = ["reductions", "solvers", "certify"]


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def offenders(folder, forbidden):
    """The modules under `folder` that import something under one of `forbidden`."""
    return [
        (str(path.relative_to(ROOT)), name)
        for path in (ROOT / folder).rglob("*.py")
        for name in imported(path.read_text(encoding="utf-8"))
        if f"{name}.".startswith(tuple(f"{prefix}." for prefix in forbidden))
    ]


def test_imports_run_one_way():
    assert offenders("reductions", ["solvers", "certify"]) == []
    assert offenders("solvers", ["certify"]) == []
    assert offenders("certify", ["solvers"])


def test_no_exact_engine_knows_a_reduction():
    assert offenders("solvers/exact", ["reductions.rules"]) == []


def test_only_the_command_line_uses_the_command_line():
    assert all(path.startswith("certify/cli") for path, _ in offenders("certify", ["certify.cli"]))


def test_only_the_three_packages_declare_public_names():
    sources = (path for package in LAYERS for path in (ROOT / package).rglob("*.py"))
    declaring = [path for path in sources if "\n__all__" in path.read_text(encoding="utf-8")]
    assert declaring == [ROOT / package / "__init__.py" for package in LAYERS]


@pytest.mark.parametrize("package", LAYERS)
def test_every_public_name_exists_and_is_in_the_manual(package):
    module = importlib.import_module(package)
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for name in module.__all__:
        assert callable(getattr(module, name))
        assert re.search(rf"`{name}\b", manual), name
