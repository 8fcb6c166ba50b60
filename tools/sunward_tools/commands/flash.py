import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from sunward_sim.errors import InputError
from sunward_tools.device.options import Board, Port, Timeout
from sunward_tools.options import ConfigFile, Json, Sets
from sunward_tools.output import note, print_json, progress, waiting


class Choice(StrEnum):
    KEEP = "keep"
    OVERRIDE = "override"
    DROP = "drop"


Changes = Annotated[
    Choice | None,
    typer.Option(
        "--changes",
        case_sensitive=False,
        help="Settings saved on the board: keep them, override those that your file names, or "
        "drop them all. Default: keep them, but stop if one was edited in both places.",
    ),
]
Yes = Annotated[
    bool, typer.Option("--yes", help="Install MicroPython without asking, if the board needs it.")
]
MicroPython = Annotated[
    Path | None,
    typer.Option(
        "--micropython", metavar="FILE", help="Install this .uf2 or .bin of MicroPython first."
    ),
]
Drive = Annotated[
    Path | None,
    typer.Option(
        "--drive", metavar="DIR", help="Where a blank Pico's drive is. Default: look for it."
    ),
]
NewKey = Annotated[
    bool,
    typer.Option("--new-key", help="Replace the board's key for updates, so the old one fails."),
]


def command(
    board: Board = None,
    port: Port = None,
    changes: Changes = None,
    yes: Yes = False,
    micropython: MicroPython = None,
    drive: Drive = None,
    timeout: Timeout = 10.0,
    config: ConfigFile = None,
    sets: Sets = None,
    as_json: Json = False,
    new_key: NewKey = False,
) -> None:
    """Install the firmware and your settings on a board, set its clock, and restart it.

    If the board has no MicroPython that will do, offer to install that first.
    """
    from dataclasses import asdict

    from sunward_sim.config.load import load
    from sunward_tools.device import image, install, remote, restart
    from sunward_tools.device.changes import listed
    from sunward_tools.device.interpreter.identity import Unsuitable
    from sunward_tools.device.interpreter.installer import Installer
    from sunward_tools.device.ports import NoBoard

    settings = load(config, sets or ())
    built = image.build(settings, board)
    installer = Installer(built, port, drive, micropython, timeout)

    def copy(patience_s: float) -> tuple[str, install.Installed]:
        with progress("Copying") as bar, remote.connect(port, timeout, patience_s) as connected:
            done = install.install(connected, built, settings, board, changes, bar, new_key)
            return connected.port, done

    done = written = None
    if not micropython:
        try:
            name, done = copy(0)
        except (NoBoard, Unsuitable) as lack:
            why = installer.blank_board(lack) if isinstance(lack, NoBoard) else str(lack)
            if not yes:
                _ask(why)
    if not done:
        with waiting("Installing MicroPython, which can take a minute"):
            written = installer.install()
        try:
            name, done = copy(3 * timeout)
        except NoBoard as silence:
            raise NoBoard(
                f"{written} was installed, but then: {silence}. Plug the board in again, holding "
                "no button, and run sunward flash without --micropython"
            ) from silence
        done.notes.insert(0, f"installed {written}")
    if done.kept:
        done.notes.append(f"saved on the board, and still in force: {listed(done.kept)}")
    if done.dropped:
        done.notes.append(f"no longer saved on the board: {listed(done.dropped)}")
    for text in done.notes:
        note(text)
    status, refused = restart.greet(port, timeout)
    if refused:
        done.notes.append(f"the clock was not set: {refused}")
        note(done.notes[-1])
    if as_json:
        result = {"board": built.board, "port": name, "micropython_image": written}
        print_json({**result, **asdict(done), "status": status})
    else:
        print(f"{built.board} on {name}, MicroPython {done.micropython}")
        print(f"Copied and verified {len(done.copied)} files; the rest were up to date.")
        _show(status)


def _ask(why: str) -> None:
    if not sys.stdin.isatty():
        raise InputError(
            f"{why}. Give --yes to download and install MicroPython, or --micropython FILE"
        )
    note(why)
    question = "Download MicroPython and install it, in place of the program on the board?"
    if not typer.confirm(question, err=True):
        raise InputError("MicroPython was not installed, and the board is unchanged")


def _show(status: dict[str, Any]) -> None:
    for key in ("state", "time", "faults"):
        value = status.get(key)
        print(f"{key} {', '.join(map(str, value)) if isinstance(value, list) else value or '-'}")
