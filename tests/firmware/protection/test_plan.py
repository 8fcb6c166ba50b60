"""From reasons and orders to a task for each axis."""

import pytest

from sunward.protection import priorities as why
from sunward.protection.plan import Plan
from sunward.protection.stows import Stows
from sunward.vocabulary import (
    ARRIVED,
    BLINDED,
    CHECK_AND_MOVE,
    DISPLACED,
    DOUBTFUL,
    EXACT,
    FAILED,
    HOME,
    HOMED,
    LOST,
    MOVE,
    MOVE_BY_TIMING,
    REST,
    ROUGH,
    UNSURE,
)
from tests.firmware.protection import stored

KNOWN = [EXACT, EXACT]
ORDER = [
    *("halted", "fault", "wind", "hail", "snow", "low_battery", "homing", "manual"),
    *("no_clock", "night", "rain", "low_radiation", "tracking"),
]


def new_plan(memory=None, settings=None):
    plan = Plan(["axis1", "axis2"], stored.flash(memory).values)
    for recovery in plan.recoveries:
        recovery.configure(stored.settings(settings))
    return plan


def test_the_first_reason_in_the_designed_order_wins():
    assert why.rank(why.UNGUARDED | why.WIND)[0] == "fault"
    for mask in range(2**12):
        holding = [state for index, state in enumerate(ORDER[:-1]) if mask >> index & 1]
        bits = sum(getattr(why, state.upper()) for state in holding)
        assert why.rank(bits)[0] == [*holding, "tracking"][0]


@pytest.mark.parametrize(
    ("sensed", "stowing", "storm"),
    [
        *[(reason, True, True) for reason in (why.WIND, why.UNGUARDED, why.WIND | why.SNOW)],
        *[(reason, True, False) for reason in (why.HAIL, why.SNOW, why.LOW_BATTERY, why.FAULT)],
        *[(reason, False, False) for reason in (0, why.NO_CLOCK, why.NIGHT, why.RAIN, why.MANUAL)],
    ],
)
def test_which_reasons_are_stows_and_storms(sensed, stowing, storm):
    plan = new_plan()
    assert not (plan.stowing or plan.storm)
    assert plan.decide(sensed, KNOWN) == [MOVE, MOVE]
    assert (plan.stowing, plan.storm) == (stowing, storm)


@pytest.mark.parametrize(
    ("knowledge", "in_snow", "in_wind"),
    [(ROUGH, MOVE, MOVE), (DOUBTFUL, HOME, CHECK_AND_MOVE), (LOST, HOME, HOME)],
)
def test_the_way_to_a_stow(knowledge, in_snow, in_wind):
    plan = new_plan()
    assert plan.decide(why.SNOW, [knowledge, EXACT]) == [in_snow, MOVE]
    assert plan.decide(why.WIND, [knowledge, EXACT]) == [in_wind, MOVE]
    assert plan.decide(why.NIGHT, [knowledge, EXACT]) == [HOME, REST] and plan.state == "homing"


@pytest.mark.parametrize(
    ("events", "task"),
    [
        ([FAILED], MOVE),
        ([BLINDED], MOVE_BY_TIMING),
        ([FAILED] * 2, REST),
        ([FAILED, ARRIVED], REST),
    ],
)
def test_a_faulted_axis_goes_by_its_phase_and_the_other_stows(events, task):
    plan = new_plan()
    assert all(plan.handle(1, event, "stall") for event in events)
    assert plan.decide(0, KNOWN) == [MOVE, task]
    assert (plan.state, plan.pose) == ("fault", why.WIND_STOW)


def test_the_reports_that_call_for_a_new_decision():
    events = HOMED, DISPLACED, ARRIVED, UNSURE
    assert [new_plan().handle(0, event, "") for event in events] == [True, True, False, False]


def test_each_axis_keeps_its_fault_across_a_reset():
    plan = new_plan()
    plan.handle(1, FAILED, "stall")
    assert [each.fault for each in new_plan(plan.memory()).recoveries] == ["", "stall"]


def test_a_try_in_a_storm_asks_for_no_homing():
    plan = new_plan({"axis1.retries": 5, "axis1.phase": "waiting", "axis1.fault": "stall"})
    plan.decide(why.WIND, KNOWN)
    assert plan.wait(0, 120)
    plan.recoveries[0].clear()
    assert plan.decide(0, KNOWN) == [MOVE, MOVE]


@pytest.mark.parametrize("by_owner", [False, True])
def test_a_homing_lasts_until_each_axis_is_home(by_owner):
    plan = new_plan()
    assert not plan.home_leeway_deg(0)
    plan.ask_for_homing(by_owner)
    assert plan.decide(0, KNOWN) == [HOME, HOME] and plan.home_leeway_deg(0) == 360 * by_owner
    plan.handle(0, HOMED, "")
    assert plan.decide(0, KNOWN) == [REST, HOME]
    plan.handle(1, HOMED, "")
    assert plan.decide(0, KNOWN) == [MOVE, MOVE] and not plan.home_leeway_deg(0)


