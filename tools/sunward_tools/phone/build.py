"""From the page's source and the settings table to the compressed file that a board streams."""

import gzip
import json
from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, Any

from sunward.network.web.routes import PAGE_FILE
from sunward.settings import schema
from sunward.tuning import WIRING_SETTINGS
from sunward_sim.config.load import Config
from sunward_sim.config.table import BOARD_ROWS
from sunward_tools.reference import help_for, help_texts
from sunward_tools.settings_prose import REST, SUBJECTS

if TYPE_CHECKING:
    from sunward.settings.tables import Row

_SOURCE = Path(__file__).parent / "source"
_LAST_SCRIPT = "main.js"  # the others only define things


def page_files(config: Config) -> dict[str, bytes]:
    """What these settings need on a board, by name."""
    return {PAGE_FILE: compressed_page()} if config.values["web.enabled"] else {}


@cache
def compressed_page() -> bytes:
    return gzip.compress(_page().encode(), mtime=0)


def _page() -> str:
    style = (_SOURCE / "style.css").read_text("utf-8")
    scripts = sorted(_SOURCE.glob("*.js"), key=lambda path: (path.name == _LAST_SCRIPT, path.name))
    subjects = json.dumps(_subjects(), separators=(",", ":")).replace("<", r"\u003c")
    script = f'"use strict";\nconst SUBJECTS = {subjects};\n'
    script += "".join(path.read_text("utf-8") for path in scripts)
    # The browser runs this script and no other, and lets it reach only the board.
    policy = (
        f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; "
        "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'"
    )
    template = Template((_SOURCE / "index.html").read_text("utf-8"))
    return template.substitute(policy=policy, style=style, script=script)


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def _subjects() -> list[tuple[str, list[dict[str, Any]]]]:
    """The board's settings, under the manual's headings."""
    texts = help_texts()
    titles = {section: subject.title for subject in SUBJECTS for section in subject.sections}
    entries: dict[str, list[dict[str, Any]]] = {each.title: [] for each in (*SUBJECTS, REST)}
    for row in BOARD_ROWS:
        section = row[0].partition(".")[0].replace("axis2", "axis1")
        entries[titles.get(section, REST.title)].append(_entry(row, help_for(row[0], texts)))
    return [(title, listed) for title, listed in entries.items() if listed]


def _entry(row: "Row", help_text: str) -> dict[str, Any]:
    name, kind, unit, _, bounds = row
    if kind in ("int", "float", "list"):
        help_text += f" It takes {schema.allowed(row)}."
    return {
        "name": name,
        "kind": kind,
        "unit": unit,
        "help": help_text.replace("`", ""),
        "options": bounds if kind == "choice" else None,
        "flashed": name.partition(".")[2] in WIRING_SETTINGS.split(),
    }
