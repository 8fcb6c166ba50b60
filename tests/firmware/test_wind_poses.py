"""The tilted wind stow, early flattening and hail in wind, judged from the plant's true angles."""

import random

import numpy as np
import pytest

from sunward.protection import flattening
from tests.support import campaign
from tests.support.tracker import HOUR, NIGHT, Tracker

EVENING = "2027-06-21T16:00Z"
LOW_SUN = "2027-06-21T06:30Z"  # 22 degrees up
EARLY = {"wind.flatten_from_m_s": 6}  # so the stages begin at 6, 9, 12 and 15 m/s


def tilts(tracker, seconds):
    return [tracker.run(1).tilt for _ in range(seconds)]


def violations(tracker):
    tracker.rig.power(False)  # the rest of the weather would add nothing but time
    return tracker.violations()


def blow(tracker, m_s, seconds):
    now = tracker.rig.timer.ms
    tracker.rig.blasts.append((now, now + 1000 * seconds, m_s))
    tracker.rig.at(now, lambda: None)  # so that it is stepped every second for a while
    tracker._blow()
    return tracker.run(seconds)


@pytest.mark.parametrize(
    ("mount", "start", "tilt"),
    [
        ("horizontal", LOW_SUN, 30),
        ("horizontal", EVENING, 30),
        ("tip-tilt", LOW_SUN, 30),
        ("tip-tilt", LOW_SUN, 55),  # the tip ends at -35, so the roll makes up the rest
        ("az-el", EVENING, 20),
        ("polar", EVENING, 50),
    ],
)
def test_a_tilted_stow_is_reached_on_the_nearer_side(mount, start, tilt):
    tracker = Tracker({"mount.type": mount, "wind.stow_tilt_deg": tilt}, start, step_s=60)
    before = tracker.angles
    seen = tilts(tracker.fail("gust", seconds=100), 100)
    assert tracker.state == "wind" and seen[-1] == pytest.approx(tilt, abs=0.5)
    assert min(seen) > 0.8 * tilt
    assert np.array_equal(np.sign(tracker.angles), np.sign(before))
    assert violations(tracker) == []


@pytest.mark.parametrize("mount", ["tip-tilt", "az-el", "inclination"])
@pytest.mark.long
def test_from_flat_it_takes_a_side_that_has_room(mount):
    tracker = Tracker({"mount.type": mount, "wind.stow_tilt_deg": 45}, NIGHT, step_s=60)
    assert tracker.fail("gust").run(120).tilt == pytest.approx(45, abs=0.5)
    assert violations(tracker) == []


def test_orders_on_the_way_to_a_tilted_stow_do_not_stop_the_motors():
    tracker = Tracker({"wind.stow_tilt_deg": 15}, LOW_SUN).fail("gust").run(6)
    starts = tracker.starts
    for _ in range(5):
        tracker.run(1).do("stow wind")
    assert tracker.powered and tracker.starts == starts


def test_a_drive_with_a_fault_parks_at_the_tilted_stow_too():
    settings = {"mount.type": "horizontal", "wind.stow_tilt_deg": 30}
    tracker = Tracker(settings, step_s=60).fail("encoder-dead").run(1200)
    assert tracker.state == "fault" and tracker.angles[0] == pytest.approx(-30, abs=7.5)


def test_both_can_be_turned_on_and_off_while_it_runs():
    tracker = Tracker(start=LOW_SUN, step_s=60)
    tracker.do("set wind.flatten_from_m_s 6")
    assert blow(tracker, 10, 90).tilt == pytest.approx(30, abs=2)
    tracker.do("set wind.flatten_from_m_s 0")
    assert tracker.run(180).tilt > 55
    assert "wind stow is now at a tilt of 25 deg" in tracker.do("set wind.stow_tilt_deg 25")[-1]
    tracker.do("stow wind")
    assert tracker.run(90).tilt == pytest.approx(25, abs=0.5)
    tracker.do("set wind.stow_tilt_deg 0")
    assert tracker.run(90).tilt < 0.5


def test_each_stage_comes_with_its_gust_and_goes_after_ten_minutes():
    tracker = Tracker(EARLY | {"wind.mean_m_s": 18}, LOW_SUN, step_s=60)
    assert blow(tracker, 5.5, 120).tilt > 55 and tracker.status()["tilt_limit"] is None
    for m_s, tilt in ((6.5, 40), (9.5, 30), (12.5, 20), (15.5, 10)):
        assert blow(tracker, m_s, 60).tilt == pytest.approx(tilt, abs=1.5)
        assert tracker.state == "tracking" and tracker.status()["tilt_limit"] == tilt
    assert tracker.run(540).tilt < 11
    for tilt in (20, 30, 40):
        assert tracker.run(240).tilt == pytest.approx(tilt, abs=1.5)
        tracker.run(360)
    assert tracker.run(240).tilt > 50
    assert violations(tracker) == []


