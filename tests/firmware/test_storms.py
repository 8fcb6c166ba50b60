"""Storms that the tracker must survive. Each is judged from the plant's true tilt.

Stowed means within 2 degrees of flat, or 7.5 after a stow by timing or a reset in mid-move.
"""

import json

import numpy as np
import pytest

from sunward.storage import records
from sunward_sim.config.load import Config
from sunward_sim.run import Command, Fault, simulate
from sunward_sim.weather.source import load_weather
from tests.support import campaign
from tests.support.tracker import HOUR, NIGHT, SITE, Tracker, clear_weather, utc

DAY = 24 * HOUR
MIDNIGHT = utc("2027-06-21T00:00Z")


def clock(text):
    """The UTC of "07:00:40", or of "31:00" for seven o'clock on the second day."""
    return MIDNIGHT + sum(float(n) * 60 ** (2 - i) for i, n in enumerate(text.split(":")))


class Run:
    """As `sunward sim clear --step 5` from midnight, with faults such as "gust@07:00/1800"."""

    def __init__(self, until, *faults, settings=None, status_at=None, step_s=5):
        script = []
        for fault in faults:
            name, _, rest = fault.partition("@")
            time, _, seconds = rest.partition("/")
            script.append(Fault(name, clock(time), 1, float(seconds) if seconds else None))
        script += [Command("status json", clock(status_at))] if status_at else []
        blocks = []
        self.result = simulate(
            Config().changed(SITE | (settings or {})),
            clear_weather(45.0, 0.0),
            MIDNIGHT,
            int(clock(until) - MIDNIGHT) // 60,
            step_s=step_s,
            faults=script,
            on_rows=blocks.append,
        )
        assert self.result.violations == []
        self.faults = self.result.faults
        self._times = np.concatenate([rows.time for rows in blocks])
        self._tilts = np.concatenate([rows.surface_tilt for rows in blocks])

    def tilts(self, first, last):
        return self._tilts[(self._times >= clock(first)) & (self._times < clock(last))]

    def count(self, event, first, last):
        times = [e.utc for e in self.result.timeline if e.text.startswith(event)]
        return sum(clock(first) <= time < clock(last) for time in times)

    def tracks(self, day):
        """At 45 degrees north in June, the sun is 27 degrees up at 07:00, and 68 at noon."""
        morning, noon = 24 * day + 7, 24 * day + 12
        steep = self.tilts(f"{morning - 1}:50", f"{morning}:00").min() > 50
        return steep and np.abs(self.tilts(f"{noon - 1}:50", f"{noon}:00") - 22).max() < 6

    def status(self):
        replies = [e.text[2:] for e in self.result.timeline if e.text.startswith("> {")]
        return json.loads(replies[0])


def test_a_power_cut_in_mid_stow_carries_on_to_flat():
    run = Run("07:40", "gust@07:00/1800", "power-cut@07:00:40/1")
    tilts = run.tilts("07:00", "07:30")
    assert (tilts - np.minimum.accumulate(tilts)).max() < 2
    assert run.tilts("07:02", "07:40").max() < 7.5 and not run.count("homed", "07:00", "07:40")


def test_a_run_of_dips_in_mid_stow():
    dips = [f"power-cut@{time}/1" for time in ("07:00:20", "07:00:30", "07:00:45", "07:01:00")]
    assert Run("08:00", "gust@07:00/3600", *dips).tilts("07:03", "08:00").max() < 7.5


def test_a_jam_that_frees_in_a_long_storm():
    run = Run("19:00", "stall@07:00/7200", "gust@07:00:05/43200")
    assert run.tilts("08:55", "09:00").min() > 50 and run.tilts("09:05", "19:00").max() < 2


def test_ice_on_one_morning():
    run = Run("36:00", "stall@04:00/8400", step_s=60)
    assert run.faults == ["axis1-stall"] and run.tracks(day=1)


def test_a_glitch_on_the_emergency_stop_is_ignored():
    faults = "estop@06:59:59.998/0.005", "gust@07:10/1800"
    run = Run("07:40", *faults, settings={"estop.fitted": True})
    assert not run.count("state halted", "00:00", "07:40")
    assert run.tilts("07:13", "07:40").max() < 2


