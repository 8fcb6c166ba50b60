"""The console through pyserial, against `sunward virtual`."""

import json
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
import serial

from sunward.console.commands import COMMANDS

CHECKLIST = Path(__file__).parents[2] / "docs" / "first-power-up.md"
PATIENCE_S = 30


class Console:
    def __init__(self, port):
        self.port = port
        self.used = set()

    def ask(self, line):
        self.used.add(line.split()[0])
        self.port.write(line.encode() + b"\r\n")
        lines = []
        while lines[-1:] != ["ok"] and not (lines and lines[-1].startswith("error: ")):
            data = self.port.readline()
            assert data, f"no reply to {line}: {lines}"
            lines.append(data.decode().strip())
        if line == "reboot":
            self.wait_for_boot()
        return lines[lines.index(line) + 1 :]

    def wait_for_boot(self):
        """What is typed during a reset is lost, as on a board."""
        time.sleep(0.5)
        self.port.timeout, deadline = 0.5, time.monotonic() + PATIENCE_S
        while b"board" not in self.port.read(1000) and time.monotonic() < deadline:
            self.port.write(b"\rversion\r")
        while self.port.read(1000):
            pass
        self.port.timeout = PATIENCE_S

    def expect(self, line, *patterns):
        """`status` is asked until it shows them all."""
        deadline = time.monotonic() + PATIENCE_S
        while True:
            reply = self.ask(line)
            missing = [p for p in patterns if not any(re.fullmatch(p, text) for text in reply)]
            if not missing or not line.endswith("status") or time.monotonic() > deadline:
                assert reply[-1] == "ok" and not missing, (line, reply)
                return reply
            time.sleep(0.02)


@contextmanager
def virtual(folder, *arguments):
    command = [sys.executable, "-m", "sunward_tools", "virtual", "--json", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=folder) as process:
        try:
            name = json.loads(process.stdout.readline())["console"]
            with serial.serial_for_url(name, 115200, timeout=PATIENCE_S) as port:
                yield Console(port)
        finally:
            process.kill()


@pytest.mark.parametrize("transport", [(), ("--socket",)])
def test_every_command(tmp_path, transport):
    with virtual(tmp_path, "clear", "--speed", "200", *transport) as console:
        status = json.loads(console.expect("status json")[0])
        assert status["state"] == "tracking" and 20 < status["tilt"] < 40
        console.expect("help", "halt .*")
        console.expect("version", r"sunward \d+\.\d+\.\d+", "board pico")
        console.expect("sensors", r"ghi_w_m2 [789]\d\d\.\d+")
        console.expect("time 2027-12-21T17:17:00Z", "2027-12-21T17:17:00Z from console")
        console.expect("sun", r"elevation 30\.\d+", "sunset 2027-12-21T22:.*")
        console.expect("goto 10 20")
        console.expect("status", "state manual", r"axis2 (19\.9|20\.0)\d \(known, \d+ pulses\)")
        console.expect("jog 2 5")
        console.expect("status", r"axis2 (24\.[89]|25\.0)\d \(known, \d+ pulses\)")
        console.expect("stop")
        console.expect("status", "state manual", r"axis2 (24\.[89]|25\.0)\d .*")
        for kind, state, tilt in (
            ("snow", "snow", r"8[45]\.\d+"),
            ("wind", "wind", r"0\.\d+"),
            ("hail", "hail", r"8[45]\.\d+"),
            ("cleaning", "manual", r"4[45]\.\d+"),
        ):
            console.expect(f"stow {kind}")
            console.expect("status", f"state {state}", f"tilt {tilt}")
        console.expect("release cleaning")
        console.expect("stop")
        console.expect("home")
        console.expect("status", "state manual", r"axis1 -6\d\.\d+ \(known, 0 pulses\)")
        console.expect("halt")
        assert console.ask("align")[-1].startswith("error: ")  # there are no sightings yet
        assert console.ask("mark")[-1].startswith("error: ")  # nor does it face the sun
        assert console.ask("calibrate")[-1].startswith("error: the state is halted")
        assert console.ask("answer yes")[-1].startswith("error: nothing is being asked")
        console.expect("checklist stop", "checked stop", "protection on")
        console.expect("set wind.hold_s 600")
        assert console.ask("get changes") == ["wind.hold_s = 600", "ok"]
        console.expect("save")
        console.expect("maintenance on", "maintenance on")
        console.expect("reboot")
        console.expect("get wind", "wind.hold_s = 600")
        console.expect("status", "state halted")
        console.expect("clear")
        console.expect("auto")
        console.expect("log", r"\S+ order halt", r"\S+ boot sunward .*", r"\S+ order auto")
        assert console.ask("fly")[0].startswith("error: unknown command")
        assert console.used >= set(COMMANDS)


def test_the_manuals_first_power_up(tmp_path):
    blocks = "".join(re.findall(r"```console\n(.*?)```", CHECKLIST.read_text(), re.DOTALL))
    steps = [step.splitlines() for step in re.split(r"(?m)^> ", blocks)[1:]]
    assert len(steps) > 5
    with virtual(tmp_path, "clear", "--new", "--speed", "200") as console:
        for line, *shown in steps:
            console.expect(line, *(re.escape(text).replace(r"\.\.\.", ".*") for text in shown))
