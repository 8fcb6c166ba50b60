from pathlib import Path
from typing import Annotated

import typer

from sunward_tools.device.options import Board
from sunward_tools.options import ConfigFile, Json, Sets
from sunward_tools.output import print_json

Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to write it.")]


def command(
    board: Board = None,
    out: Out = Path("build"),
    config: ConfigFile = None,
    sets: Sets = None,
    as_json: Json = False,
) -> None:
    """Write a board's whole filesystem, compiled, to a folder."""
    from sunward_sim.config.load import load
    from sunward_tools.device import image

    built = image.build(load(config, sets or ()), board)
    image.write(built, out)
    files = image.on_board(built)
    size = sum(map(len, files.values()))
    if as_json:
        result = {"board": built.board, "chip": built.chip, "out": str(out), "bytes": size}
        print_json(result | {"files": sorted(files)})
    else:
        print(f"Wrote {len(files)} files, {size / 1000:.0f} kB, for {built.board} to {out}.")
