"""The weather reader's options, for every command that takes a weather file."""

import functools
import inspect
import textwrap
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sunward_sim.weather.options import ReadOptions
from sunward_tools import output

if TYPE_CHECKING:
    from sunward_sim.config.load import Config


def _option(field: str, flag: str, metavar: str, text: str, kind: Any) -> inspect.Parameter:
    return inspect.Parameter(
        field,
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, typer.Option(flag, metavar=metavar, help=text)],
    )


_OPTIONS = (
    _option(
        "timezone",
        "--timezone",
        "ZONE",
        "Zone of the file's times: UTC, +01:00 or Europe/Warsaw.",
        str,
    ),
    _option("date_order", "--date-order", "dmy|mdy|ymd", "How to read 01/02/03.", str),
    _option(
        "time_label",
        "--time-label",
        "start|middle|end",
        "Where in its interval a row's time lies. Default: found from the sun.",
        str,
    ),
    _option(
        "columns",
        "--column",
        "QUANTITY=HEADER",
        "Name or number of a column, such as ghi=Pyr1; repeatable.",
        list[str],
    ),
    _option(
        "units",
        "--unit",
        "QUANTITY=UNIT",
        "Unit of a column, such as wind_speed=km/h; repeatable.",
        list[str],
    ),
    _option("decimal", "--decimal", "point|comma", "The file's decimal mark.", str),
)


def with_weather_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the reader's options to a command, which gets them as `reading: ReadOptions`."""
    signature = inspect.signature(command, eval_str=True)
    own = [parameter for parameter in signature.parameters.values() if parameter.name != "reading"]

    @functools.wraps(command)
    def wrapper(*arguments: Any, **keywords: Any) -> None:
        given = {option.name: keywords.pop(option.name, None) for option in _OPTIONS}
        for name in ("columns", "units"):
            given[name] = tuple(given[name] or ())
        command(*arguments, reading=ReadOptions(**given), **keywords)

    parameters = [*own, *_OPTIONS]
    wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def chosen_source(source: str | None, settings: "Config", json: bool) -> str | None:
    """The weather to use. If it is not the site's, say so before anything else, and at once."""
    from sunward_sim.weather.saved import choose

    source, warning = choose(source, settings)
    if warning and json:
        output.note(warning)
    elif warning:
        print(textwrap.fill(warning, 80), end="\n\n", flush=True)
    return source
