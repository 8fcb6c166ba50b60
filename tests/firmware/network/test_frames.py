import random
import struct

import pytest
from pymodbus.framer import FramerRTU

from sunward.drivers.modbus_crc import crc
from sunward_sim.run.judge.excuses import TRACKING as DUTY_TO_TRACK
from tests.firmware.network.master import (
    ALARM,
    ORDER,
    SNOW,
    STATE,
    Polled,
    frame,
    reading,
    writing,
)

TRACKING = frame(1, 3, b"\x02\0\0")


@pytest.fixture(scope="module")
def shared():
    return Polled()


@pytest.fixture
def tracker(shared):
    """It is still tracking, and still answers, after each test."""
    yield shared.run(1)
    assert shared.run(1).put(reading(STATE)) == TRACKING
    assert shared.faults == []


def test_the_checksum_is_crc_16_modbus():
    assert crc(b"123456789") == 0x4B37  # the catalogued check value
    rng = random.Random(1)
    for size in range(257):
        data = rng.randbytes(size)
        assert crc(data).to_bytes(2, "little") == struct.pack(">H", FramerRTU.compute_CRC(data))


def test_no_single_flipped_bit_is_answered_or_obeyed(tracker):
    request = writing(ORDER, SNOW)
    for bit in range(64):
        damaged = (int.from_bytes(request) ^ 1 << bit).to_bytes(8)
        assert tracker.put(damaged) == b""


@pytest.mark.parametrize("gap_s", [0.001, 0.016, 0.1])
def test_a_split_request_is_answered_once(tracker, gap_s):
    request = reading(STATE)
    for cut in range(1, 8):
        assert tracker.put(request[:cut], gap_s) == b""
        assert tracker.put(request[cut:]) == TRACKING


def test_halves_far_apart_are_not_joined(tracker):
    request = writing(ORDER, SNOW)
    assert tracker.put(request[:4], 0.5) + tracker.put(request[4:]) == b""


def test_the_reply_waits_for_three_and_a_half_characters_of_silence(tracker):
    assert tracker.put(reading(STATE), 3.5 * 11 / 9600) == b""
    assert tracker.put(b"", 0.01) == TRACKING


@pytest.mark.parametrize(
    "before",
    [b"\0", b"\xff" * 700, reading(STATE)[:5], reading(0, unit=2) + frame(2, 3, b"\x02\0\0")],
)
def test_a_request_is_found_though_the_gap_before_it_was_missed(tracker, before):
    assert tracker.put(before + reading(STATE)) == TRACKING


def test_a_request_that_the_master_has_given_up_on_is_not_answered(tracker):
    assert tracker.put(reading(STATE) + reading(STATE, unit=2)) == b""


@pytest.mark.parametrize("inner", [writing(ORDER, SNOW), writing(ALARM, 1, unit=0)])
def test_a_frame_inside_another_units_data_is_only_data(tracker, inner):
    assert tracker.put(frame(2, 3, b"\x08" + inner)) == b""


def test_a_broadcast_or_an_exception_is_never_answered(tracker):
    for heard in (
        reading(STATE, unit=0),
        frame(0, 99),
        writing(5, 5, unit=0),
        frame(1, 0x83, b"\2"),
    ):
        assert tracker.put(heard) == b""


@pytest.mark.parametrize("alarm", [writing(ALARM, 1, unit=0), writing(ALARM, 1, 0, unit=0)])
@pytest.mark.parametrize("others", [1, 100])
def test_a_wind_alarm_is_found_in_traffic_that_piled_up(alarm, others):
    tracker = Polled()
    tracker.put(reading(0, unit=2) + alarm + reading(0, unit=3) * others, 0.1)
    assert tracker.state == "wind"


def generated(rng):
    """A frame, and whether it is a sound request to unit 1."""
    function = rng.choice([3, 4, 6, 16, rng.randrange(256)])
    address = rng.choice([1000, 40000, 40090, 40114, rng.randrange(65000)]) + rng.randrange(-2, 8)
    count = rng.choice([0, 1, 1, 2, 3, 5, 125, 126, rng.randrange(65536)])
    data = struct.pack(">HH", address % 65536, count)
    if function == 16:
        size = 2 * count if count < 9 else rng.randrange(20)
        data += bytes([size]) + bytes(
            rng.choice([0, 0, 1, rng.randrange(256)]) for _ in range(size)
        )
    if rng.random() < 0.1:
        data = rng.randbytes(rng.choice([0, 1, 3, 5, 20, 252]))
    unit = rng.choice([1, 1, 1, 0, 2, rng.randrange(256)])
    whole, harm = frame(unit, function, data), rng.random()
    if harm < 0.1:
        return whole[:-2] + bytes([whole[-2] ^ 1 << rng.randrange(8), whole[-1]]), False
    if harm < 0.15:
        return rng.randbytes(rng.randrange(1, 300)), False
    return whole, unit == 1 and function < 128


@pytest.mark.parametrize("count", [4000, pytest.param(100_000, marks=pytest.mark.long)])
@pytest.mark.parametrize("control", [False, True])
def test_generated_frames_do_no_harm(count, control):
    tracker, rng = Polled({"modbus.control": control}), random.Random(count)
    settings, answered = dict(tracker.controller.settings.values), 0
    tracker.rig.judge.excuses.set(DUTY_TO_TRACK, "some frames are wind alarms or orders", True)
    for _ in range(count):
        request, sound = generated(rng)
        reply = tracker.put(request, 0.25)
        if sound:
            assert reply == frame(1, reply[1], reply[2:-2]), request
            assert reply[1] == request[1] or reply[1:-3] == bytes([request[1] | 0x80])
            answered += 1
        else:
            assert reply == b"", request
    assert answered > count / 4
    assert tracker.faults == [] and tracker.controller.settings.values == settings
    assert control or tracker.events("order") == ["order auto"]
    assert tracker.violations() == []
