"""docs/hardware.md must not send a wire to the wrong pin."""

import re
from pathlib import Path

import pytest

from sunward_sim.boards.file import read_board

DOCS = Path(__file__).parents[3] / "docs"


def table_rows():
    lines = (DOCS / "hardware.md").read_text(encoding="utf-8").splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line[:1] == "|"]


@pytest.mark.parametrize(("name", "column"), [("pico", 1), ("pico-w", 1), ("esp32-devkit", 2)])
def test_the_pin_tables_match_the_board_files(name, column):
    listed = {}
    for row in table_rows():
        if len(row) == 4 and row[0].startswith("`"):
            listed.update(zip(re.findall("`(.*?)`", row[0]), row[column].split(", "), strict=True))
        elif row[0].startswith("0x"):
            for number, cell in enumerate(row[2:], int(re.search(r":(\d+)", row[1])[1])):
                for role in re.findall("`(.*?)`", cell):
                    listed.setdefault(role, f"ads1115:{number}")
    assert listed == {role: str(pin) for role, pin in read_board(name).pins.items()}


@pytest.mark.parametrize("name", ["pico", "esp32-devkit"])
def test_the_wiring_diagrams_match_the_board_files(name):
    drawing = (DOCS / f"images/wiring-{name}.svg").read_text(encoding="utf-8")
    drawn = re.findall(r"(?s)>GP(?:IO)?(\d+)</text>.*?>(\w+)</text>", drawing)
    assert len(drawn) == 16
    assert {role: int(pin) for pin, role in drawn}.items() <= read_board(name).pins.items()
