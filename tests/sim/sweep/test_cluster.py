"""A real Dask scheduler and its workers, each a process on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from sunward_sim.errors import InputError
from sunward_sim.sweep import cluster
from sunward_sim.sweep.job import Failure
from tests.sim.sweep.workloads import obey

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
ROOT = Path(__file__).parents[3]


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def lines(path):
    return path.read_text().splitlines() if path.exists() else []


@pytest.fixture
def dask(tmp_path):
    """The scheduler's address, and its two workers."""
    distributed = pytest.importorskip("distributed")
    contact, started = tmp_path / "scheduler.json", []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        settings = {"PYTHONPATH": str(ROOT), "DASK_TEMPORARY_DIRECTORY": str(tmp_path)}
        started.append(subprocess.Popen(command, env=os.environ | settings))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", contact)
        wait_until(lambda: lines(contact)[-1:] == ["}"])
        address = json.loads(contact.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=300)
        yield address, started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def test_a_killed_workers_job_goes_to_the_other(dask, tmp_path):
    address, workers = dask
    orders = [("die once", str(tmp_path / "died")), ("raise", "oops"), ("ok", 0)]
    found = dict(cluster.run(obey, [("sun", order) for order in orders], address, print))
    assert found == {
        0: ("die once", "sun"),
        1: Failure("ZeroDivisionError: oops"),
        2: ("ok", "sun"),
    }
    assert {worker.poll() for worker in workers} == {None, -signal.SIGKILL}


@pytest.mark.long
def test_a_sweep_is_the_same_on_dask_with_a_worker_killed_midway(dask, cli, tmp_path):
    address, workers = dask
    sweep = ["sweep", "--vary", "strategy.dead_band_deg=1,2,3,4,5,6", "--days", "20", "--json"]
    command = [sys.executable, "-m", "sunward_tools", *sweep, "--scheduler", address]
    journal = tmp_path / "sweep" / "runs.jsonl"
    with subprocess.Popen(command, stdout=subprocess.PIPE) as running:
        try:
            wait_until(lambda: lines(journal) or running.poll() is not None)
            workers[0].kill()
            assert len(lines(journal)) < 6
            remote = json.loads(running.communicate(timeout=300)[0])
        finally:
            running.kill()
    assert (remote["failed"], len(remote["ranking"])) == ([], 6)
    assert remote["ranking"] == cli(*sweep, "--out", "local").json["ranking"]


def test_no_scheduler_or_no_dask_gets_a_clear_error(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_CONNECT_S", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            list(cluster.run(obey, [("sun", ("ok", 0))], address, print))
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(InputError, match="pip install"):
            list(cluster.run(obey, [("sun", ("ok", 0))], address, print))
