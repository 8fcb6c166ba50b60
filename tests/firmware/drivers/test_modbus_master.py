from types import SimpleNamespace

import pytest
from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.register_message import ReadHoldingRegistersRequest

from sunward.drivers.modbus_master import ModbusMaster, Poll
from sunward_sim.hardware import Timer
from sunward_sim.hardware.sensor_bus import SensorBus, Unit

PINS = {"rs485_tx": 0, "rs485_rx": 1, "rs485_de": 2}


class Port:
    """An anemometer and an inclinometer, polled from just before the ticks wrap."""

    def __init__(self, baud=4800):
        self.timer = Timer(0)
        self.bus = SensorBus(self.timer)
        self.cups = self.bus.add(1, Unit(lambda: {0: 86}))
        self.level = self.bus.add(0x50, Unit(lambda: {0x34: -5, 0x35: 0, 0x36: 2048}))
        board = SimpleNamespace(
            ticks_ms=lambda: (self.timer.ms - 500) % 2**30,
            rs485=lambda tx, rx, de, baud, parity: self.bus.open(baud),
        )
        self.master = ModbusMaster(board, PINS, {"wind.sensor": "modbus", "rs485.baud": baud})
        self.wind = self.master.poll(1, 0, 1, 1000)
        self.tilt = self.master.poll(0x50, 0x34, 3, 100)

    def run(self, seconds, longest_step_ms=1000):
        end = self.timer.ms + 1000 * seconds
        while self.timer.ms < end:
            self.timer.ms += min(self.master.step(), longest_step_ms)
        assert self.bus.collisions == 0


def test_a_request_is_the_one_that_pymodbus_makes():
    request = ReadHoldingRegistersRequest(dev_id=0x50, address=0x34, count=3)
    assert Poll(0x50, 0x34, 3, 100).request == FramerRTU(DecodePDU(False)).buildFrame(request)


@pytest.mark.parametrize("stray", [b"", b"\0"])
def test_a_reply_is_found_after_a_stray_byte(stray):
    body = bytes.fromhex("01 03 02 0056")
    poll = Poll(1, 0, 1, 1000)
    assert poll.take(stray + body + FramerRTU.compute_CRC(body).to_bytes(2, "big") + stray)
    assert poll.registers == (86,)


@pytest.mark.parametrize("baud", [4800, 9600, 115200])
@pytest.mark.parametrize("longest_step_ms", [1, 1000])
def test_two_sensors_share_the_port_each_at_its_own_pace(baud, longest_step_ms):
    port = Port(baud)
    port.run(10, longest_step_ms)
    assert (port.wind.registers, port.tilt.registers) == ((86,), (65531, 0, 2048))
    assert port.wind.replies == 10
    assert 85 <= port.tilt.replies <= 100


def test_a_sensor_that_is_asked_without_pause_does_not_crowd_out_the_other():
    port = Port()
    port.tilt.set_period(0)
    port.run(10)
    assert port.wind.replies >= 9


@pytest.mark.parametrize(
    ("fault", "problem"), [("silent", "does not answer"), ("garbled", "gives garbled answers")]
)
def test_a_failed_sensor_gives_no_reading_and_spares_the_other(fault, problem):
    port = Port()
    setattr(port.cups, fault, True)
    port.run(60)  # long enough to flip each bit of the reply
    assert (port.wind.registers, port.wind.problem) == ((), problem)
    assert port.wind.misses >= 56
    assert port.tilt.misses == 0 and port.tilt.replies > 400
    setattr(port.cups, fault, False)
    port.run(2)
    assert (port.wind.registers, port.wind.misses, port.wind.problem) == ((86,), 0, "")


def test_a_refusal_is_named():
    port = Port()
    wrong = port.master.poll(1, 7, 1, 1000)
    port.run(2)
    assert (wrong.registers, wrong.problem) == ((), "refuses the request with code 2")


def test_a_slow_sensor_is_waited_for():
    port = Port()
    port.cups.latency_ms = 190
    port.run(5)
    assert port.wind.replies >= 4 and port.wind.misses == 0
