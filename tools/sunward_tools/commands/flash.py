from enum import StrEnum
from typing import Annotated, Any

import typer

from sunward_tools.device.options import Board, Port, Timeout
from sunward_tools.options import ConfigFile, Json, Sets
from sunward_tools.output import note, print_json, progress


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


def command(
    board: Board = None,
    port: Port = None,
    changes: Changes = None,
    timeout: Timeout = 10.0,
    config: ConfigFile = None,
    sets: Sets = None,
    as_json: Json = False,
) -> None:
    """Install the firmware and your settings on a board, set its clock, and restart it."""
    from dataclasses import asdict

    from sunward_sim.config.load import load
    from sunward_tools.device import image, install, micropython, remote, restart
    from sunward_tools.device.changes import listed
    from sunward_tools.device.ports import NoBoard, find_port

    settings = load(config, sets or ())
    built = image.build(settings, board)
    try:
        name = find_port(port)
        with progress("Copying") as bar, remote.connect(name, timeout) as connected:
            done = install.install(connected, built, settings, board, changes, bar)
    except NoBoard as error:
        raise NoBoard(f"{error}. {micropython.install_steps(built.board, built.chip)}") from error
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
        print_json({"board": built.board, "port": name, **asdict(done), "status": status})
    else:
        print(f"{built.board} on {name}, MicroPython {done.micropython}")
        print(f"Copied and verified {len(done.copied)} files; the rest were up to date.")
        _show(status)


def _show(status: dict[str, Any]) -> None:
    for key in ("state", "time", "faults"):
        value = status.get(key)
        print(f"{key} {', '.join(map(str, value)) if isinstance(value, list) else value or '-'}")
