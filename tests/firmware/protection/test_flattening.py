"""The stages of early flattening, and what each allows."""

import pytest

from sunward.geometry.mount import Mount
from sunward.protection import priorities as why
from sunward.protection.flattening import Flattening
from tests.firmware.protection import stored

MINUTE_MS = 60000
LIMITS = {"wind.flatten_from_m_s": 8, "wind.gust_m_s": 16}  # so a stage every 2 m/s


def flattening(gust_m_s=0, settings=None):
    values, made = stored.settings(LIMITS | (settings or {})), Flattening()
    made.configure(values, Mount(values))
    made.update(1000, gust_m_s, False)
    return made


@pytest.mark.parametrize(
    ("gust_m_s", "most_deg"),
    [(7.9, None), (8, 40), (9.9, 40), (10, 30), (12, 20), (13.9, 20), (14, 10), (40, 10)],
)
def test_each_step_of_the_gust_allows_less_tilt(gust_m_s, most_deg):
    assert flattening(gust_m_s).most_deg() == most_deg
    tilted = flattening(gust_m_s, {"wind.stow_tilt_deg": 15})
    assert tilted.most_deg() == (most_deg and most_deg + 15)


@pytest.mark.parametrize("first_m_s", [16, 17])
def test_with_no_room_below_the_gust_limit_the_stages_come_at_once(first_m_s):
    settings = {"wind.flatten_from_m_s": first_m_s}
    assert flattening(first_m_s - 0.1, settings).stage == 0
    assert flattening(first_m_s, settings).stage == 4


def test_a_stage_gives_way_ten_minutes_after_its_last_gust():
    stages = flattening(14)
    assert not stages.update(9 * MINUTE_MS, 0, False)
    assert not stages.update(1000, 14, False)
    assert not stages.update(10 * MINUTE_MS - 1, 0, False) and stages.stage == 4
    assert stages.update(1, 0, False) and stages.stage == 3
    assert stages.update(20 * MINUTE_MS, 0, False) and stages.stage == 1


def test_it_falls_no_lower_than_the_present_gust():
    stages = flattening(14)
    assert stages.update(60 * MINUTE_MS, 10, False) and stages.stage == 2


def test_only_the_trackers_own_poses_are_limited():
    assert flattening(8).limits(why.AS_AIMED) and flattening(8).limits("night.tilt_deg")
    assert not flattening(8).limits(why.AS_ORDERED) and not flattening(8).limits(why.STEEPEST)
    assert not flattening(0).limits(why.AS_AIMED)


@pytest.mark.parametrize(
    ("target", "now", "expected"),
    [
        ([12, 16], [12, 15], [12, 16]),  # 20 degrees from flat
        ([3, None], [4, 4], [3, None]),
        ([36, 48], [0, 0], [12, 16]),
        ([-36, None], [0, 48], [-12, 16]),
        ([60, 0], [14.9, 0], [20, 0]),
        ([60, 0], [15, 0], None),  # too small a gain to move for
        (None, [21.5, 0], None),
        (None, [21.6, 0], [20, 0]),
    ],
)
def test_a_target_is_drawn_toward_flat(target, now, expected):
    assert flattening(12).limited(target, now) == (expected and pytest.approx(expected))
    assert flattening(0).limited(target, now) == target


def test_flat_is_the_frames_own_and_a_bearing_stays_free():
    sloped = flattening(12, {"mount.type": "inclination", "mount.tilt_deg": 10})
    assert sloped.limited([50], [50]) == pytest.approx([10])
    turning = flattening(12, {"mount.type": "az-el"})
    assert turning.limited([250, 60], [100, 60]) == pytest.approx([250, 20])


def test_a_higher_stage_waits_for_a_move_that_is_already_coming_down():
    stages = flattening(8)
    stages.limited(None, [60, 0])
    assert not stages.update(1000, 8, True) and not stages.update(1000, 12, True)
    assert stages.update(1000, 12, False) and stages.stage == 3


@pytest.mark.parametrize(
    ("target", "now"), [([60, 0], [60, 0]), ([5, 0], [60, 0]), (None, [41, 0])]
)
def test_it_does_not_wait_for_any_other_move(target, now):
    stages = flattening(8)
    stages.limited(target, now)
    assert stages.update(1000, 12, True)


def test_a_lower_stage_does_not_wait():
    stages = flattening(12)
    stages.limited(None, [60, 0])
    assert stages.update(10 * MINUTE_MS, 0, True)


def test_a_stage_rises_at_the_gust_that_brings_it():
    stages = flattening(0)
    assert stages.update(1000, 8, False) and stages.stage == 1
    assert not stages.update(10 * MINUTE_MS - 1, 0, False)
    assert stages.update(1000, 10, False) and not stages.update(10 * MINUTE_MS - 1, 0, False)


@pytest.mark.parametrize(("gust_m_s", "acts"), [(0, False), (8, True)])
def test_after_a_reset_it_acts_on_the_first_gust_and_on_no_calm(gust_m_s, acts):
    values, stages = stored.settings(LIMITS), Flattening()
    stages.configure(values, Mount(values))
    assert stages.update(20 * MINUTE_MS, gust_m_s, True) == acts
