import json
import os
import signal
import subprocess
import sys

import pytest

from certify import ratio, verify_reduction
from certify.runs.fork_server import CAN_FORK
from certify.runs.journal import Journal
from reductions import InputError, SetCover, generate, write
from solvers import Interrupted
from tests.verify import wrong_rules

SWEEP = {"source": "set-cover", "target": "srob", "exhaustive": 3, "random": 25, "solutions": 3}
COMMAND = [sys.executable, "-m", "certify.cli"]
RULE = """\
import os
from reductions import Reduction, VertexCover

class Mine(Reduction):
    source = target = VertexCover

    def build(self, graph):
        if len(graph.nodes) == 4 and os.path.exists({fuse!r}):
            os.remove({fuse!r})
            os.kill({victim}, 9)
        return graph
"""
# The process that asked for the worker. The fork server is its child, and leads the session.
STARTER = (
    "int(open(f'/proc/{os.getsid(0)}/stat').read().split()[3])" if CAN_FORK else "os.getppid()"
)
posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@pytest.fixture(scope="module")
def expected():
    return verify_reduction(**SWEEP)


def fused_rule(folder, victim="os.getpid()"):
    """A right rule that kills a process, once."""
    (folder / "fuse").touch()
    (folder / "mine.py").write_text(RULE.format(fuse=str(folder / "fuse"), victim=victim))
    return folder / "mine.py"


@pytest.mark.slow
def test_the_number_of_workers_changes_nothing(expected):
    assert verify_reduction(**SWEEP, jobs=2) == expected
    assert ratio("greedy", random=25, jobs=3) == ratio("greedy", random=25)
    rule = wrong_rules.UnitLeaves
    assert verify_reduction(rule, random=60, jobs=2) == verify_reduction(rule, random=60)


@pytest.mark.slow
def test_a_built_in_rule_is_not_on_the_clock_in_a_worker():
    n = 30_000
    large = SetCover(elements=range(n), sets={i: [i] for i in range(n)})
    run = {"target": "steiner-tree", "instances": [large], "time_limit": 0.001, "solutions": 1}
    assert verify_reduction(**run, jobs=2).counterexample is None


@pytest.mark.slow
def test_the_hash_seed_changes_nothing():
    arguments = ["verify", "--from", "3-sat", "--to", "mcfl", "--random", "2", "--json"]
    outputs = []
    for seed in ("1", "2"):
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        command = [*COMMAND, *arguments, "--param", "size=1"]
        run = subprocess.run(command, capture_output=True, env=environment)
        outputs.append(json.loads(run.stdout) | {"seconds": 0})
    assert outputs[0] == outputs[1]


@pytest.mark.slow
def test_a_journal_cut_anywhere_resumes_to_the_same_result(expected, tmp_path):
    path = tmp_path / "run.journal"
    assert verify_reduction(**SWEEP, journal=path) == expected
    whole = path.read_bytes()
    line = whole.index(b"\n", len(whole) // 2)
    for length in (0, 30, whole.index(b"\n") + 1, line, line + 1, line + 9, len(whole) - 1):
        path.write_bytes(whole[:length])
        assert verify_reduction(**SWEEP, journal=path) == expected
        assert path.read_bytes() == whole


@pytest.mark.slow
def test_ctrl_c_gives_the_result_so_far_and_the_run_goes_on(expected, tmp_path):
    def interrupt(done, total):
        if done > total // 2:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        verify_reduction(**SWEEP, journal=tmp_path / "j", jobs=2, progress=interrupt)
    assert (stop.value.result.verdict, stop.value.result.reason) == ("undecided", "interrupted")
    assert 0 < stop.value.result.instances < expected.instances
    assert verify_reduction(**SWEEP, journal=tmp_path / "j") == expected


@pytest.mark.slow
def test_a_refutation_and_a_ratio_come_back_from_their_journals(tmp_path):
    rule = wrong_rules.LiteralMapBack
    first = verify_reduction(rule, journal=tmp_path / "a")
    assert verify_reduction(rule, journal=tmp_path / "a") == first
    assert ratio("greedy", random=15, journal=tmp_path / "b") == ratio(
        "greedy", random=15, journal=tmp_path / "b"
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seed": 1}, "instances changed"),
        ({"target": "vpn"}, "chain changed"),
        ({"solutions": 4}, "options changed"),
        ({"params": {"gamma": "0.3"}}, "parameters changed"),
    ],
)
def test_the_journal_of_another_run_is_refused_and_kept(tmp_path, change, words):
    path, small = tmp_path / "j", SWEEP | {"exhaustive": 1, "random": 1}
    verify_reduction(**small, journal=path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=words):
        verify_reduction(**small | change, journal=path)
    assert path.read_bytes() == before


@pytest.mark.slow
def test_a_changed_rule_is_refused(tmp_path):
    rule, helper = tmp_path / "mine.py", tmp_path / "helper.py"
    rule.write_text("import helper\n" + RULE.format(fuse="none", victim=0))
    helper.write_text("")
    for file in (helper, rule):
        journal = tmp_path / f"{file.stem}.journal"
        verify_reduction(rule, random=1, journal=journal)
        file.write_text(file.read_text() + "changed = True\n")
        with pytest.raises(InputError, match="the rule changed"):
            verify_reduction(rule, random=1, journal=journal)


