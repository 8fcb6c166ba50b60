"""`sunward check`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from sunward_sim.errors import InputError
from sunward_tools import options, output
from sunward_tools.reports import files


def command(
    board: Annotated[
        str | None, typer.Option(metavar="NAME", help="A board or its file. Default: board.name.")
    ] = None,
    list_wires: Annotated[bool, typer.Option("--wiring", help="List every wire.")] = False,
    picture: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the wiring, as .svg, .png or .pdf."),
    ] = None,
    config: options.ConfigFile = None,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Check the settings, the linkages, and the board's pins and memory; show the wiring."""
    from sunward.geometry.linkage import make_linkage
    from sunward.settings.resolve import axis_names
    from sunward_sim.boards import board_for, load_board, wiring_notes
    from sunward_sim.boards.file import read_board
    from sunward_sim.config.links import check_page, check_wind_source
    from sunward_sim.config.load import load
    from sunward_sim.config.oversights import oversights
    from sunward_sim.config.warnings import travel_s, warnings
    from sunward_tools.memory import budget, check_memory
    from sunward_tools.wind_advice import advise

    settings = load(config, sets or ())
    if settings.path is None and not sets and not board:
        raise InputError("there is no tracker.toml here; run `sunward init`, or give --config")
    values = settings.values
    check_wind_source(values)
    check_page(values)
    board = board or board_for(values, settings.path)
    wiring = load_board(board, values)
    if any(name.startswith(("module.", "array.", "inverter.")) for name in settings.given):
        from sunward_sim.pv.array import Array

        Array(values)
    axes: dict[str, Any] = {}
    for axis in axis_names(values):
        linkage = make_linkage(values, axis)
        low, high = values[f"{axis}.min_deg"], values[f"{axis}.max_deg"]
        axes[axis] = {
            "min_deg": low,
            "max_deg": high,
            "home_deg": linkage.angle(0),
            "travel_s": travel_s(values, axis),
            "measured": values[f"{axis}.measured"],
        }
    described = read_board(board)
    notes = warnings(settings) + wiring_notes(board, wiring) + check_memory(settings, described)
    wind = advise(values)
    notes += [*oversights(settings), *wind.warnings]
    memory = budget(settings, described)
    wires, listed = _wiring(values, board, picture)
    if json:
        found = {"board": wiring["name"], "pins": wiring["pins"], "axes": axes, "warnings": notes}
        found["memory"] = {"needed_bytes": memory.needed_bytes, "heap_bytes": memory.heap_bytes}
        found |= {"wiring": wires} | ({"picture": str(picture)} if picture else {})
        found["wind"] = wind.facts
        output.print_json({"ok": True, "mount": values["mount.type"]} | found)
        return
    verdict = f"ok, but read the note{'s' * (len(notes) > 1)}" if notes else "ok"
    if list_wires:
        print(listed, end="\n\n")
    print(
        f"{settings.path or 'The settings'}: {verdict}. {values['mount.type']} on {wiring['name']}."
    )
    for axis, facts in axes.items():
        travel = "{min_deg:g} to {max_deg:g} deg in {travel_s:.0f} s".format(**facts)
        home = f"home at {facts['home_deg']:.1f} deg"
        print(f"{axis}: {travel}; {home}" if facts["measured"] else f"{axis}: to be measured")
    for line in wind.lines:
        print(line)
    print(f"memory: about {memory.needed_bytes / 1000:.0f} of {memory.heap_bytes / 1000:.0f} kB")
    if picture:
        print(f"Drew the wiring in {picture}.")
    for note in notes:
        output.note(note)


def _wiring(
    values: Mapping[str, Any], board: str, picture: Path | None
) -> tuple[list[dict[str, Any]], str]:
    """The wires as JSON and as text, after drawing them if a picture is wanted."""
    from sunward_tools import wiring
    from sunward_tools.wiring import listing

    plan = wiring.plan(values, board)
    if picture:
        from sunward_tools.wiring.picture import draw

        files.check_target(picture)
        files.write(picture, draw(plan, picture))
    return listing.as_json(plan), listing.as_text(plan)
