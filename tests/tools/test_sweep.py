import csv
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from sunward_sim.config.load import load

DAY = ("--start", "2027-06-20", "--days", 1)
BANDS = ("--vary", "strategy.dead_band_deg=2,20")


def test_a_sweep_ranks_real_runs_and_writes_the_best_settings(cli):
    Path("tracker.toml").write_text('[array]\nmodules = 4\n[strategy]\nname = "program"\n')
    found = cli("sweep", *BANDS, *DAY, "--json").json
    fine, coarse = found["ranking"]
    assert fine["settings"] == {"strategy.dead_band_deg": 2}
    assert fine["motor_starts"] > 3 * coarse["motor_starts"]
    assert load(Path("sweep/tracker.toml")).given == {
        "array.modules": 4,
        "strategy.name": "program",
        **fine["settings"],
    }
    assert cli("sim", "--config", "sweep/tracker.toml", *DAY, "--json").json["net_kwh"] == (
        pytest.approx(fine["net_kwh"])
    )
    with open("sweep/ranking.csv") as file:
        energy = [float(row["net_kwh"]) for row in csv.DictReader(file)]
    assert energy == pytest.approx([fine["net_kwh"], coarse["net_kwh"]], abs=1e-4)
    assert Path("sweep/tradeoff.png").read_bytes().startswith(b"\x89PNG")

    again = cli("sweep", *BANDS, *DAY)
    assert "2 of 2 runs were taken from an earlier sweep" in again.err
    assert "Best: strategy.dead_band_deg=2\n" in again.out


def test_neither_a_looser_limit_nor_an_impossible_one_is_written(cli):
    Path("sweep").mkdir()
    Path("sweep/tracker.toml").write_text(
        "# Written by `sunward sweep`, which may overwrite it here: copy it to keep it.\n"
    )
    found = cli("sweep", "--vary", "wind.gust_m_s=5,30", *DAY, "--json").json
    assert "wind.mean_m_s" in found["failed"][0]["error"]
    assert [row["ruled_out"] for row in found["ranking"]] == [["loosens wind.gust_m_s"]]
    assert not Path("sweep/tracker.toml").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "--vary"),
        ((*BANDS, "--out", "."), "would overwrite your tracker.toml"),
        ((*BANDS, "--out", "tracker.toml"), "is a file"),
        ((*BANDS, "--jobs", 2, "--scheduler", "x"), "--jobs"),
        (("--vary", "wind.gust_m_s=5"), "no combination ran"),
    ],
)
def test_bad_input_is_refused_and_loses_nothing(cli, arguments, message):
    Path("tracker.toml").write_text("# mine\n")
    outcome = cli("sweep", *DAY, *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert Path("tracker.toml").read_text() == "# mine\n"


@pytest.mark.long
def test_ctrl_c_keeps_the_finished_runs(cli):
    sweep = ["sweep", "--vary", "strategy.dead_band_deg=2,3,4,5", "--days", "20", "--json"]
    journal = Path("sweep/runs.jsonl")
    command = [sys.executable, "-m", "sunward_tools", *sweep, "--jobs", "1"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # `&` ignores Ctrl-C
    ) as running:
        while running.poll() is None and not (journal.exists() and journal.stat().st_size):
            time.sleep(0.02)
        os.killpg(running.pid, signal.SIGINT)
        notes = running.communicate()[1].decode()
    assert (running.returncode, "Traceback" in notes) == (130, False)
    found = cli(*sweep).json
    assert 1 <= found["resumed"] < len(found["ranking"]) == 4
