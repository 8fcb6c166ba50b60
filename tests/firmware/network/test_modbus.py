import pytest

from sunward.protection.priorities import PRIORITIES
from tests.firmware.network.master import (
    ALARM,
    AUTO,
    CLEANING,
    ELEVATION,
    FAULTS,
    HAIL,
    HOLD,
    MODE,
    ORDER,
    SNOW,
    STATE,
    TILT,
    WIND,
    Polled,
    degrees,
    reading,
    writing,
)
from tests.support.tracker import MORNING, utc

BAD_ADDRESS, BAD_VALUE, REFUSED, BUSY = 2, 3, 4, 6
MANUAL, CALIBRATE = 1, 2
STOWED = 0b1001  # of SunSpec's alarms
NONE = -(2**31)
FOLLOWER = {"modbus.control": False, "modbus.silence_s": 10, "wind.sensor": "none"}


def test_the_block_tells_what_the_plant_does():
    tracker = Polled(wind_speed=lambda s: 5.0).settle()
    tilt, _, first, second, _, mean, _, _, celsius = tracker.read(TILT, 9, ">9h")
    assert tilt / 10 == pytest.approx(tracker.tilt, abs=0.2)
    assert [first / 10, second / 10] == pytest.approx(tracker.angles, abs=0.2)
    assert mean / 10 == pytest.approx(5, abs=1)
    assert celsius == -32768
    assert tracker.read(1018, 2, ">I")[0] == pytest.approx(utc(MORNING) + tracker.seconds, abs=2)


def test_every_state_has_a_number():
    from sunward.network.modbus.block import _STATES

    assert set(_STATES.split()) == {row[0] for row in PRIORITIES}


def test_a_stall_shows_as_a_bit_a_name_and_sunspec_alarms():
    tracker = Polled().fail("stall", 2)
    tracker.write(ORDER, SNOW)
    tracker.run(20)
    assert tracker.read(STATE) == (11,) and tracker.read(FAULTS) == (0b100,)
    assert tracker.read(1020, 32, "64s")[0].startswith(b"axis2-")
    assert tracker.read(MODE + 1) == (0b011,)


@pytest.mark.parametrize(
    ("order", "state", "number"),
    [(WIND, "wind", 10), (SNOW, "snow", 8), (HAIL, "hail", 9), (CLEANING, "manual", 5)],
)
def test_each_stow_holds_through_a_reset_until_auto(order, state, number):
    tracker = Polled()
    assert tracker.write(ORDER, order) == 0
    tracker.settle().reset().settle()
    assert (tracker.state, tracker.read(ORDER), tracker.read(STATE)) == (state, (order,), (number,))
    assert tracker.write(ORDER, AUTO) == 0
    assert tracker.settle().state == "tracking"


def test_control_is_off_by_default_but_the_wind_alarm_is_not():
    tracker = Polled({"modbus.control": False})
    for address, values in ((ORDER, [SNOW]), (MODE, [MANUAL]), (ELEVATION, degrees(40))):
        assert tracker.write(address, *values) == REFUSED
    assert tracker.put(writing(ORDER, HAIL, unit=0)) == b"" and tracker.state == "tracking"
    assert tracker.put(writing(ALARM, 1, unit=0), 0.02) == b""
    assert tracker.state == "wind" and tracker.powered


def try_everything(tracker):
    for order in (AUTO, SNOW, HAIL, CLEANING, WIND, AUTO):
        tracker.write(ORDER, order)
    tracker.write(ALARM, 0, 0)
    tracker.write(HOLD, 1)
    for mode in (MANUAL, CALIBRATE, 0):
        tracker.write(ELEVATION, *degrees(30, 180), mode)
    tracker.run(30)


@pytest.mark.parametrize("cause", ["gust", "alarm", "console"])
def test_nothing_on_the_bus_ends_a_wind_stow(cause):
    tracker = Polled()
    if cause == "gust":
        tracker.fail("gust")
    elif cause == "alarm":
        tracker.write(ALARM, 1)
    else:
        tracker.write(ORDER, WIND)  # the owner's order then takes the place of this one
        tracker.do("stow wind")
    starts = tracker.run(200).starts
    try_everything(tracker)
    assert (tracker.run(1200).state, tracker.starts) == ("wind", starts)
    assert tracker.tilt < 1


@pytest.mark.parametrize("new", [False, True])
def test_nothing_on_the_bus_ends_a_halt_or_commissions(new):
    tracker = Polled(new=new)
    if not new:
        tracker.do("halt")
    state, starts = tracker.run(2).state, tracker.starts
    try_everything(tracker)
    assert tracker.write(ORDER, AUTO) == REFUSED
    assert (tracker.state, tracker.starts) == (state, starts)


def test_a_repeated_order_writes_nothing_and_a_runaway_master_is_slowed():
    tracker = Polled()
    assert {tracker.write(ORDER, SNOW) for _ in range(50)} == {0}
    assert tracker.events("order stow") == ["order stow snow"]
    codes = [tracker.write(ORDER, (HAIL, SNOW)[index % 2]) for index in range(40)]
    assert codes[:15] == [0] * 15 and BUSY in codes
    assert tracker.write(ORDER, WIND) == 0 and tracker.state == "wind"


