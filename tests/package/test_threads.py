"""Threads, processes and Dask. Each test starts a process of its own, in which nothing has been computed yet."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

EXECUTORS = {
    "threads": "ThreadPoolExecutor(2)",
    "forked processes": "ProcessPoolExecutor(2, multiprocessing.get_context('fork'))",
    "spawned processes": "ProcessPoolExecutor(2, multiprocessing.get_context('spawn'))",
    "Dask processes": "dask(processes=True)",
    "Dask threads": "dask(processes=False)",
}
# Every call that takes executor=.
CALLS = [
    "CyclicCodeRing(Zmod(4), 7).code_table('lee', executor)",
    "CyclicCodeRing(Zmod(3**41), 2).code_table(executor=executor)",
    "best_quadratic_interleavers(512, 5, executor=executor)",
]
SCRIPT = """
import contextlib, multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from sage.all import *
from sage_ringalg import *

@contextlib.contextmanager
def dask(processes):
    from dask.distributed import Client, LocalCluster
    loopback = dict(host="127.0.0.1", protocol="tcp://", dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0")
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=processes, **loopback) as cluster:
        with Client(cluster) as client:
            yield client.get_executor()

def results(executor):
    return [repr(eval(call, globals(), dict(executor=executor))) for call in {calls}]

if __name__ == "__main__":
    with {executor} as pool:
        found = results(pool)
    print(found == results(None))
"""


def output(script):
    environment = os.environ | {"CYSIGNALS_CRASH_NDEBUG": "1"}  # a crash must not wait for a debugger
    return subprocess.check_output([sys.executable, str(script)], env=environment, text=True, timeout=600)


def test_existing_objects_work_in_a_worker_thread():
    assert output(Path(__file__).with_name("thread_cases.py")) == "done\n"


@pytest.mark.parametrize("executor", EXECUTORS)
def test_every_executor_from_a_cold_process(executor, tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT.format(executor=EXECUTORS[executor], calls=CALLS))
    assert output(script) == "True\n"
