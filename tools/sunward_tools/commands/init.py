"""`sunward init`."""

from __future__ import annotations

import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sunward.settings import SettingError
from sunward_sim.errors import InputError
from sunward_tools import options, output
from sunward_tools.reports import files

if TYPE_CHECKING:
    from sunward_sim.config.load import Config
    from sunward_tools.wiring.parts import Plan

_DEFAULT_FILE = Path("tracker.toml")
_NEXT_STEPS = (
    ("check --picture wiring.svg", "draws this wiring"),
    ("weather --download", "gets your site's weather"),
    ("sim", "shows what the tracker gains"),
    ("flash", "puts Sunward on the board"),
    ("commission", "guides the first power-up"),
)


def command(
    preset: Annotated[
        str | None, typer.Option(metavar="NAME", help="Describe a common tracker; ask nothing.")
    ] = None,
    list_presets: Annotated[bool, typer.Option("--list-presets", help="List those.")] = False,
    lat: Annotated[
        str | None, typer.Option(metavar="DEG", help="Latitude; south is negative.")
    ] = None,
    lon: Annotated[
        str | None, typer.Option(metavar="DEG", help="Longitude; west is negative.")
    ] = None,
    board: Annotated[str | None, typer.Option(metavar="NAME", help="Default: pico.")] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Write every setting, with its help; ask nothing.")
    ] = False,
    config: Annotated[
        Path, typer.Option("--config", metavar="FILE", help="The file to write.")
    ] = _DEFAULT_FILE,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Ask about your tracker, write tracker.toml, and show its wiring."""
    from sunward_sim.config.gap import GAP_IN_THE_EAST, gap_meets_the_noon_sun
    from sunward_sim.config.load import Config, from_options
    from sunward_tools.reference import commented_file
    from sunward_tools.starter import presets, questions
    from sunward_tools.starter.short_file import short_file

    if list_presets:
        _list_presets(json)
        return
    named = {"site.latitude": lat, "site.longitude": lon, "board.name": board}
    typed = [f"{name}={text}" for name, text in named.items() if text is not None]
    given = from_options([*typed, *(sets or ())]).given
    tracker = presets.find(preset) if preset is not None else None
    if config.exists():
        raise _exists(config)
    files.check_target(config)
    asks = not (tracker or full or sets or json) and sys.stdin.isatty() and sys.stdout.isatty()
    if asks:
        print("A few questions describe your tracker. Enter takes the answer in brackets.")
        if lat is None or lon is None:
            given |= questions.ask_site()
        tracker = questions.ask_tracker(board)
    if tracker is None:
        _write(config, commented_file(given))
        _report_full_file(Config(given, path=config), json)
        return
    tracker = replace(  # other settings follow from these two
        tracker,
        board=given.get("board.name", tracker.board),
        gust_m_s=given.get("wind.gust_m_s", tracker.gust_m_s),
    )
    site = {name: value for name, value in given.items() if name.startswith("site.")}
    settings = Config(path=config).changed(site | tracker.settings() | given)
    if gap_meets_the_noon_sun(settings.values) and not given.keys() & GAP_IN_THE_EAST.keys():
        settings = settings.changed(GAP_IN_THE_EAST)
    try:
        plan = _checked_wiring(settings)
    except (InputError, SettingError) as error:
        if not asks:
            raise
        _write(config, short_file(settings.given))  # so that the answers are not lost
        raise InputError(f"{config} has your answers, but needs a change: {error}") from None
    _write(config, commented_file(settings.given) if full else short_file(settings.given))
    _report(settings, plan, json)


def _list_presets(json: bool) -> None:
    from sunward_tools.starter.presets import PRESETS

    summaries = {name: preset.summary for name, preset in PRESETS.items()}
    if json:
        output.print_json({"presets": summaries})
    else:
        print("\n".join(f"{name:<12}{summary}" for name, summary in summaries.items()))


def _exists(path: Path) -> InputError:
    return InputError(f"{path} exists; remove it, or name another with --config")


def _write(path: Path, text: str) -> None:
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise _exists(path) from None


def _report_full_file(settings: Config, json: bool) -> None:
    if json:
        output.print_json({"path": str(settings.path)})
        return
    site = "" if settings.values["site.latitude"] is not None else "your site, "
    print(f"Wrote {settings.path}. Enter {site}your linkage and your structure's wind limits,")
    print("then run `sunward check`.")


def _checked_wiring(settings: Config) -> Plan:
    from sunward_sim.boards import board_for
    from sunward_sim.boards.file import read_board
    from sunward_sim.config.links import check_links
    from sunward_tools import wiring
    from sunward_tools.memory import check_memory

    check_links(settings.values)
    board = board_for(settings.values, settings.path)
    check_memory(settings, read_board(board))
    return wiring.plan(settings.values, board)


def _report(settings: Config, plan: Plan, json: bool) -> None:
    from sunward_tools.wiring import listing

    if json:
        output.print_json({"path": str(settings.path), "wiring": listing.as_json(plan)})
        return
    print(f"\n{listing.as_text(plan)}\n\nWrote {settings.path}. Next:")
    option = (
        "" if settings.path == _DEFAULT_FILE else f" --config {shlex.quote(str(settings.path))}"
    )
    width = max(len(words) for words, _ in _NEXT_STEPS) + len(option)
    for words, purpose in _NEXT_STEPS:
        print(f"  sunward {words + option:<{width}}  # {purpose}")
    if settings.values["site.latitude"] is None:
        output.note(f"first add site.latitude and site.longitude to {settings.path}")