def test_a_stow_or_a_halt_cancels_a_homing_and_a_manual_move():
    for reason in (why.WIND, why.HALTED):
        plan = new_plan()
        plan.requests.steer(True, [10, 10])
        plan.ask_for_homing(True)
        assert plan.decide(0, KNOWN) == [HOME, HOME] and plan.requests.target
        assert plan.decide(reason, KNOWN) == [MOVE if reason == why.WIND else REST] * 2
        plan.decide(0, KNOWN)
        assert (plan.state, plan.requests.target) == ("manual", None)


@pytest.mark.parametrize(("quick_retries", "state"), [(1, "tracking"), (0, "homing")])
def test_only_a_later_retry_finds_home_first(quick_retries, state):
    plan = new_plan(settings={"faults.retries": quick_retries})
    plan.handle(0, FAILED, "stall"), plan.handle(0, FAILED, "stall")
    assert not plan.wait(0, 1) and plan.wait(0, 20000)
    plan.decide(0, KNOWN)
    assert plan.state == state


def test_after_four_later_retries_a_stop_near_home_is_accepted():
    plan = new_plan({"axis1.retries": 6, "axis2.retries": 7})
    assert [plan.home_leeway_deg(index) for index in (0, 1)] == [0, 7.5]


@pytest.mark.parametrize("order", ["wind", "snow", "hail", "manual", "cleaning"])
def test_an_order_gives_its_state_and_is_stored(order):
    plan = new_plan()
    plan.requests.steer(order == "manual", None)
    plan.requests.hold(None if order == "manual" else Stows([(order, "mqtt", 0)]))
    again = new_plan(plan.memory())
    again.decide(0, KNOWN)
    assert again.state == order.replace("cleaning", "manual")


@pytest.mark.parametrize("sensed", [0, why.WIND, why.WIND | why.HALTED])
def test_an_order_does_not_cancel_the_same_reason_from_elsewhere(sensed):
    plan = new_plan({"order": "wind", "halted": bool(sensed & why.HALTED)})
    plan.decide(sensed, KNOWN)
    assert plan.state == ("halted" if sensed & why.HALTED else "wind")


def test_after_stop_it_does_not_look_for_home_but_it_stows():
    plan = new_plan()
    plan.ask_for_homing(True)
    plan.requests.steer(True, None, stopped=True)
    for knowledge in (KNOWN, [LOST, LOST]):
        plan.decide(0, knowledge)
        assert plan.state == "manual"
    plan.requests.steer(False, None)
    assert plan.decide(0, [LOST, EXACT]) == [HOME, REST]
    plan.requests.steer(True, None, stopped=True)
    assert plan.decide(why.WIND, [LOST, EXACT]) == [HOME, MOVE]


def test_a_new_board_moves_for_nothing_until_it_is_commissioned():
    plan = new_plan({"commissioned": False})
    plan.decide(why.WIND, [LOST, LOST])
    assert plan.state == "manual"
    plan.requests.halt()
    plan.decide(why.WIND, [LOST, LOST])
    assert plan.state == "halted"
    plan.requests.commission()
    plan.decide(why.WIND, [LOST, LOST])
    assert plan.state == "wind"


def configured_plan(settings=None):
    plan = Plan(["axis1", "axis2"], stored.flash().values)
    plan.configure(stored.settings(settings))
    return plan


def test_settings_reach_every_axis():
    assert [r.quick_retries for r in configured_plan({"faults.retries": 5}).recoveries] == [5, 5]


@pytest.mark.parametrize(
    ("chosen", "source", "sensed", "state"),
    [
        (True, "console", why.WIND, "hail"),
        (False, "console", why.WIND, "wind"),
        (True, "mqtt", why.WIND, "wind"),
        (True, "console", why.WIND | why.UNGUARDED, "fault"),
    ],
)
def test_hail_outranks_wind_only_by_choice_and_from_the_array(chosen, source, sensed, state):
    plan = configured_plan({"hail.outranks_wind": chosen})
    plan.requests.hold(Stows([("hail", source, 0)]))
    plan.decide(sensed, KNOWN)
    assert plan.state == state and plan.storm


@pytest.mark.parametrize(
    ("sensed", "pose"),
    [(0, "cleaning.tilt_deg"), (why.NIGHT, "cleaning.tilt_deg"), (why.WIND, why.WIND_STOW)],
)
def test_a_cleaning_stow_has_its_own_pose_until_something_outranks_it(sensed, pose):
    plan = configured_plan()
    plan.requests.hold(Stows([("cleaning", "console", 0)]))
    plan.decide(sensed, KNOWN)
    assert plan.pose == pose


def test_a_manual_move_is_no_cleaning_stow():
    plan = configured_plan()
    plan.requests.steer(True, [10, 20])
    plan.decide(0, KNOWN)
    assert plan.pose == why.AS_ORDERED
