"""A reed contact or a Hall sensor of a few pulses a second."""

import random

import pytest

from sunward.axes.feedback.stray_pulses import StrayPulses
from tests.support.kinds import fitted
from tests.support.tracker import HOUR, Tracker

SLOWEST = {"pulses_per_mm": 0.5, "speed_mm_s": 4}


def looks(true_interval, false_share):
    """Of 1,000 true pulses, looked at four times in each expected one."""
    rng = random.Random(1)
    times = [(n + 0.5) * true_interval for n in range(1000)]
    times += [rng.uniform(0, times[-1]) for _ in range(round(1000 * false_share))]
    found = [0] * int(4 * 1000 * true_interval + 1)
    for time in times:
        found[int(4 * time)] += 1
    return found


def counted(true_interval, false_share):
    sieve = StrayPulses()
    return sum(sieve.sift(pulses, 1, 0.25) for pulses in looks(true_interval, false_share))


@pytest.mark.parametrize("true_interval", [0.7, 0.93, 1.4, 2.5])
@pytest.mark.parametrize("false_share", [0.03, 0.4])
def test_crowds_of_false_pulses_are_told_by_their_rhythm_alone(true_interval, false_share):
    sieve, overwhelmed = StrayPulses(), False
    for pulses in looks(true_interval, false_share):
        sieve.sift(pulses, 1, 0.25)
        overwhelmed = overwhelmed or sieve.overwhelmed()
    assert overwhelmed == sieve.suspect() == (false_share == 0.4)


@pytest.mark.parametrize("true_interval", [0.7, 0.93, 1.4, 2.5])
def test_false_pulses_are_left_out_and_true_ones_kept_whatever_the_motor_s_speed(true_interval):
    assert counted(true_interval, 0) == 1000
    assert counted(true_interval, 0.03) == pytest.approx(1000, abs=8)


def test_three_percent_of_false_pulses_leave_the_stow_flat():
    tracker = Tracker(fitted("slow reed") | {"plant.encoder_noise": 0.03}, step_s=60).run(9 * HOUR)
    assert tracker.angles[0] > 50 and tracker.fail("gust").run(120).tilt < 1
    assert tracker.faults == [] and tracker.violations() == []


@pytest.mark.parametrize("encoder", ["reed", "hall"])
def test_two_pulses_a_second_are_enough_to_home_track_and_stow(encoder):
    tracker = Tracker(fitted("slow reed", encoder=encoder, **SLOWEST), step_s=60).run(HOUR)
    assert tracker.status()["axes"][0]["angle"] == pytest.approx(tracker.angles[0], abs=1.5)
    assert tracker.tilt > 25 and tracker.fail("gust").run(150).tilt < 2
    assert tracker.faults == [] and tracker.violations() == []


def test_a_jam_is_cut_within_four_pulses():
    tracker = Tracker(fitted("slow reed", **SLOWEST))
    tracker.do("goto 30")
    tracker.run(10).fail("stall")
    assert tracker.until(lambda: not tracker.powered, 5) < 2
