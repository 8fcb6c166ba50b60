"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
ConfigFile = Annotated[
    Path | None,
    typer.Option("--config", metavar="FILE", help="Settings file. Default: ./tracker.toml."),
]
Sets = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="SECTION.KEY=VALUE", help="Override a setting; repeatable."),
]
WeatherSource = Annotated[
    str | None,
    typer.Argument(
        metavar="[WEATHER]",
        help="A weather file or `clear`. Default: the downloaded year, or else Greensboro.",
    ),
]
Start = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="A UTC day, or a time with its zone. Default: the file's."),
]
Days = Annotated[float | None, typer.Option(metavar="N", help="Days to run. Default: all.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML report.")]
Faults = Annotated[
    list[str] | None,
    typer.Option(
        "--fault",
        metavar="NAME@TIME",
        help="Break something, as gust@2027-06-21T15:00Z; repeatable.",
    ),
]
Price = Annotated[
    float | None, typer.Option(metavar="AMOUNT", help="What a kWh is worth to you, for a payback.")
]
TrackerCost = Annotated[
    float | None, typer.Option(metavar="AMOUNT", help="What the tracker costs over a fixed frame.")
]
PanelCost = Annotated[
    float | None,
    typer.Option(metavar="AMOUNT", help="What a watt of more fixed panels costs. Default: 0.6."),
]
