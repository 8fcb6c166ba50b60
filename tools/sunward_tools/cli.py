"""The entry point: gathers the commands, and turns bad input into one message."""

import importlib
import io
import pkgutil
import sys

import typer

from sunward import VERSION
from sunward.settings import SettingError
from sunward_sim.errors import InputError
from sunward_tools import commands


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"sunward {VERSION}")
        raise typer.Exit


def _root(
    version: bool = typer.Option(
        False, "--version", callback=_show_version, is_eager=True, help="Show the version."
    ),
) -> None:
    """Simulate a solar tracker, flash it, and talk to it."""


def make_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in pkgutil.iter_modules(commands.__path__):
        app.command(module.name)(
            importlib.import_module(f"{commands.__name__}.{module.name}").command
        )
    return app


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may have no ° or ²
        sys.stdout.reconfigure(errors="replace")
    try:
        make_app()(arguments, prog_name="sunward")
    except (InputError, SettingError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
