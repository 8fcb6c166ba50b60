import shutil
from pathlib import Path

import pvlib
import pytest

from sunward_sim.studies import strategies

MOUNTS = "two-axis polar horizontal vertical-tilted vertical inclination fixed flat"
SUMMER = ("--start", "2027-06-20", "--days", 2)
REPORT = ("--report", "out.html")


def test_the_json_has_every_mount_and_the_best_tilt(cli):
    found = cli("compare", "--json").json
    assert list(found["mounts"]) == MOUNTS.split()
    assert found["mounts"]["flat"]["poa_kwh_m2"] == pytest.approx(1566.2, rel=0.005)  # its GHI
    assert found["mounts"]["fixed"]["tilt_deg"] == found["best_tilt_deg"]


def test_a_given_tilt_and_the_settings_are_used(cli):
    level = cli("compare", "--tilt", 0, "--json").json["mounts"]
    assert level["vertical-tilted"]["ac_kwh"] == level["fixed"]["ac_kwh"] == level["flat"]["ac_kwh"]
    half = cli("compare", "--set", "array.modules=4", "--json").json["mounts"]
    assert half["flat"]["ac_kwh"] == pytest.approx(level["flat"]["ac_kwh"] / 2)


def test_the_answer_comes_before_the_table(cli):
    lines = cli("compare").out.splitlines()
    assert lines[1].startswith("An ideal two-axis mount makes most")


def test_an_evening_that_spills_into_a_month_gives_it_no_tilt(cli):
    tilts = cli("compare", "--start", "2027-05-01", "--days", 3, "--json").json["monthly_tilt_deg"]
    assert [month for month, tilt in enumerate(tilts, 1) if tilt is not None] == [5]


def test_a_polar_night_has_no_winner(cli, tmp_path):
    night = ("clear", "--set", "site.latitude=80", "--set", "site.longitude=10", "--days", 3)
    found = cli("compare", *night, "--report", "night.html", "--json").json
    assert {mount["gain_pct"] for mount in found["mounts"].values()} == {None}
    assert "<h1>No mount makes more" in (tmp_path / "night.html").read_text()


def test_a_report_shows_no_password(cli, tmp_path):
    cli("compare", *SUMMER, "--set", "mqtt.password=sesame", "--set", "site.albedo=0.3", *REPORT)
    page = (tmp_path / "out.html").read_text()
    assert "<td>site.albedo</td><td>0.3</td>" in page
    assert "sesame" not in page


def test_every_strategy_is_run_and_the_best_is_reported(cli, tmp_path):
    found = cli("compare", *SUMMER, "--strategies", *REPORT, "--json").json
    runs = found["strategies"]
    assert {*runs, *found["not_run"]} == set(strategies.names())
    assert {"program", "threshold"} <= set(runs)
    alone = cli("sim", *SUMMER, "--set", "strategy.name=threshold", "--json").json
    assert runs["threshold"]["net_kwh"] == alone["net_kwh"]
    assert all(run["net_gain_pct"] < run["gross_gain_pct"] for run in runs.values())
    assert runs[found["best_strategy"]]["net_kwh"] == max(run["net_kwh"] for run in runs.values())
    answer = f"<h1>On your tip-tilt mount, the {found['best_strategy']} strategy nets most"
    assert answer in (tmp_path / "out.html").read_text()


@pytest.mark.parametrize("command", ["compare", "sim"])
def test_a_report_stands_alone_and_keeps_text_as_text(cli, tmp_path, command):
    name = "<img src=x onerror=alert(1)>$\\x$.csv"
    shutil.copy(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV", tmp_path / name)
    module = "module.name=<Canadian Solar Inc. CS5P-220M>"
    assert cli(command, name, *SUMMER, "--set", module, *REPORT).status == 0
    page = (tmp_path / "out.html").read_text()
    assert "&lt;img src=x onerror=alert(1)&gt;$\\x$.csv" in page
    assert "&lt;Canadian Solar" in page
    assert page.count("<img") == page.count('<img src="data:image/svg+xml;base64,') >= 3
    assert not any(word in page for word in ("<script", "<link", "http://", "https://"))


@pytest.mark.parametrize(
    "arguments", [("--tilt", 91), ("--report", "no/out.html"), ("--set", "module.name=none")]
)
def test_bad_input_gets_one_message(cli, arguments):
    outcome = cli("compare", *arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
