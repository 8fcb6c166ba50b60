import os

import pytest

from sunward_sim.sweep import local
from sunward_sim.sweep.job import Failure
from tests.sim.sweep.workloads import obey


def test_a_failed_or_killed_job_costs_no_other(tmp_path):
    orders = [("die", tmp_path / "a"), ("raise", "oops"), ("die once", tmp_path / "b"), ("ok", 0)]
    found = dict(local.run(obey, [("sun", order) for order in orders], workers=2))
    assert found == {
        0: Failure("its process died with status -9"),
        1: Failure("ZeroDivisionError: oops"),
        2: ("die once", "sun"),
        3: ("ok", "sun"),
    }


def test_results_arrive_while_others_run_and_closing_stops_those(tmp_path):
    pid = tmp_path / "pid"
    arriving = local.run(obey, [("sun", ("hang", pid)), ("sun", ("wait for", pid))], workers=2)
    assert next(arriving) == (1, ("wait for", "sun"))
    arriving.close()
    with pytest.raises(ProcessLookupError):
        os.kill(int(pid.read_text()), 0)
