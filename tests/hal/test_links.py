"""The RS-485 port and the radio, on stand-ins for an ESP32's modules."""

import calendar
import time
from types import SimpleNamespace

import pytest

from tests.hal.esp32_chip import Esp32
from tests.hal.interpreter import Interpreter

TX, RX, DE = 0, 34, 2


@pytest.fixture
def chip():
    chip = Esp32()
    chip.python._modules["machine"].unique_id = lambda: b"\xbe\x4c"
    return chip


@pytest.mark.parametrize(("baud", "size"), [(9600, 8), (9600, 255), (115200, 5)])
def test_the_driver_is_on_for_the_whole_frame_and_off_within_a_millisecond(chip, baud, size):
    bus = chip.python.load("esp32").Board().rs485(TX, RX, DE, baud, None)
    assert chip.duty(DE) == 0 and bus.serial == "be4c"
    assert bus.write(bytes(size)) == size and bus.write(b"more") == 0
    chip.uarts[RX].received += b"echo"
    chip.wait_us(size * 1e7 / baud - 1)
    assert chip.duty(DE) == 1
    chip.wait_us(1001)  # with no call from the loop
    assert chip.duty(DE) == 0 and bus.sent() and bus.read() == b"" and not chip.timers


def test_a_lost_timer_call_does_not_jam_the_bus(chip):
    bus = chip.python.load("esp32").Board().rs485(TX, RX, DE, 9600, None)
    bus.write(bytes(8))
    chip.timers.clear()
    chip.wait_us(20000)
    assert bus.read() == b"" and chip.duty(DE) == 0


class Station:
    """As an ESP32's: it refuses to connect while off, or while it is still trying."""

    on = trying = False

    def active(self, on):
        self.on = on

    def connect(self, ssid, password):
        assert self.on and not self.trying
        self.trying = True

    def disconnect(self):
        self.trying = False

    def isconnected(self):
        return False

    def status(self):
        return 202


def radio(epoch, settings):
    offset = calendar.timegm((epoch, 1, 1, 0, 0, 0))
    clock = SimpleNamespace(datetime=settings.append)
    python = Interpreter(
        {
            "network": SimpleNamespace(WLAN=lambda _: Station(), STA_IF=0, STAT_WRONG_PASSWORD=202),
            "machine": SimpleNamespace(RTC=lambda: clock, unique_id=lambda: b"1"),
            "time": SimpleNamespace(ticks_ms=None, gmtime=lambda s: time.gmtime(s + offset)[:8]),
            "sunward_hal.sockets": SimpleNamespace(Tcp=lambda *_: None, Udp=None),
        }
    )
    return python.load("radio").Radio()


def test_a_refused_password_is_named_and_joining_can_be_tried_again():
    station = radio(2000, [])
    for _ in range(2):
        station.join("field", "wrong")
        assert station.problem() == "wifi.password is refused"


@pytest.mark.parametrize("epoch", [1970, 2000])
def test_tls_gets_the_date_on_either_epoch(epoch):
    settings = []
    utc = calendar.timegm((2027, 6, 21, 9, 30, 15))
    radio(epoch, settings).tcp("127.0.0.1", 8883, ("broker.test", b"", utc))
    assert settings == [(2027, 6, 21, 0, 9, 30, 15, 0)]
