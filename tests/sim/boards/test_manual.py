"""docs/hardware.md must not send a wire to the wrong pin, or show a circuit that harms one."""

import re
from pathlib import Path

import pytest

from sunward_sim.boards import bundled_names
from sunward_sim.boards.file import read_board

DOCS = Path(__file__).parents[3] / "docs"
DRAWINGS = ["pico", "esp32-devkit", "esp32-s3"]  # in the order of the table's columns


def table_rows(page="hardware.md"):
    lines = (DOCS / page).read_text(encoding="utf-8").splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if line[:1] == "|"]


def drawn_as(name):
    return next(drawing for drawing in DRAWINGS if name.startswith(drawing))


def labels(drawing):
    return re.findall(r">([^<>]+)</text>", (DOCS / f"images/{drawing}.svg").read_text("utf-8"))


def ohms(texts):
    values = filter(None, (re.fullmatch(r"([\d.]+)(k| Ω)", text) for text in texts))
    return [float(value[1]) * (1000 if value[2] == "k" else 1) for value in values]


@pytest.mark.parametrize("name", bundled_names())
def test_the_pin_tables_match_the_board_files(name):
    listed, column = {}, 1 + DRAWINGS.index(drawn_as(name))
    for row in table_rows():
        if len(row) == 5 and row[0].startswith("`"):
            listed.update(zip(re.findall("`(.*?)`", row[0]), row[column].split(", "), strict=True))
        elif row[0].startswith("0x"):
            for number, cell in enumerate(row[2:], int(re.search(r":(\d+)", row[1])[1])):
                for role in re.findall("`(.*?)`", cell):
                    listed.setdefault(role, f"ads1115:{number}")
    for row in table_rows("buttons.md"):
        if len(row) == 5 and row[0].startswith("`"):
            listed[row[0].strip("`")] = row[1 + name.endswith("-w") if column == 1 else column + 1]
    assert listed == {role: str(pin) for role, pin in read_board(name).pins.items()}


@pytest.mark.parametrize("name", bundled_names())
def test_the_wiring_diagrams_match_the_board_files(name):
    drawing = (DOCS / f"images/wiring-{drawn_as(name)}.svg").read_text(encoding="utf-8")
    drawn = re.findall(r"(?s)>GP(?:IO)?(\d+)</text>.*?>(\w+)</text>", drawing)
    assert len(drawn) == 16
    assert {role: int(pin) for pin, role in drawn}.items() <= read_board(name).pins.items()


def test_a_shorted_current_loop_is_fused_and_clamped_before_the_pin():
    circuit = labels("inputs")[labels("inputs").index("50 mA fuse") :]
    shunt, limiting = ohms(circuit[: circuit.index("BAT54S")])
    assert shunt * 0.020 < 2.45  # the top of an ESP32's range
    # A BAT54 drops at most 0.4 V at 10 mA. A charging 24 V battery reaches 30 V.
    assert (30 - 3.3) / limiting < 0.010
    (last,) = ohms(circuit[circuit.index("BAT54S") :])
    assert (0.4 - 0.3) / last < 0.001  # what is left over a pin's limit of 3.3 + 0.3 V


def test_the_rs485_input_is_pulled_up_and_the_bridges_are_enabled():
    assert labels("rs485")[labels("rs485").index("10k") + 1] == "3.3 V"
    for drawing in DRAWINGS:
        assert labels(f"wiring-{drawing}").count("enable pins to 3.3 V") == 2


def test_every_pull_down_overcomes_the_leak_of_rp2350_erratum_e9():
    divider_foot = labels("inputs")[labels("inputs").index("2.2k") + 1]
    pull_downs = ohms([*labels("wiring-pico"), labels("rs485")[-3], divider_foot])
    assert len(pull_downs) == 6 and max(pull_downs) <= 8200  # the data sheet's limit
    assert not [p for p in (DOCS.parent / "hal").rglob("*.py") if "PULL_DOWN" in p.read_text()]