def test_a_real_press_of_the_emergency_stop_halts():
    run = Run("07:40", "estop@07:00/1.5", "gust@07:10/1800", settings={"estop.fitted": True})
    assert run.count("state halted", "07:00", "07:00:02") and run.tilts("07:00", "07:40").min() > 50


def test_an_axis_that_crept_while_the_power_was_off():
    faults = "power-cut@22:00/120", "runaway@22:00:30/30", "gust@60:00/1800"
    run = Run("60:30", *faults, settings={"homing.every_days": 1}, step_s=60)
    assert run.faults == [] and run.tracks(day=2) and run.tilts("60:03", "60:30").max() < 2


def test_a_jammed_motor_that_resets_the_board():
    faults = "stall@09:00/600", "brownout@09:12", "gust@09:15/3600"
    run = Run("10:15", *faults, status_at="10:00")
    assert not [fault for fault in run.faults if fault.startswith("axis2")]
    assert run.status()["axes"][1]["angle"] == pytest.approx(0, abs=2)
    # Each try resets the board, and a try is due at least every five minutes.
    assert run.count("boot", "09:15", "09:20") <= 5
    assert 11 <= run.count("boot", "09:20", "10:15") <= 13


def test_a_motor_faster_than_its_data_sheet():
    run = Run("12:30", "gust@12:00/1800", settings={"plant.speed": 1.3})
    assert run.faults == [] and run.tracks(day=0) and run.tilts("12:02", "12:30").max() < 2


def test_a_motor_of_half_the_speed_tracks_and_warns():
    run = Run("12:00", settings={"plant.speed": 0.5})
    assert sorted(run.faults) == ["axis1-too-slow", "axis2-too-slow"] and run.tracks(day=0)


def test_a_dead_motor_leaves_the_position_in_doubt():
    run = Run("08:10", "motor-dead@07:00", "gust@07:40/1800", status_at="08:05")
    status = run.status()
    assert status["tilt"] is None and "in doubt" in status["note"]
    assert status["axes"][0]["range"][0] < -55 and run.tilts("08:00", "08:10").min() > 55


def test_a_cut_anemometer_cable_is_noticed_in_spite_of_resets():
    tracker = Tracker(step_s=600, days=13, wind_speed=lambda seconds: 0.0).fail("anemometer-dead")
    for _ in range(3):
        assert tracker.run(3 * DAY).reset().faults == []
    assert tracker.run(1.2 * DAY).faults == ["anemometer-dead"] and tracker.tilt < 2


def test_unknown_wind_outranks_snow():
    tracker = Tracker(
        start=NIGHT,
        step_s=60,
        wind_speed=lambda seconds: np.where(seconds > 2 * HOUR, 25, 0),
        snow_mm_h=lambda seconds: np.where(seconds > HOUR, 2, 0),
        temp_air=lambda seconds: -3,
    )
    tracker.fail("anemometer-dead").run(HOUR + 300)
    assert all(tracker.run(600).tilt < 2 for _ in range(18))


@pytest.mark.parametrize(
    ("settings", "start"), [({}, "2027-06-21T08:00Z"), ({"ghi.sensor": "none"}, NIGHT)]
)
def test_a_snow_contact_stuck_closed_is_doubted_within_hours(settings, start):
    """By the sun, or by an air that is warm enough to melt snow and cool enough to be believed."""
    settings = settings | {"temperature.sensor": "adc" if settings else "none"}
    tracker = Tracker(settings, start, 60, temp_air=lambda seconds: 10).fail("snow-stuck")
    tracker.run(4 * HOUR)
    assert tracker.faults == ["snow-sensor"] and tracker.state != "snow"


def test_cheap_cups_that_stand_still_half_the_time_are_not_taken_for_dead():
    hours = np.random.default_rng(1).weibull(1.5, 31 * 24) * 1.3  # a mean of 1.2 m/s
    tracker = Tracker(
        {"mount.type": "fixed"},
        step_s=60,
        days=30,
        wind_speed=lambda seconds: np.interp(seconds / HOUR, np.arange(len(hours)), hours),
    )
    assert tracker.run(20 * DAY).events("fault") == []


