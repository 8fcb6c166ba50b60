"""Every way out of the control loop on real MicroPython, under a controller that only drives."""

from pathlib import Path

import pytest

from sunward import compat
from sunward.storage import records
from sunward_sim.resources import STARTUP
from tests.pico.rig import hal_files, new_pico

pytestmark = pytest.mark.pico

PINS = (2, 3, 8, 9)  # a soft reset freezes the PWM on the first two, and leaves the others running
RUNTIME = """
import time
class Runtime:
    def __init__(self, board, wiring):
        self.board, self.flood = board, False
        for pin in wiring["pins"].values():
            board.pwm(pin, 500).duty_u16(65535)
    def step(self):
        typed = self.board.console.read()
        if typed == b"hang":
            time.sleep(3600)
        if typed == b"raise":
            raise MemoryError
        self.flood |= typed == b"flood"
        self.board.console.write(b"." * (64 if self.flood else 1))
        return 20 if self.flood else 1000
"""


def driving_pico(**data):
    wiring = {"pins": dict(zip(("axis1_a", "axis1_b", "axis2_a", "axis2_b"), PINS, strict=True))}
    files = {name: (STARTUP / name).read_bytes() for name in ("boot.py", "main.py")}
    files["sunward/runtime.py"] = RUNTIME.encode()
    files["sunward/compat.py"] = Path(compat.__file__).read_bytes()
    files["sunward/storage/records.py"] = Path(records.__file__).read_bytes()
    files["data/wiring"] = records.pack_json("wiring", wiring)
    pico = new_pico(hal_files() | files | {f"data/{name}": data[name] for name in data})
    pico.expect(b".")
    assert levels(pico) == {1}
    return pico


def levels(pico):
    return {pico.duty(pin) for pin in PINS}


def seconds_to_reset(pico):
    start = pico.seconds
    pico.until(lambda: pico.resets, 130, every=0.01)
    return pico.seconds - start


def test_a_burst_of_ctrl_c_leaves_the_pins_low_and_the_repl_usable_for_two_minutes():
    pico = driving_pico()
    for _ in range(30):
        pico.send(b"\x03")
        pico.run(0.0002)
    assert levels(pico) == {0}
    pico.raw_repl()
    assert pico.execute("print(6 * 7)") == (b"42\r\n", "")
    assert 118 < seconds_to_reset(pico) < 121
    pico.until(lambda: levels(pico) == {1})


def test_an_exception_leaves_the_pins_low_and_restarts_without_haste():
    pico = driving_pico()
    pico.send(b"raise")
    pico.run(0.005)  # so input also ends the sleep early
    assert levels(pico) == {0}
    pico.expect(b"MemoryError")
    pico.expect(b"Sunward stopped", 2.5)  # it has looked up the traceback, well within the watchdog
    assert 14 < seconds_to_reset(pico) < 16


def test_mpremotes_soft_reset_takes_the_pins_back_and_maintenance_holds_the_repl():
    pico = driving_pico(maintenance=b"on")
    pico.raw_repl()
    pico.execute(f"import machine\nfor n in {PINS}: machine.PWM(n, freq=500, duty_u16=65535)")
    pico.run(0.01)
    assert levels(pico) == {1}
    pico.send(b"\x04")
    pico.expect(b"raw REPL; CTRL-B to exit\r\n>")
    assert levels(pico) == {0}
    pico.run(400)
    assert (pico.resets, levels(pico)) == (0, {0})


def test_a_hang_ends_at_the_watchdog():
    pico = driving_pico()
    pico.send(b"hang")
    assert seconds_to_reset(pico) < 5.1
    assert not any(levels(pico))
    pico.until(lambda: levels(pico) == {0})


def test_a_host_that_stops_reading_never_holds_the_loop_up():
    pico = driving_pico()
    pico.stop_reading()
    pico.send(b"flood")
    pico.run(0.4)
    for _ in range(10):
        pico.run(0.03)
        assert pico.mcu.watchdog.timer.counter > 2e6 * (5 - 0.03)  # it was fed just now
