"""`sunward commission`."""

import sys
from contextlib import redirect_stdout
from typing import Annotated

import typer

from sunward_sim.errors import InputError
from sunward_tools import options, output
from sunward_tools.device.options import Port, Timeout

_INTERRUPTED = 130


def command(
    again: Annotated[
        bool, typer.Option("--again", help="Start from the first step, not where you left off.")
    ] = False,
    port: Port = None,
    timeout: Timeout = 10.0,
    config: options.ConfigFile = None,
    json: options.Json = False,
) -> None:
    """Guide a tracker's first power-up, from its sensors to tracking."""
    from sunward_sim.config.load import load
    from sunward_tools.commissioning.checks import require_flashed
    from sunward_tools.commissioning.guide import Guide
    from sunward_tools.commissioning.tracker import Tracker
    from sunward_tools.device.client import Console
    from sunward_tools.device.ports import find_port
    from sunward_tools.reports.files import check_target

    settings = load(config)
    if settings.path is None:
        raise InputError("there is no tracker.toml here; run `sunward init`, or give --config")
    check_target(settings.path)
    with Console(find_port(port), timeout) as console:
        tracker = Tracker(console)
        require_flashed(tracker, settings)
        guide = Guide(tracker, settings.path)
        try:
            with redirect_stdout(sys.stderr if json else sys.stdout):
                guide.run(again)
        except KeyboardInterrupt:
            print("\nStopped. Run `sunward commission` again to carry on.", file=sys.stderr)
            raise typer.Exit(_INTERRUPTED) from None
        if json:
            path = guide.written_to and str(guide.written_to)
            state = console.status()["state"]
            output.print_json({"state": state, "learnt": guide.learnt, "path": path})
