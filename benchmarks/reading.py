"""Reading speed in each format, at one size and at ten times that size.

    python benchmarks/reading.py [FILE...]

Times are CPU seconds. The peer is `json.loads` on the same instance, which checks nothing.
"""

from __future__ import annotations

import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from reductions.formats import read, read_json
from reductions.formats.json_text import dumps

ROWS = 20_000


def files(n: int) -> Iterator[tuple[str, str]]:
    """A file of about n rows in each format."""
    m, width = n // 4, 50
    edges = [(i % m + 1, (i * 7 + i // m) % m + 1, i % 97 + 1) for i in range(n)]
    nodes = range(1, m + 1)

    def rows(shape: str) -> str:
        return "".join(shape.format(*edge) + "\n" for edge in edges)

    costs = " ".join(str(100 + i) for i in range(width)) + "\n"
    yield "json", json.dumps({"problem": "steiner-tree", "edges": edges, "terminals": [1]})
    yield "orlib-scp", f"{n} {m}\n" + "7 " * m + rows("2 {0} {1}")
    yield "orlib-rail", f"{m} {n}\n" + rows("{2} 2 {0} {1}")
    yield "steiner-triple", f"{m} {n}\n" + rows("{0} {1} {2}")
    yield "pace2025-hgr", f"p hs {m} {n}\n" + rows("{0} {1}")
    yield "orlib-cap", f"{width} {n // 10}\n" + "0 75.\n" * width + f"1\n{costs}" * (n // 10)
    yield (
        "ufllib-simple",
        f"FILE: x\n{n // 10} {width} 0\n" + "".join(f"{i + 1} 9 {costs}" for i in range(n // 10)),
    )
    yield (
        "stp",
        f"SECTION Graph\nNodes {m}\nEdges {n}\n{rows('E {0} {1} {2}')}END\n"
        "SECTION Terminals\nTerminals 1\nT 1\nEND\n",
    )
    yield "orlib-stein", f"{m} {n}\n{rows('{0} {1} {2}')}1\n1\n"
    yield "dimacs-cnf", f"p cnf {m} {n}\n" + rows("{0} -{1} {2} 0")
    yield "dimacs-graph", f"p edge {m} {n}\n" + rows("e {0} {1}")
    yield (
        "sndlib-native",
        "NODES (\n"
        + "".join(f"{v} ( {v % 90}.5 {v % 80} )\n" for v in nodes)
        + f")\nLINKS (\n{rows('L ( {0} {1} ) 0 0 0 0 ( )')})\nDEMANDS (\n)\n",
    )
    yield (
        "graphml",
        "<graphml><graph>"
        + "".join(f'<node id="{v}"/>' for v in nodes)
        + rows('<edge source="{0}" target="{1}"><data key="weight">{2}</data></edge>')
        + "</graph></graphml>",
    )
    yield "csv", "source,target,cost\n" + rows("{0},{1},{2}.5")


def timed(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(path: Path, problem: str | None = None) -> tuple[float, float]:
    """The time to read a file, and the peer's."""
    held = []
    ours = timed(lambda: held.append(read(path, problem=problem)))
    text = dumps(held.pop().to_dict())
    return ours, timed(lambda: json.loads(text))


def main() -> None:
    for name in sys.argv[1:]:
        ours, peer = measure(Path(name))
        print(f"{Path(name).name}: {ours:.2f} s, {ours / peer:.0f} times the peer")
    print(f"{'format':16}{ROWS:>10,}{10 * ROWS:>10,}  growth  to peer")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        for (name, small), (_, large) in zip(files(ROWS), files(10 * ROWS), strict=True):
            problem = "srob" if name in ("sndlib-native", "graphml", "csv") else None
            times = []
            for text in (small, large):
                path.write_text(text)
                times.append(measure(path, problem))
            (first, _), (second, peer) = times
            print(f"{name:16}{first:10.2f}{second:10.2f}{second / first:8.1f}{second / peer:9.0f}")
        leaf = {"branch": 7, "multipliers": [[row, f"{row}/1024"] for row in range(50)]}
        path.write_text(json.dumps([leaf] * 25_000))
        ours, peer = timed(lambda: read_json(path)), timed(lambda: json.loads(path.read_text()))
        size = path.stat().st_size / 1e6
        print(f"read_json on {size:.0f} MB: {ours:.2f} s, {ours / peer:.1f} times the peer")


if __name__ == "__main__":
    main()
