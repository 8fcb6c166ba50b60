"""The manual names everything that the product has, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from sunward import axes
from sunward.console.commands import COMMANDS
from sunward.protection.priorities import PRIORITIES
from sunward_sim.run.fault_kinds import KINDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def quoted(page):
    spans = re.findall(r"`([^`\n]+)`", (ROOT / "docs" / page).read_text())
    return {span.split()[0] for span in spans}


def test_commands_states_and_injectable_faults_are_listed():
    assert set(COMMANDS) <= quoted("console.md")
    assert {row[0] for row in PRIORITIES} <= quoted("tracking.md")
    assert set(KINDS) <= quoted("simulator.md")


def test_every_fault_that_the_firmware_names_is_listed():
    source = "".join(path.read_text() for path in (ROOT / "firmware").rglob("*.py"))
    calls = r"(?:faults\.set|set_unguarded|failed)\(|(?:FAILED|BLINDED),"
    names = set(re.findall(rf'(?:{calls})\s*"([a-z-]+)"', source))
    names |= {axes.STALL, axes.OVER_CURRENT, axes.TOO_SLOW, axes.ENCODER_NOISE, axes.MOTOR_REVERSED}
    assert len(names) > 20 and names <= quoted("faults.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text()
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]