def test_a_refused_write_starts_no_hold_but_a_broadcast_never_loses_its_alarm():
    tracker = Polled({"modbus.control": False})
    assert tracker.write(ORDER, AUTO, 1) == tracker.write(ORDER, SNOW, 0, 600) == REFUSED
    assert tracker.write(ORDER, 9, 1) == BAD_VALUE and tracker.write(ALARM, 1, 0, 0) == BAD_ADDRESS
    assert (tracker.state, tracker.read(ALARM, 2)) == ("tracking", (0, 0))
    assert tracker.put(writing(ORDER, AUTO, 1, unit=0)) == b"" and tracker.state == "wind"


def test_an_alarm_written_with_auto_is_obeyed_beside_another_sources_stow():
    tracker = Polled()
    tracker.do("stow cleaning")
    assert tracker.write(ORDER, AUTO, 1) == 0 and tracker.state == "wind"


@pytest.mark.parametrize("by_console", [False, True])
def test_sunspec_shows_an_ordered_stow_and_writing_that_back_leaves_it(by_console):
    tracker = Polled()
    assert tracker.write(ELEVATION, *degrees(50, 200)) == 0
    for order, kind in ((CLEANING, "cleaning"), (SNOW, "snow"), (HAIL, "hail"), (WIND, "wind")):
        tracker.do("stow " + kind) if by_console else tracker.write(ORDER, order)
        stows = tracker.status()["stows"]
        assert tracker.read(MODE, 2) == tracker.read(40094, 2) == (MANUAL, STOWED)
        for address, count in ((ELEVATION, 5), (40090, 5), (ELEVATION, 4), (ELEVATION + 2, 3)):
            assert tracker.write(address, *tracker.read(address, count)) == 0
        assert tracker.write(MODE, *tracker.read(MODE)) == REFUSED
        assert tracker.read(ORDER) == (order,) and tracker.status()["stows"] == stows
    tracker.write(MODE, 0)
    assert tracker.read(MODE, 2) == ((MANUAL, STOWED) if by_console else (0, 0))


def test_sunspec_shows_a_wind_hold_as_automatic_and_stowed():
    assert Polled().fail("gust").run(5).read(MODE, 2) == (0, STOWED)


def test_a_sunspec_move_still_follows_the_masters_own_cleaning_stow():
    tracker = Polled()
    tracker.write(ORDER, CLEANING)
    assert tracker.write(ELEVATION, *degrees(70, 180)) == 0 and tracker.read(ORDER) == (CLEANING,)
    assert tracker.write(MODE, MANUAL) == 0 and tracker.read(ORDER) == (5,)
    assert tracker.settle().tilt == pytest.approx(20, abs=0.5)


def test_the_hold_register_only_lengthens_and_only_to_the_full_hold():
    tracker = Polled()
    for written, left in ((100, 100), (10, 100), (60000, 1800)):
        tracker.write(HOLD, written)
        assert tracker.read(HOLD)[0] == pytest.approx(left, abs=2)
    assert tracker.run(1790).state == "wind" and tracker.run(20).state == "tracking"


@pytest.mark.parametrize(
    ("mount", "kind", "wanted", "tilt", "position"),
    [
        ("tip-tilt", 5, (50, 200), 40, (50, 200)),
        ("az-el", 5, (20, 250), 70, (20, 250)),
        ("az-el", 5, (90, 120), 0, (90, 120)),
        ("horizontal", 2, (-25, 0), 25, (-25, None)),
        ("polar", 3, (0, 0), 45, (0, None)),
        ("inclination", 2, (30, 0), 30, (30, None)),
        ("vertical", 4, (0, 200), 45, (None, 200)),
    ],
)
def test_sunspec_set_points_move_each_mount(mount, kind, wanted, tilt, position):
    tracker = Polled({"mount.type": mount}).settle()
    assert tracker.write(ELEVATION, *degrees(*wanted), MANUAL) == 0
    assert tracker.settle().tilt == pytest.approx(tilt, abs=0.5)
    found = [None if value == NONE else value / 100 for value in tracker.read(40110, 4, ">2i")]
    assert found == pytest.approx(position, abs=0.5)
    assert tracker.read(40080) == (kind,) and tracker.read(MODE, 2) == (MANUAL, 0)


def test_an_unreachable_set_point_raises_its_alarm_and_a_senseless_one_is_refused():
    tracker = Polled()
    assert tracker.write(ELEVATION, *degrees(91, 180), MANUAL) == BAD_VALUE
    assert tracker.write(ELEVATION, 7) == tracker.write(40068, 7) == BAD_ADDRESS
    assert tracker.state == "tracking"
    assert tracker.write(ELEVATION, *degrees(5, 0), MANUAL) == 0
    assert tracker.settle().read(MODE, 2) == (MANUAL, 1)
    assert tracker.violations() == []


