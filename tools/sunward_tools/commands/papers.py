"""`sunward papers`."""

import importlib
import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

from sunward_sim.errors import InputError
from sunward_sim.studies import papers
from sunward_tools import options, output


def command(
    studies: Annotated[
        list[str] | None,
        typer.Argument(metavar="[STUDY]...", help=f"{', '.join(papers.NAMES)}. Default: all."),
    ] = None,
    weather_dir: Annotated[
        Path,
        typer.Option(
            envvar="SUNWARD_WEATHER_DIR", metavar="DIR", help="Folder of the studies' weather."
        ),
    ] = Path(),
    json: options.Json = False,
) -> None:
    """Show each study's printed results beside ours."""
    names = list(dict.fromkeys(name.lower() for name in studies or papers.NAMES))
    for name in names:
        if name not in papers.NAMES:
            raise InputError(f"no study is called {name!r}; choose from {', '.join(papers.NAMES)}")
    if not weather_dir.is_dir():
        raise InputError(f"--weather-dir {weather_dir} is not a folder")
    found = {}
    for done, name in enumerate(names):
        study = importlib.import_module(f"{papers.__name__}.{name}").STUDY
        with output.progress(f"Reproducing {name}") as advance:
            advance(done / len(names))
            found[name] = study.beside_ours(weather_dir)
        if not json:
            _show(found[name], study.columns, [printed.decimals for printed in study.printed])
        if needs := found[name]["needs"]:
            output.note(f"{name} needs {needs}; give its folder with --weather-dir")
    if json:
        output.print_json({"studies": found})


def _show(study: dict[str, Any], columns: list[str], decimals: list[int]) -> None:
    print(study["title"], textwrap.fill(study["method"], 80), "", sep="\n")
    rows = [
        (
            row["quantity"],
            f"{row['printed']:.{places}f}",
            *("–" if row[key] is None else f"{row[key]:z.{places or 1}f}" for key in columns),
        )
        for row, places in zip(study["results"], decimals, strict=True)
    ]
    output.print_table(("", "Printed", *(c.replace("_", " ").capitalize() for c in columns)), rows)
    print()
    for reason in study["reasons"]:
        print(textwrap.fill(reason, 80, initial_indent="- ", subsequent_indent="  "))
    print()
