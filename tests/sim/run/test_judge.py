"""The judge must catch firmware that misbehaves, whatever that firmware says of itself."""

import numpy as np
import pytest

from sunward.protection import priorities, recovery
from sunward.vocabulary import FAILED
from sunward_sim.run.commands import Command
from sunward_sim.run.faults import schedule
from tests.support import campaign
from tests.support.tracker import HOUR, NIGHT, Tracker


def violations(tracker):
    return " ".join(tracker.violations())


def test_ignoring_the_wind(monkeypatch):
    monkeypatch.setattr("sunward.protection.wind_hold.WindHold.update", lambda *arguments: None)
    tracker = Tracker().run(300).fail("gust").run(600)
    assert "axis1 was out of stow in high wind" in violations(tracker)


@pytest.mark.parametrize("zero_v", [0, 0.4])
def test_missing_a_cut_cable_is_excused_only_where_it_reads_as_a_calm(zero_v, monkeypatch):
    monkeypatch.setattr("sunward.sensors.wind_voltage.WindVoltage.sample", lambda *_: (0, ""))
    settings = {"wind.sensor": "adc", "wind.zero_v": zero_v, "wind.scale_m_s_per_v": 25}
    tracker = Tracker(settings).fail("anemometer-dead").run(600).fail("gust").run(600)
    assert ("out of stow" in violations(tracker)) == bool(zero_v)


def test_a_hold_that_is_too_short():
    tracker = Tracker().run(300)
    tracker.controller.wind.hold.hold_ms = 600000
    assert "out of stow" in violations(tracker.fail("gust").run(HOUR))


@pytest.mark.parametrize("broken", [False, True])
def test_a_faulted_axis_that_never_stows(broken, monkeypatch):
    if broken:
        monkeypatch.setitem(recovery.TRANSITIONS[recovery.SOUND], FAILED, recovery.MISWIRED)
    tracker = Tracker(step_s=60).fail("stall", seconds=60).fail("gust", seconds=HOUR).run(HOUR)
    assert tracker.faults == ["axis1-stall"]
    assert ("axis1 was out of stow in high wind" in violations(tracker)) == broken


@pytest.mark.parametrize("broken", [False, True])
def test_going_flat_in_snow(broken, monkeypatch):
    if broken:
        flat = priorities.WIND_STOW
        rows = [(*row[:2], flat if row[0] == "snow" else row[2]) for row in priorities.PRIORITIES]
        monkeypatch.setattr(priorities, "PRIORITIES", rows)
    tracker = Tracker(
        start=NIGHT,
        step_s=60,
        snow_mm_h=lambda seconds: np.where(seconds > 2 * HOUR, 2, 0),
        temp_air=lambda seconds: -5,
        wind_speed=lambda seconds: 3,
    )
    assert ("did not stand steep in snowfall" in violations(tracker.run(4 * HOUR))) == broken


@pytest.mark.parametrize("broken", [False, True])
def test_a_wind_hold_that_never_ends(broken):
    tracker = Tracker(step_s=60, wind_speed=lambda seconds: 3)
    if broken:
        tracker.controller.wind.hold.hold_ms = 2**40
    tracker.fail("gust").run(12 * HOUR)
    assert ("did not track in fair weather" in violations(tracker)) == broken


@pytest.mark.parametrize("broken", [False, True])
def test_a_homing_that_never_ends(broken, monkeypatch):
    if broken:
        monkeypatch.setattr("sunward.axes.position.Position.place", lambda *arguments: None)
    tracker = Tracker(step_s=60, days=1, wind_speed=lambda seconds: 3).run(5 * HOUR)
    assert (tracker.state == "homing") == broken
    if broken:
        tracker.rig.power(False)  # the rest of the day would add nothing but time
    assert ("did not track in fair weather" in violations(tracker)) == broken


def test_driving_up_into_the_wind():
    tracker = Tracker().fail("gust", seconds=HOUR).run(600)
    tracker.controller.motion.axes[0].position.forget()
    tracker.controller.supervisor.decide(tracker.controller.sensed_reasons)
    assert "driven away from its stow" in violations(tracker.run(600))


def test_moving_while_halted(monkeypatch):
    monkeypatch.setattr("sunward.protection.requests.Requests.halt", lambda self: None)
    tracker = Tracker()
    schedule(tracker.rig, [Command("halt", tracker.rig.timer.utc())])
    assert "moved while halted" in violations(tracker.run(900))


def test_claiming_a_wrong_position():
    tracker = Tracker()
    tracker.controller.motion.axes[0].position.shift(17000)
    assert "trusted to be where it was not" in violations(tracker.run(HOUR))
    assert tracker.rig.position_error_deg > 9


def test_a_short_campaign_has_no_violation():
    assert campaign.failures(campaign.short, range(20)) == {}
    assert campaign.failures(campaign.storm, range(20)) == {}


@pytest.mark.long
@pytest.mark.parametrize("kind", [campaign.short, campaign.storm])
@pytest.mark.parametrize("first", range(0, 500, 100))
def test_a_campaign_of_1000_runs_has_no_violation(kind, first):
    assert campaign.failures(kind, range(first, first + 100)) == {}
