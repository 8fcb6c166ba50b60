"""The wind's loads in `sim`, `check` and `sweep`, against sums that are worked out here."""

import csv
import re
from dataclasses import replace
from math import acos, degrees, radians, sin
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from sunward_sim.config.load import Config
from sunward_sim.run import Fault, simulate
from sunward_sim.structure.limits import Stowing
from sunward_sim.structure.loads import Structure
from sunward_sim.sweep.grid import loosened
from tests.support.squalls import squall_peaks_n
from tests.support.tracker import SITE, clear_weather, utc, with_columns

AREA_M2 = 8 * 210 / 130
# ASCE 7-22, open monoslope roof: the worst force and moment coefficients from each tilt on.
TILTS = (0, 7.4999, 7.5, 15, 22.5, 30, 37.5, 45)
CF = (0.75, 0.75, 1.2, 1.45, 1.75, 2.1, 2.15, 2.35)
CM = (0.125, 0.125, 0.175, 0.24, 0.26, 0.25, 0.225, 0.2)
HERE = ("--set", "site.latitude=45", "--set", "site.longitude=0")
SQUALL = ("sim", "clear", *HERE, "--start", "2027-06-21T07:00Z", "--days", 20 / 1440)
SQUALL += ("--fault", "squall@2027-06-21T07:10Z")


def pressure_pa(wind_m_s):
    return 0.85 * 0.613 * wind_m_s**2


def loads(wind_m_s, angles, **settings):
    structure = Structure(Config().changed(settings).values)
    angles = [np.array([angle]) for angle in angles]
    found = structure.loads(np.array([wind_m_s]), angles, structure.tilts_deg(angles, 1))
    return {name: load[0] for name, load in found.items()}


def test_a_gust_of_30_m_s_on_the_default_array():
    assert loads(30, (0, 0))["force_n"] == pytest.approx(4500, rel=0.02)
    assert loads(30, (0, 45))["force_n"] == pytest.approx(14000, rel=0.02)


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("length_mm", [720, 930, 1100])
def test_an_actuator_takes_the_torque_over_its_lever(length_mm, inverted):
    def opening_deg(mm):
        return degrees(acos((900**2 + 250**2 - mm**2) / (2 * 900 * 250)))

    angle = (opening_deg(length_mm) - opening_deg(930)) * (-1 if inverted else 1)
    settings = {"mount.type": "horizontal", "axis1.inverted": inverted, "structure.width_m": 1.7}
    settings |= {"axis1.min_deg": -55, "axis1.max_deg": 55, "structure.area_m2": 20}
    torque = pressure_pa(20) * 20 * 1.7 * np.interp(abs(angle), TILTS, CM)
    lever_m = 900 * 250 * sin(radians(opening_deg(length_mm))) / length_mm / 1000
    found = loads(20, [angle], **settings)
    assert found["axis1_torque_n_m"] == pytest.approx(torque)
    assert found["axis1_actuator_n"] == pytest.approx(torque / lever_m, rel=0.002)


def test_a_post_is_twisted_only_by_a_tilted_array():
    flat, upright = (loads(20, (180, tilt), **{"mount.type": "az-el"}) for tilt in (0, 85))
    assert flat["axis1_torque_n_m"] == 0 and "axis1_actuator_n" not in flat
    push_n = pressure_pa(20) * AREA_M2 * 2.35 * sin(radians(85))
    assert upright["axis1_torque_n_m"] == pytest.approx(push_n * AREA_M2**0.5 / 5)


def test_the_loads_can_be_worked_out_from_the_csv(cli, record_property):
    found = cli(*SQUALL, "--step", 1, "--csv", "run.csv", "--json").json
    rows = pd.read_csv("run.csv")
    pushed_n = pressure_pa(rows.wind_speed) * AREA_M2
    force = pushed_n * np.interp(rows.surface_tilt, TILTS, CF)
    torque = pushed_n * AREA_M2**0.5 * np.interp(rows.surface_tilt, TILTS, CM)
    record_property("worst row", (rows.wind_force_n / force - 1).abs().max())
    assert rows.wind_force_n.to_numpy() == pytest.approx(force, rel=0.01)
    assert rows.wind_speed[600:631].to_numpy() == pytest.approx(np.linspace(6, 28, 31), abs=0.4)
    assert found["wind_force_max_n"] == pytest.approx(force.max(), rel=0.001)
    assert found["wind_torque_max_n_m"] == pytest.approx(torque.max(), rel=0.001)
    worst = found["wind_loads"]["force_n"]
    assert force[rows.time == worst["time"]].item() == pytest.approx(force.max())
    exposed = (rows.wind_speed > 18) & (rows.surface_tilt >= 7.5)
    assert 30 < found["exposed_s"] == pytest.approx(exposed.sum(), abs=1)

    coarse = cli(*SQUALL, "--step", 300, "--csv", "coarse.csv", "--json").json
    assert coarse["wind_force_max_n"] == pytest.approx(force.max(), rel=0.01)
    highest = pd.read_csv("coarse.csv").max()
    assert highest.wind_force_max_n == pytest.approx(force.max(), rel=0.01)
    assert highest.wind_gust == 28


@pytest.mark.long
def test_the_summary_and_the_report_name_a_rating_that_is_passed(cli):
    done = cli(*SQUALL, "--set", "structure.force_n=9000", "--report", "run.html")
    for text in (done.out, Path("run.html").read_text()):
        assert "passed its rating of 9.0 kN" in text and "no structural approval" in text
        assert "Force in the axis2 actuator" in text and "12.4 kN" in text


