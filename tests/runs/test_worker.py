"""A forked worker must behave as one that is a new Python, which is what other systems get."""

import os
import pickle
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

from certify.runs import worker as workers
from certify.runs.fork_server import CAN_FORK
from certify.runs.worker import Died, Worker, prints_to

JOB = pickle.dumps(("job", False))
forking = pytest.mark.skipif(not CAN_FORK, reason="workers are not forked here")


@pytest.fixture(params=[pytest.param(True, marks=forking), False], ids=["forked", "new"])
def start(request, monkeypatch):
    monkeypatch.setattr(workers, "CAN_FORK", request.param)
    started = []
    yield lambda: started.append(Worker(JOB)) or started[-1]
    for worker in started:
        worker.close()


def evaluate(job, text):
    return eval(text)


def test_a_worker_has_the_folder_and_the_environment_of_the_moment(start, tmp_path, monkeypatch):
    assert start().call(evaluate, "os.environ.get('COURSE')") is None
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COURSE", "algorithms")
    seen = start().call(evaluate, "Path.cwd(), os.environ['COURSE'], sys.flags.hash_randomization")
    assert seen == (tmp_path.resolve(), "algorithms", 0)


def test_what_one_worker_changes_the_next_does_not_see(start):
    start().call(evaluate, "setattr(sys.modules['reductions'], 'SetCover', None)")
    assert start().call(evaluate, "sys.modules['reductions'].SetCover.name") == "set-cover"


def test_prints_go_to_the_file_that_was_asked_for(start, tmp_path):
    with open(tmp_path / "prints", "wb") as file, prints_to(file):
        start().call(evaluate, "print('hello')")
    assert (tmp_path / "prints").read_text() == "hello\n"


def test_a_worker_that_ends_gives_its_status(start):
    with pytest.raises(Died) as death:
        start().call(evaluate, "os._exit(7)")
    assert death.value.status == 7


def test_a_call_is_cancelled_from_another_thread(start):
    worker = start()
    worker.call(evaluate, "0")
    threading.Timer(0.05, worker.cancel).start()
    with pytest.raises(Died):
        worker.call(evaluate, "time.sleep(600)")


def wait_for_end(pid):
    for _ in range(3000):
        try:
            if Path(f"/proc/{pid}/stat").read_text().split()[2] == "Z":
                return True
        except (FileNotFoundError, ProcessLookupError):
            return True
        time.sleep(0.01)
    return False


@forking
def test_a_lost_fork_server_is_replaced_and_its_workers_go_on():
    first, second = Worker(JOB), Worker(JOB)
    server = first.call(evaluate, "os.getsid(0)")
    assert server == workers._SERVER._running[1].pid
    os.kill(server, 9)
    assert wait_for_end(server)
    assert second.call(evaluate, "os.getsid(0)") != server
    assert first.call(evaluate, "1 + 1") == 2
    first.close()
    second.close()


@forking
def test_a_busy_worker_does_not_outlive_a_parent_that_is_killed():
    script = (
        "import os, pickle\n"
        "from certify.runs.worker import Worker\n"
        "job = f'print(os.getpid(), os.getsid(0)); os.kill({os.getpid()}, 9); time.sleep(600)'\n"
        "Worker(pickle.dumps(('import os, time; ' + job, False))).call(exec)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    worker, server = run.stderr.split()
    assert wait_for_end(int(worker))
    assert wait_for_end(int(server))
