"""The LED on a Pico W's radio chip, and a button, with the real image and its radio driver."""

import pytest

from tests.pico.pico_w import PicoW
from tests.pico.rig import commissioned

pytestmark = pytest.mark.radio

FITTED = {"board.name": "pico-w", "led.enabled": True, "buttons.enabled": True}


def test_the_radio_chips_led_flashes_and_a_button_stows(monkeypatch):
    rig = commissioned(FITTED, board=PicoW)
    pico, levels = rig.pico, []
    write = pico._bus._write_wlan

    def listen(data):
        _, found, words = bytes(data).partition(b"gpioout\0")  # then a mask, and the levels
        if found:
            levels.append(words[4] & 1)
        write(data)

    monkeypatch.setattr(pico._bus, "_write_wlan", listen)
    for role, pin in rig.pins.items():
        if role.startswith("button_"):
            pico.drive(pin, 1)
    assert pico.status()["faults"] == []
    pico.until(lambda: levels[-2:] == [1, 0], 10)

    pico.drive(rig.pins["button_stow"], 0)
    pico.until(lambda: any(motor.duty for motor in rig.motors), 2)
    assert pico.status()["stows"] == [{"kind": "wind", "source": "buttons", "left_s": None}]
