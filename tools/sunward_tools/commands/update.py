"""`sunward update`."""

from pathlib import Path
from typing import Annotated

import typer

from sunward_sim.errors import InputError
from sunward_tools.device.options import Board, Timeout
from sunward_tools.options import ConfigFile, Json, Sets
from sunward_tools.output import note, print_json, progress

Host = Annotated[
    str, typer.Argument(metavar="HOST", help="The tracker's address or name, or HOST:PORT.")
]
Key = Annotated[
    Path | None,
    typer.Option(
        "--key", metavar="FILE", help="The board's key. Default: the one that flash kept for it."
    ),
]
KeepSaved = Annotated[
    bool,
    typer.Option(
        "--keep-saved",
        help="Go on even if a setting that you edited is overridden by one saved on the board.",
    ),
]


def command(
    host: Host,
    board: Board = None,
    key: Key = None,
    keep_saved: KeepSaved = False,
    timeout: Timeout = 120.0,
    config: ConfigFile = None,
    sets: Sets = None,
    as_json: Json = False,
) -> None:
    """Send the firmware and your settings to a tracker over Wi-Fi.

    It stows, restarts, and goes back to what it had unless the new firmware runs soundly.
    """
    from dataclasses import asdict

    from sunward_sim.config.load import load
    from sunward_tools.device import image
    from sunward_tools.device.changes import listed
    from sunward_tools.device.update import keys
    from sunward_tools.device.update.network import Network
    from sunward_tools.device.update.updater import Updater

    settings = load(config, sets or ())
    if not settings.values["update.enabled"]:
        raise InputError(
            "update.enabled is off in your settings. Turn it on, and run sunward flash over USB "
            "once; only sunward flash can turn it on or off"
        )
    network = Network(host, settings.values["update.port"], timeout)
    built = image.build(settings, board)
    with progress("Updating") as bar:
        updater = Updater(network, lambda serial: keys.recall(serial, key), note, bar)
        done = updater.run(built, settings, board, keep_saved)
    if done.kept:
        note(f"saved on the board, and still in force: {listed(done.kept)}")
    if as_json:
        print_json({"board": built.board, "host": network.host, **asdict(done)})
        return
    verb = "now runs" if done.changed else "already runs"
    print(f"{built.board} at {network.host} {verb} Sunward {done.version} with your settings.")
    print(f"faults {', '.join(done.faults) or '-'}")