@pytest.mark.long
def test_a_real_calm_year_has_few_false_alarms(weather_dir):
    weather = load_weather(str(weather_dir / "tmy_45.000_8.000_2005_2023.csv"), Config())[0]
    config = Config().changed({"site.latitude": 45.0, "site.longitude": 8.0})
    timeline = simulate(config, weather, weather.start, 365 * 1440).timeline
    assert sum(event.text.startswith("fault anemometer-dead") for event in timeline) <= 3


def test_a_reed_contact_that_chatters_in_the_stow():
    tracker = Tracker({"axis1.encoder": "reed", "axis1.pulses_per_mm": 4}, step_s=10)
    starts = tracker.fail("gust", seconds=6 * HOUR).run(180).fail("reed-chatter").starts
    assert tracker.run(5.9 * HOUR).starts == starts and tracker.tilt < 2 and tracker.faults == []


@pytest.mark.parametrize("change", [{"axis1.pulses_per_mm": 300}, {"axis1.inverted": True}])
def test_after_flashing_another_linkage_it_homes_first(change):
    tracker = Tracker(start=NIGHT)
    flashed = tracker.controller.settings.flashed()
    tracker.plant.files.write("settings", records.pack_json("settings", flashed | change))
    assert tracker.reset().state == "homing"
    assert [axis["position"] for axis in tracker.status()["axes"]] == ["unknown", "known"]


def test_a_limit_that_puts_flat_out_of_reach_is_warned_of():
    assert "the wind stow is now at a tilt of 30 deg" in Tracker().do("set axis1.min_deg 30")[-1]


def test_a_run_that_the_campaign_once_found():
    assert campaign.failure(campaign.short, 70229) is None


def test_a_timed_stow_that_got_part_of_the_way_ends_near_flat_and_finds_home_later():
    blocks = []
    result = campaign.storm(304477).run(on_rows=blocks.append)
    rows, settled = blocks[0], utc("2027-08-04T00:19Z")  # two tries after its pulses are back
    assert rows.surface_tilt[(rows.time > settled) & (rows.time < settled + HOUR)].max() < 10
    assert result.violations == [] and "axis1-stall" not in result.faults
    assert [event.text for event in result.timeline].count("homed axis1") == 2


@pytest.mark.parametrize("feedback", campaign.FEEDBACK)
def test_random_storms_with_each_kind_of_feedback(feedback):
    assert campaign.failures(lambda seed: campaign.storm(seed, feedback), range(3)) == {}


@pytest.mark.parametrize(
    ("feedback", "seed"),
    [
        ("inclinometer", 400004),  # it crept while the board was off
        ("inclinometer", 500355),  # it crept against a dead motor
        ("inclinometer", 600122),  # it was jammed, and shook as if it had turned the wrong way
        ("inclinometer", 701818),  # it crept for a quarter of an hour in a storm
        ("potentiometer", 600204),  # it crept, and then its sensor failed
        ("potentiometer", 601141),  # it was jammed, and then its sensor failed
        ("slow", 610044),  # a day of false pulses came to pass for its speed
        ("slow", 700802),  # it stalled while it watched its home switch
        ("slow", 701373),  # it laboured on by a pulse in each run
        ("slow", 800237),  # its current limit stopped it before each pulse
        ("slow", 901121),  # its reed chattered before the anemometer showed the gust
        ("slow", 901869),  # its reed chattered, and the anemometer was dead
        ("slow", 1001306),  # its look for pulses took it two degrees from its stow
        ("", 1003130),  # it crept back between the bursts of a stow by timing
        ("", 1101533),  # its pulses came back in a burst, which a jam then stopped
        ("", 1206905),  # it jammed, and its pulses came back, during a stow by timing
        ("", 1208227),  # its current stopped it at each try, and its encoder was dead
        ("", 704370),  # its load passed just as that was being looked for
        ("switches", 610570),  # its reed chattered at each of 90 stops for over-current
        ("switches", 611327),  # it crept while its dead motor looked for home
    ],
)
def test_runs_that_the_campaign_found(feedback, seed):
    assert campaign.failure(lambda seed: campaign.storm(seed, feedback), seed) is None