def test_calibrate_finds_home_and_returns_to_automatic():
    tracker = Polled()
    assert tracker.write(MODE, CALIBRATE) == 0 and tracker.read(MODE) == (CALIBRATE,)
    tracker.until(lambda: tracker.state == "tracking", 900, 1)
    assert tracker.read(MODE) == (0,) and tracker.faults == []


def test_a_silent_master_stows_through_clear_and_reset_until_it_is_heard():
    tracker = Polled(FOLLOWER)
    tracker.put(reading(STATE))
    for _ in range(9):
        tracker.put(reading(STATE, unit=2), 1)
    assert tracker.state == "tracking"
    for _ in range(3):
        tracker.put(reading(STATE, unit=2), 1)
    assert (tracker.state, tracker.faults) == ("fault", ["master-silent"])
    tracker.settle().do("clear")
    assert tracker.reset().run(3).state == "fault" and tracker.tilt < 1
    tracker.put(writing(ALARM, 0, unit=0))
    assert (tracker.state, tracker.faults) == ("tracking", [])


def test_a_follower_whose_port_will_not_open_stays_stowed(monkeypatch):
    monkeypatch.setattr("sunward_sim.hardware.board.SimulatedBoard.rs485", lambda *_: 1 / 0)
    tracker = Polled(FOLLOWER)
    assert (tracker.state, tracker.faults) == ("fault", ["modbus-error", "master-silent"])
    tracker.do("clear")
    assert (tracker.run(120).state, tracker.faults) == ("fault", ["master-silent"])


def test_a_follower_in_safe_mode_stays_stowed_after_clear():
    tracker = Polled(FOLLOWER)
    tracker.plant.files.write("crashes", b"xxx")
    tracker.reset().run(5).do("clear")
    assert tracker.run(120).state == "fault" and tracker.tilt < 0.2


def lead(leader, follower, seconds, step_s=0.1):
    for _ in range(round(seconds / step_s)):
        assert follower.put(leader.put(b"", step_s), step_s) == b""


def test_one_anemometer_protects_a_field():
    hold = {"wind.hold_s": 120}
    leader, follower = Polled({"modbus.leader": True} | hold), Polled(FOLLOWER | hold)
    lead(leader, follower, 30)
    assert follower.state == "tracking"
    leader.fail("gust", seconds=10)
    while leader.state != "wind":
        lead(leader, follower, 0.1)
    lead(leader, follower, 0.1)
    assert follower.state == "wind"
    while leader.state == "wind":
        assert follower.state == "wind"
        lead(leader, follower, 1, 1)
    lead(leader, follower, 6)
    assert follower.state == "tracking"


def test_a_leaders_ordered_wind_stow_reaches_its_followers():
    hold = {"wind.hold_s": 120}
    leader, follower = Polled({"modbus.leader": True} | hold), Polled(FOLLOWER | hold)
    lead(leader, follower, 3)
    leader.do("stow wind")
    lead(leader, follower, 0.2)
    assert follower.state == "wind"
    lead(leader, follower, 200, 1)
    assert follower.state == "wind" and follower.tilt < 1
    leader.do("auto")
    lead(leader, follower, 125, 1)
    assert follower.state == "tracking"


def test_a_leaders_hail_and_snow_stows_reach_the_followers_that_take_orders():
    leader, follower = Polled({"modbus.leader": True}), Polled(FOLLOWER | {"modbus.control": True})
    lead(leader, follower, 3)
    for line, state in (("stow snow", "snow"), ("stow hail 1h", "hail"), ("release hail", "snow")):
        leader.do(line)
        lead(leader, follower, 1.5)
        assert follower.state == state
    lead(leader, follower, 300, 0.5)
    assert follower.state == "snow" and len(follower.events("order")) < 10
    leader.do("auto")
    lead(leader, follower, 1.5)
    assert follower.state == "tracking"
    follower.do("set modbus.control false"), leader.do("stow hail")
    lead(leader, follower, 5)
    assert follower.state == "tracking"


def test_a_leader_with_a_dead_anemometer_stows_the_field():
    leader, follower = Polled({"modbus.leader": True, "wind.cable_loop": True}), Polled(FOLLOWER)
    leader.fail("anemometer-dead")
    lead(leader, follower, 5)
    assert follower.state == "wind"


def test_a_babbling_bus_delays_neither_a_stow_nor_a_stall():
    tracker = Polled().settle()

    def babble():
        tracker.put(b"\x01\x10\x03\xe9" * 5, 0.002)

    tracker.fail("gust")
    began = tracker.seconds
    tracker.until(lambda: babble() or tracker.powered, 3, 0)
    assert tracker.seconds - began < 3 * 18 / 30 + 1  # when the 3 s mean passes the limit
    tracker.until(lambda: babble() or tracker.seconds > began + 6, 7, 0)
    assert tracker.motors[0].duty
    tracker.fail("stall")
    assert tracker.until(lambda: babble() or not tracker.motors[0].duty, 1, 0) <= 0.5