def test_stages_that_come_in_a_rush_do_not_stop_the_motors():
    tracker = blow(Tracker(EARLY, LOW_SUN, step_s=60), 7, 6)
    starts = tracker.starts
    for m_s in (10, 13, 16):
        assert blow(tracker, m_s, 4).powered and tracker.starts == starts
    assert tracker.run(80).tilt == pytest.approx(10, abs=1.5)


def test_it_is_off_unless_it_is_set():
    assert blow(Tracker(start=LOW_SUN, step_s=60), 11.5, 180).tilt > 55


def test_the_stages_lead_to_a_tilted_stow():
    settings = EARLY | {"wind.stow_tilt_deg": 25, "wind.mean_m_s": 18, "mount.type": "horizontal"}
    assert blow(Tracker(settings, LOW_SUN, step_s=60), 16, 90).tilt == pytest.approx(35, abs=1)


@pytest.mark.parametrize("name", ["program", "optimal", "sensor", "stepped"])
@pytest.mark.long
def test_no_strategy_hunts_at_the_limit(name):
    tracker = Tracker(EARLY | {"strategy.name": name}, LOW_SUN, 60, wind_speed=lambda s: 0)
    blow(tracker, 10, 120)
    starts = tracker.starts
    assert blow(tracker, 10, HOUR).tilt == pytest.approx(30, abs=2)
    assert tracker.starts - starts <= 4 and tracker.faults == []


def test_it_limits_the_night_tilt_but_not_a_stow_or_a_manual_move():
    tracker = Tracker(EARLY | {"night.tilt_deg": 60}, NIGHT, step_s=60)
    assert blow(tracker, 10, 90).tilt == pytest.approx(30, abs=1)
    for order, tilt in (("goto 0 70", 70), ("stow snow", 85), ("auto", 30)):
        tracker.do(order)
        assert blow(tracker, 10, 150).tilt == pytest.approx(tilt, abs=1.5)


@pytest.mark.parametrize("hail_first", [False, True])
def test_the_owner_chooses_between_hail_and_wind(hail_first):
    tracker = Tracker({"hail.outranks_wind": hail_first}, step_s=60)
    tracker.do("stow hail 20m")
    tracker.fail("gust", seconds=100).run(600)
    assert (tracker.state, tracker.tilt > 60) == ("hail" if hail_first else "wind", hail_first)
    assert tracker.run(900).state == "wind" and tracker.tilt < 0.5  # the hold ran all the while
    assert violations(tracker) == []


# The judge.


def test_the_judge_excuses_hail_only_until_it_is_released(monkeypatch):
    monkeypatch.setattr("sunward.protection.stows.Stows.released", lambda stows, *arguments: stows)
    tracker = Tracker({"hail.outranks_wind": True}, step_s=60)
    tracker.do("stow hail", "release hail")
    assert "out of stow" in " ".join(violations(tracker.fail("gust").run(1200)))


def test_the_judge_sees_a_stow_that_is_flat_after_all(monkeypatch):
    monkeypatch.setattr("sunward.geometry.tilted_stow._UPRIGHT_DEG", 0.0)
    tracker = Tracker({"wind.stow_tilt_deg": 30}, step_s=60).fail("gust").run(600)
    assert "axis1 was out of stow" in " ".join(violations(tracker))


def test_the_judge_sees_a_stow_on_the_far_side(monkeypatch):
    monkeypatch.setattr("sunward.geometry.tilted_stow._side", lambda *arguments: 1)
    tracker = Tracker({"wind.stow_tilt_deg": 30}, step_s=60).fail("gust").run(600)
    assert "axis1 passed through flat" in " ".join(violations(tracker))


@pytest.mark.parametrize("broken", [False, True])
@pytest.mark.long
def test_the_judge_sees_an_array_that_does_not_flatten(broken, monkeypatch):
    if broken:
        monkeypatch.setattr(flattening, "STAGES_DEG", (60, 50, 40, 30))
    tracker = Tracker(EARLY, LOW_SUN, step_s=60, days=1, wind_speed=lambda s: 8).run(3 * HOUR)
    found = [text.split(" ", 1)[1] for text in violations(tracker)]
    assert found == ["the array did not flatten in a rising wind"] * broken


def storm_with_wind_poses(seed):
    """Seeds from 60 on have the other kinds of feedback, in turn."""
    feedback = campaign.FEEDBACK[seed % len(campaign.FEEDBACK)] if seed >= 60 else ""
    scenario, rng = campaign.storm(seed, feedback), random.Random(seed)
    settings = {
        "wind.stow_tilt_deg": rng.choice((0, 5, 20, 30, 45)),
        "wind.flatten_from_m_s": rng.choice((0, 4, 7)),
        "hail.outranks_wind": rng.random() < 0.5,
    }
    return scenario._replace(config=scenario.config.changed(settings))


@pytest.mark.long
def test_random_storms_with_faults_have_no_violation():
    assert campaign.failures(storm_with_wind_poses, range(80)) == {}