def test_early_flattening_takes_a_quarter_off_a_squall():
    hours = {"2027-06-21": (6,)}  # the array is at its steepest
    (plain,), (early,) = (squall_peaks_n({"wind.flatten_from_m_s": v}, hours) for v in (0, 7))
    assert plain == pytest.approx(pressure_pa(28) * AREA_M2 * 2.35)
    assert early < 0.75 * plain


def test_check_gives_limits_for_a_rating_and_warns_of_higher_ones(cli):
    rated = (*HERE, "--set", "structure.force_n=4000", "--set", "structure.wind_rise_m_s=0")
    found = cli("check", *rated, "--json").json
    allowed = found["wind"]["allowed"]["force_n"]
    steep_m_s, flat_m_s = (np.sqrt(4000 / pressure_pa(1) / AREA_M2 / cf) for cf in (2.35, 0.75))
    assert steep_m_s - 0.5 < allowed["gust_m_s"] <= steep_m_s
    assert allowed["stowed_m_s"] == pytest.approx(flat_m_s)
    (advice,) = [note for note in found["warnings"] if "structure.force_n" in note]
    lowered = [f"--set={name}={m_s}" for name, m_s in re.findall(r"(\S+) to (\d\S*\d)", advice)]
    done = cli("check", *rated, *lowered)
    assert len(lowered) == 2 and "structure" not in done.err and "structural approval" in done.out


@pytest.mark.parametrize(
    ("setting", "warning"),
    [
        (("structure.axis1_actuator_n=500",), "no wind limit stays within"),
        (("structure.axis2_actuator_n=9000", "mount.type=polar"), "does not have"),
        (("wind.flatten_from_m_s=20",), "the stow comes first"),
        (("wind.flatten_from_m_s=7", "wind.sensor=none"), "does nothing"),
        (("structure.force_n=4000", "mount.type=fixed"), "at 16 m/s"),
    ],
)
def test_check_warns_of_what_cannot_work(cli, setting, warning):
    done = cli("check", *HERE, *(f"--set={each}" for each in setting))
    assert warning in done.out + done.err


@pytest.mark.parametrize("speed_mm_s", [5, pytest.param(1.5, marks=pytest.mark.long)])
def test_a_tracker_on_the_advised_limits_keeps_its_ratings_in_the_assumed_wind(speed_mm_s):
    settings = SITE | {"structure.force_n": 6000, "structure.axis2_actuator_n": 14000}
    settings |= {"axis1.speed_mm_s": speed_mm_s, "axis2.speed_mm_s": speed_mm_s}
    stowing = Stowing(Config().changed(settings).values)
    gust_m_s = min(each.gust_m_s for each in stowing.allowed().values())
    config = Config().changed(settings | {"wind.gust_m_s": gust_m_s, "wind.mean_m_s": gust_m_s})
    start, rises_s = "2027-12-21T08:30Z", 1200  # a low sun

    def wind_m_s(seconds):
        rising_s = np.clip(seconds + 30 - rises_s, 0, stowing.longest_s)
        return np.where(rising_s, gust_m_s + 5 * np.sqrt(rising_s / 60), 3)

    clear = clear_weather(*SITE.values())
    weather = with_columns(clear, start, days=1, wind_speed=wind_m_s)
    weather = replace(weather, gust=weather.wind_speed)
    found = simulate(config, weather, utc(start), 30).summary()
    assert found["over_rating"] == [] and found["wind_force_max_n"] > 3500
    assert 0.5 * stowing.longest_s < found["exposed_s"] < stowing.longest_s


def test_a_mount_that_cannot_stow_is_never_exposed():
    config, start = Config().changed(SITE | {"mount.type": "fixed"}), utc("2027-06-21T12:00Z")
    run = simulate(config, clear_weather(45.0, 0.0), start, 5, faults=[Fault("gust", start + 60)])
    found = run.summary()
    assert found["wind_force_max_n"] == pytest.approx(pressure_pa(30) * AREA_M2 * 2.35)
    assert found["exposed_s"] == found["wind_torque_max_n_m"] == 0


def test_flattening_earlier_is_no_loosening_and_turning_it_off_is():
    name = "wind.flatten_from_m_s"
    for own, varied, looser in ((0, 7, False), (7, 5, False), (7, 9, True), (7, 0, True)):
        assert loosened({name: varied}, {name: own}) == [name] * looser


@pytest.mark.long
def test_a_sweep_recommends_the_most_energy_within_the_rating(cli, weather_dir):
    site = ("--set", "site.latitude=55.791", "--set", "site.longitude=12.525")
    sweep = ("sweep", weather_dir / "dtu_2015_11.csv", *site, "--start", "2015-11-13", "--days", 1)
    sweep += ("--vary", "wind.flatten_from_m_s=0,7", "--jobs", 1)
    plain, early = cli(*sweep, "--json").json["ranking"]
    assert early["net_kwh"] < plain["net_kwh"]
    assert early["wind_force_max_n"] < plain["wind_force_max_n"]
    rating_n = (early["wind_force_max_n"] + plain["wind_force_max_n"]) / 2
    done = cli(*sweep, f"--set=structure.force_n={rating_n}")
    assert "Best: wind.flatten_from_m_s=7" in done.out and "passes structure.force_n" in done.out
    with open("sweep/ranking.csv") as file:
        forces = [float(row["wind_force_max_n"]) for row in csv.DictReader(file)]
    assert forces[0] > rating_n > forces[1]
    assert Path("sweep/wind-load.png").read_bytes().startswith(b"\x89PNG")