@pytest.mark.slow
def test_a_changed_module_that_the_rule_imports_late_is_refused(tmp_path):
    rule = fused_rule(tmp_path)
    (tmp_path / "fuse").unlink()
    rule.write_text(rule.read_text().replace("return graph", "import late; return graph"))
    (tmp_path / "late.py").write_text("")
    assert verify_reduction(rule, random=2, journal=tmp_path / "j")
    (tmp_path / "late.py").write_text("1 / 0")
    with pytest.raises(InputError, match="rule"):
        verify_reduction(rule, random=2, journal=tmp_path / "j")


@pytest.mark.slow
def test_a_changed_class_is_refused(tmp_path):
    def rule(extra):
        class Mine(wrong_rules.VertexCoverToSetCover):
            def size(self, graph):
                return {"sets": len(graph.nodes) + extra}

        return Mine

    for _ in range(2):
        assert verify_reduction(rule(0), random=1, journal=tmp_path / "j").verdict == "holds"
    with pytest.raises(InputError, match="the rule changed"):
        verify_reduction(rule(-1), random=1, journal=tmp_path / "j")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda lines: [lines[0], lines[1].replace(b"1", b"2"), *lines[2:]], "line 2: .* damaged"),
        (lambda lines: [lines[0], *lines[2:]], "skips or repeats"),
        (lambda lines: [*lines, lines[-1]], "skips or repeats"),
        (lambda lines: [b"my thesis"], "not a gapcheck journal"),
    ],
)
def test_a_damaged_journal_is_refused_and_kept(tmp_path, damage, words):
    path = tmp_path / "j"
    verify_reduction(**SWEEP, journal=path)
    path.write_bytes(damaged := b"".join(damage(path.read_bytes().splitlines(keepends=True))))
    with pytest.raises(InputError, match=words):
        verify_reduction(**SWEEP, journal=path)
    assert path.read_bytes() == damaged


@posix
def test_two_runs_cannot_share_a_journal(tmp_path):
    with Journal(tmp_path / "j", {}) as first, Journal(tmp_path / "j", {}) as second:
        list(first.replay())
        with pytest.raises(InputError, match="in use"):
            list(second.replay())


@pytest.mark.slow
@posix
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_lost_worker_is_replaced(tmp_path, jobs):
    result = verify_reduction(fused_rule(tmp_path), exhaustive=4, jobs=jobs)
    assert (result.verdict, result.instances) == ("holds", 1 + 1 + 2 + 4 + 11)
    assert not (tmp_path / "fuse").exists()


@pytest.mark.slow
@posix
def test_a_killed_run_resumes(tmp_path):
    rule, journal = fused_rule(tmp_path, victim=STARTER), tmp_path / "j"
    command = [*COMMAND, "verify", "--rule", rule, "--exhaustive", "4", "--journal", journal]
    assert subprocess.run(command, capture_output=True).returncode == -signal.SIGKILL
    assert len(journal.read_text().splitlines()) == 1 + 8
    assert b"holds: checked on 19 instances" in subprocess.run(command, capture_output=True).stdout


@pytest.mark.slow
@posix
@pytest.mark.parametrize("method", ["ilp", "sat"])
def test_ctrl_c_during_a_solve_gives_the_best_so_far(tmp_path, method):
    write(generate("random", params={"n": 400, "m": 400, "density": "0.03"}), tmp_path / "hard")
    # The signal comes from inside, once the native solver is running, so that no clock decides.
    script = (
        "import os, signal, sys\n"
        "from certify.cli import main\n"
        "from solvers.clock import Clock\n"
        "run = Clock.stoppably\n"
        "def work(job):\n"
        "    os.kill(os.getpid(), signal.SIGINT)\n"
        "    return job()\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "Clock.stoppably = lambda self, job, stop: run(self, lambda: work(job), stop)\n"
        "main(sys.argv[1:])"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "solve",
        tmp_path / "hard",
        "--method",
        method,
        "--json",
    ]
    run = subprocess.run(command, capture_output=True, timeout=120)
    result = json.loads(run.stdout)
    assert (run.returncode, result["status"], result["note"]) == (3, "feasible", "interrupted")


@pytest.mark.slow
@posix
def test_a_dask_cluster_gives_the_same_results_and_survives_a_lost_worker(expected, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, silence_logs=50, **options) as cluster:
        address = cluster.scheduler_address
        assert verify_reduction(**SWEEP, scheduler=address) == expected
        rule = fused_rule(tmp_path, victim=STARTER)
        result = verify_reduction(rule, exhaustive=4, scheduler=address)
        assert (result.verdict, result.instances) == ("holds", 19)
        assert not (tmp_path / "fuse").exists()
        wrong = verify_reduction(wrong_rules.LiteralMapBack, scheduler=address)
        assert wrong.verdict == "refuted"


@pytest.mark.slow
@posix
def test_a_worker_takes_no_notice_of_ctrl_c(tmp_path, capfd):
    """On Windows the console sends it to every process, and only the parent should answer."""
    rule = fused_rule(tmp_path)
    rule.write_text(rule.read_text().replace(", 9)", f", {signal.SIGINT.value})"))
    assert verify_reduction(rule, exhaustive=4).verdict == "holds"
    assert not (tmp_path / "fuse").exists()
    assert capfd.readouterr().err == ""
