"""The manual's session with the virtual tracker's LED and buttons."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest

from sunward_tools.device.client import Console

PAGE = (Path(__file__).parents[2] / "docs" / "buttons.md").read_text()
PATIENCE_S = 30


def until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.long
def test_the_manuals_session(tmp_path):
    arguments = re.search(r"\$ sunward (virtual .*)", PAGE)[1].split()
    jog, shifted_jog, stow, led = re.findall(r"--port /dev/pts/4 ([^#\n]*)", PAGE)
    stowed_film = re.search(r"a stow reads\s`(.*?)`", PAGE)[1]
    command = [sys.executable, "-m", "sunward_tools", *arguments, "--json", "--speed", "50"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=tmp_path) as process:
        try:
            ports = json.loads(process.stdout.readline())
            with (
                Console(ports["console"], PATIENCE_S) as tracker,
                Console(ports["faceplate"], PATIENCE_S) as hands,
            ):
                for line, stops in ((jog, 1), (shifted_jog, 2)):
                    hands.ask(line).checked()
                    until(lambda n=stops: str(tracker.ask("log").lines).count("order stop") == n)
                assert "order goto - " in str(tracker.ask("log").lines)  # axis 2 alone
                hands.ask(stow).checked()
                until(lambda: stowed_film in hands.ask(led).checked()[0])
                assert tracker.status()["stows"][0]["source"] == "buttons"
                for line in ("press", "press up", "press plus nan", "press plus 0", "status"):
                    assert hands.ask(line).error
        finally:
            process.kill()
