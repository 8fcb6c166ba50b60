"""`sunward init`."""

from pathlib import Path
from typing import Annotated

import typer

from sunward_sim.errors import InputError
from sunward_tools import options, output


def command(
    config: Annotated[
        Path, typer.Option("--config", metavar="FILE", help="The file to write.")
    ] = Path("tracker.toml"),
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Write a commented tracker.toml."""
    from sunward_sim.config.load import from_options
    from sunward_tools.reference import commented_file

    settings = from_options(sets or ())
    text = commented_file(settings.given)
    try:
        with config.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(f"{config} exists; remove it, or name another with --config") from None
    if json:
        output.print_json({"path": str(config)})
    else:
        site = "" if settings.values["site.latitude"] is not None else "your site, "
        print(f"Wrote {config}. Enter {site}your linkage and your structure's wind limits,")
        print("then run `sunward check`.")
