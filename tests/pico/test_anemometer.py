"""An RS-485 anemometer on the emulated Pico's UART."""

import pytest

from tests.firmware.network.master import frame, reading
from tests.pico.links import Bus
from tests.pico.rig import commissioned

pytestmark = [pytest.mark.pico, pytest.mark.long]


def test_it_polls_the_anemometer_and_stows_on_its_word():
    rig = commissioned({"wind.sensor": "modbus", "rs485.baud": 9600})
    pico, enable = rig.pico, rig.pins["rs485_de"]
    bus = Bus(pico, enable)

    def answer(tenths):
        bus.heard = b""
        pico.until(lambda: bus.heard and not pico.duty(enable), 20)
        assert bus.heard == reading(0)
        pico.run(0.015)
        bus.send(frame(1, 3, b"\2" + tenths.to_bytes(2, "big")))

    for _ in range(12):
        answer(35)
    assert "wind_gust_m_s 3.5" in " ".join(" ".join(pico.command("sensors")).split())
    for _ in range(4):
        answer(600)
    status = pico.status()
    assert (status["state"], status["faults"]) == ("wind", [])
