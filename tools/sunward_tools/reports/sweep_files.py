"""The folder that a sweep leaves behind."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_tools.reference import commented_file
from sunward_tools.reports import files, sweep_plot, sweep_text

JOURNAL, SETTINGS = "runs.jsonl", "tracker.toml"
_LOAD_PLOT = "wind-load.png"
_HEADING = "# Written by `sunward sweep`, which may overwrite it here: copy it to keep it.\n"


def prepare(folder: Path, own: Config) -> None:
    """Make the folder. A tracker.toml in it must be an earlier sweep's, and not the one in use."""
    target = folder / SETTINGS
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is a file; name a folder")
    if target.exists() and (
        (own.path and target.samefile(own.path))
        or not target.read_bytes().startswith(_HEADING.strip().encode())
    ):
        raise InputError(f"the sweep would overwrite your {target}; name another folder with --out")
    folder.mkdir(parents=True, exist_ok=True)


def write(folder: Path, found: Mapping[str, Any], own: Config) -> dict[str, str]:
    """The paths written. `own` is the owner's settings, with no weather file's site put in."""
    paths = {"ranking": folder / "ranking.csv", "plot": folder / "tradeoff.png"}
    files.write_csv(paths["ranking"], *sweep_text.csv_rows(found["ranking"]))
    files.write(paths["plot"], sweep_plot.tradeoff(found["ranking"]))
    if sweep_text.varies_wind(found["ranking"]):
        paths["load_plot"] = folder / _LOAD_PLOT
        files.write(paths["load_plot"], sweep_plot.tradeoff(found["ranking"], "wind_force_max_n"))
    else:
        (folder / _LOAD_PLOT).unlink(missing_ok=True)  # an earlier sweep's
    if found["best"]:
        paths["settings"] = folder / SETTINGS
        best = own.given | found["best"]["settings"]
        secrets = sorted(name for name in best if "password" in name)  # results get passed around
        advice = f"# Left out, so copy from your own file: {', '.join(secrets)}\n" * bool(secrets)
        best = {name: value for name, value in best.items() if name not in secrets}
        files.write(paths["settings"], _HEADING + advice + commented_file(best))
    else:
        (folder / SETTINGS).unlink(missing_ok=True)  # it would pass for this sweep's advice
    return {name: str(path) for name, path in paths.items()}
