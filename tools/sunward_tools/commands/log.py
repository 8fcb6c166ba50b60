from typing import Annotated

import typer

from sunward_tools.device.options import Port, Timeout
from sunward_tools.options import Json
from sunward_tools.output import print_json

Last = Annotated[
    int | None, typer.Option("--last", metavar="N", min=1, help="Only the newest N events.")
]


def command(
    last: Last = None, port: Port = None, timeout: Timeout = 5.0, as_json: Json = False
) -> None:
    """Fetch a tracker's event log, oldest first. The tracker keeps running."""
    from sunward_tools.device.client import Console
    from sunward_tools.device.ports import find_port

    with Console(find_port(port), timeout) as console:
        lines = console.ask(f"log {last or 'all'}", None if as_json else print).checked()
    if as_json:
        print_json({"events": [_event(line) for line in lines if line]})


def _event(line: str) -> dict[str, str | None]:
    time, _, rest = line.partition(" ")
    event, _, details = rest.partition(" ")
    return {"time": None if time == "-" else time, "event": event, "details": details}
