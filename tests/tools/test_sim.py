"""`sunward sim`, `sun`, `init` and `check`."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

from sunward_sim.run.fault_kinds import KINDS

DAY = ("sim", "--start", "2027-06-21", "--days", 1)
AT = "@2027-06-21T15:00Z"
DESIGNED = {
    "gust": (None, "wind"),
    "power-cut": (None, "off"),
    "stall": ("axis1-stall", "fault"),
    "encoder-dead": ("axis1-encoder-dead", "fault"),
    "encoder-noise": ("axis1-encoder-noise", "fault"),
    "motor-reversed": ("axis1-motor-reversed", "fault"),
    "anemometer-dead": ("anemometer-dead", "fault"),
    "pyranometer-dead": ("pyranometer-dead", "tracking"),
    "clock-lost": ("clock-lost", "no_clock"),
    "clock-jump": ("clock-jump", "tracking"),
}


def test_json_and_csv(cli):
    found = cli(*DAY, "--json", "--csv", "day.csv", "--step", 300).json
    assert found.keys() >= {
        *("poa_kwh_m2", "ac_kwh", "motor_kwh", "net_kwh", "fixed_kwh", "oracle_kwh"),
        *("motor_starts", "pointing_error_p95_deg", "position_error_max_deg", "hours_in_state"),
    }
    assert found["faults"] == found["violations"] == found["timeline"] == []
    header, *rows = csv.reader(Path("day.csv").read_text().splitlines())
    assert " ".join(header) == (
        "time state surface_tilt surface_azimuth ghi dni dhi wind_speed poa_global ac_w motor_w "
        "wind_force_n wind_gust wind_force_max_n"
    )
    assert [row[0] for row in rows[::287]] == ["2027-06-21T00:00:00Z", "2027-06-21T23:55:00Z"]
    for column, name in ((9, "ac_kwh"), (10, "motor_kwh")):
        assert sum(float(row[column]) for row in rows) / 12000 == pytest.approx(
            found[name], rel=1e-3
        )


def test_the_summary_gives_the_gain_the_stows_and_a_timeline(cli):
    done = cli(*DAY, "--fault", "gust" + AT, "--console", "goto 1 1@2027-06-21T15:05Z")
    assert "than the same array fixed at 32 deg" in done.out and "gusts are synthetic" in done.err
    for words in ("\nwind ", "plant     gust begins", "firmware  state wind", "> error: the state"):
        assert words in done.out


@pytest.mark.parametrize("name", DESIGNED)
def test_each_designed_fault(cli, name):
    found = cli(*DAY, "--fault", name + AT, "--json").json
    fault, state = DESIGNED[name]
    assert found["faults"][:1] == ([fault] if fault else []) and found["violations"] == []
    assert found["hours_in_state"][state] > 0
    assert found["timeline"][0] == {
        "time": "2027-06-21T15:00:00Z",
        "source": "plant",
        "event": f"{name}{':1' * bool(KINDS[name].drive)} begins",
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*DAY, "--fault", "stal" + AT), "did you mean stall?"),
        ((*DAY, "--fault", "stall"), "--fault takes NAME[:AXIS]@TIME"),
        ((*DAY, "--fault", "stall@2027-06-21T15:00"), "has no zone"),
        ((*DAY, "--fault", "stall@2026-06-21T15:00Z"), "is outside the run"),
        ((*DAY, "--fault", "stall:2" + AT, "--set", "mount.type=polar"), "has no axis 2"),
        ((*DAY, "--fault", "estop" + AT), "while estop.fitted is false"),
        ((*DAY, "--step", 7), "--step must divide a minute"),
        ((*DAY, "--set", "mount.typ=polar"), "did you mean mount.type?"),
        ((*DAY, "--csv", "nowhere/day.csv"), "cannot write nowhere/day.csv"),
        (("sim", "absent.epw"), "absent.epw"),
        (("sun", "--lat", 95, "--lon", 0), "site.latitude must be a number from -90 to 90"),
        (("sun", "--lat", 5, "--lon", 0, "--time", "2027-06-21T12:00"), "no zone"),
        (("sun",), "give --lat and --lon"),
        (("check",), "run `sunward init`"),
        (("check", "--set", "axis2.stroke_mm=900"), "axis2.stroke_mm must be from"),
        (("init", "--set", "wind.hold_s=1"), "wind.hold_s must be"),
        (("virtual", "--speed", 0), "--speed must be from"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, message):
    done = cli(*arguments, "--json")
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1) and message in done.err
    assert list(Path().iterdir()) == []


def test_sun_gives_nrels_worked_example(cli):
    place = ("--lat", "39.742476", "--lon", "105.1786W")
    found = cli("sun", *place, "--time", "2003-10-17T12:30:30-07:00", "--json").json
    assert (found["azimuth"], found["elevation"]) == pytest.approx((194.340, 39.872), abs=0.01)
    assert found["sunrise"].startswith("2003-10-17T13:12") and found["polar"] is None


def test_sun_in_polar_night(cli):
    done = cli("sun", "--lat", 78, "--lon", 15, "--time", "2027-12-21T12:00Z")
    assert "sunrise    none: the sun stays down" in done.out


def test_init_then_check(cli):
    assert cli("init", "--set", "site.latitude=33.9S", "--set", "site.longitude=18.4").status == 0
    written = Path("tracker.toml").read_text()
    assert "\nlatitude = -33.9\n" in written and "\n# azimuth_deg = 0.0\n" in written
    found = cli("check", "--json").json
    assert found["axes"]["axis1"]["travel_s"] == pytest.approx(85, abs=2)
    assert "structure's rating" in found["warnings"][0]
    assert cli("init").status == 2 and Path("tracker.toml").read_text() == written
    assert "cannot lie flat" in cli("check", "--set", "mount.type=polar").err


@pytest.mark.parametrize("arguments", [["--help"], ["console", "--help"], ["sun", "--help"]])
def test_light_commands_load_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "sunward_tools", *arguments]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "typer" in imported and not ("numpy" in imported or "pydantic" in imported)
