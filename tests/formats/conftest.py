import pytest

from reductions.formats import read


@pytest.fixture
def reading(tmp_path):
    """Read some text or bytes as a file whose name says nothing."""

    def run(content, problem=None, format=None, ignore_weights=False, **params):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(
            path, problem=problem, format=format, params=params, ignore_weights=ignore_weights
        )

    return run
