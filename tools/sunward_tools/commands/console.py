import sys
from typing import Annotated

import typer

from sunward_sim.errors import InputError
from sunward_tools.device.options import Port, Timeout
from sunward_tools.options import Json
from sunward_tools.output import print_json

Words = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[COMMAND]",
        help='One command, such as status or "goto -10 20". Default: the lines you type or pipe.',
    ),
]


def command(
    words: Words = None, port: Port = None, timeout: Timeout = 5.0, as_json: Json = False
) -> None:
    """Talk to a tracker over its serial console."""
    from sunward_tools.device import calibration
    from sunward_tools.device.client import Console
    from sunward_tools.device.ports import find_port
    from sunward_tools.device.terminal import interact

    if as_json and not words:
        raise InputError("--json needs a command, as in: sunward console status --json")
    line = " ".join(words or ())
    with Console(find_port(port), timeout) as console:
        if as_json and line.lower().split() in (["status"], ["status", "json"]):
            print_json(console.status())
        elif as_json:
            print_json({"command": line, "lines": console.ask(line).checked()})
        elif calibration.begins_one(line):
            calibration.follow(console, line)
        elif words:
            console.ask(line, print).checked()
        elif sys.stdin.isatty():
            interact(console)
        else:
            for piped in sys.stdin:
                if piped.strip():
                    console.ask(piped, print).checked()
