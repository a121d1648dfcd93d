import gc
import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from certify.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def pytest_collection_finish():
    """Thousands of tests stay in memory, and each search for cycles would go through them all."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture
def data():
    """The folder of public benchmark files."""
    if not DATA.is_dir():
        pytest.skip("the public benchmark files are not in ../shared/data")
    return DATA


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def gapcheck(capsys):
    """Run the command line in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
