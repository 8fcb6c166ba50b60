import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from sunward_sim.errors import InputError
from sunward_tools.device.options import Port, Timeout
from sunward_tools.options import Json
from sunward_tools.output import print_json

if TYPE_CHECKING:
    from sunward_tools.device.client import Console

Words = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="[COMMAND]",
        help='One command, such as status or "goto -10 20". Default: the lines you type or pipe.',
    ),
]
Web = Annotated[bool, typer.Option("--web", help="Serve the page to a browser on this computer.")]


def command(
    words: Words = None,
    port: Port = None,
    timeout: Timeout = 5.0,
    as_json: Json = False,
    web: Web = False,
) -> None:
    """Talk to a tracker over its serial console."""
    from sunward_tools.device import calibration
    from sunward_tools.device.client import Console
    from sunward_tools.device.ports import find_port
    from sunward_tools.device.terminal import interact

    if web and words:
        raise InputError("--web takes no command")
    if as_json and not (words or web):
        raise InputError("--json needs a command, as in: sunward console status --json")
    line = " ".join(words or ())
    with Console(find_port(port), timeout) as console:
        if web:
            _serve_page(console, as_json)
        elif as_json and line.lower().split() in (["status"], ["status", "json"]):
            print_json(console.status())
        elif as_json:
            print_json({"command": line, "lines": console.ask(line).checked()})
        elif calibration.begins_one(line):
            calibration.say(calibration.follow(console, line))
        elif words:
            console.ask(line, print).checked()
        elif sys.stdin.isatty():
            interact(console)
        else:
            for piped in sys.stdin:
                if piped.strip():
                    console.ask(piped, print).checked()


def _serve_page(console: "Console", as_json: bool) -> None:
    from sunward_tools.phone.cable import CablePage

    console.status()  # so that a board that does not answer is found out now
    with CablePage(console) as page, suppress(KeyboardInterrupt):
        if as_json:
            print_json({"web": page.url})
        else:
            print(f"Open {page.url} in a browser. Ctrl-C here ends it.")
        sys.stdout.flush()
        page.serve()
