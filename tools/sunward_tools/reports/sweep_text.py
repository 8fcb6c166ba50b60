"""A sweep's ranking as text."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from sunward_tools.reports.words import Table, amount

Row = Mapping[str, Any]


def typed(value: object) -> str:
    """A setting's value as it would be typed."""
    if isinstance(value, list):
        return "[" + " ".join(map(typed, value)) + "]"
    if isinstance(value, float):
        return f"{value:.12g}"
    return json.dumps(value) if isinstance(value, bool) else str(value)


def described(settings: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={typed(value)}" for name, value in settings.items())


def table(ranking: Sequence[Row]) -> Table:
    """The ranks of rows that cannot be recommended have an asterisk."""
    rows = [
        (
            f"{rank}{'*' if row['ruled_out'] else ''}",
            *map(typed, row["settings"].values()),
            f"{row['net_kwh']:,.2f}",
            f"{row['motor_starts']:,.0f}",
            amount(row["hours_stowed"]),
        )
        for rank, row in enumerate(ranking, 1)
    ]
    varied = [name.replace(".", ".\n") for name in ranking[0]["settings"]]
    return Table(("Rank", *varied, "Net\nkWh", "Motor\nstarts", "Hours\nstowed"), rows)


def varies_wind(ranking: Sequence[Row]) -> bool:
    return any(name.startswith("wind.") for name in ranking[0]["settings"])


def load_table(ranking: Sequence[Row]) -> Table:
    """What each row gives up against the first, and the load that it meets for that."""
    most_kwh = ranking[0]["net_kwh"]
    rows = [
        (
            f"{rank}{'*' if row['ruled_out'] else ''}",
            f"{most_kwh - row['net_kwh']:,.2f}",
            f"{1 - row['net_kwh'] / most_kwh:.2%}" if most_kwh > 0 else "-",
            f"{row['wind_force_max_n'] / 1000:,.2f}",
            f"{row['exposed_s']:,.0f}",
        )
        for rank, row in enumerate(ranking, 1)
    ]
    return Table(
        ("Rank", "Lost\nkWh", "Lost\nshare", "Highest wind\nforce, kN", "Seconds\nexposed"), rows
    )


def advice(ranking: Sequence[Row]) -> list[str]:
    """The best row and, as wear is not ranked, one nearly as good with far fewer starts."""
    allowed = [row for row in ranking if not row["ruled_out"]]
    if not allowed:
        return ["None can be recommended."]
    best = allowed[0]
    lines = [f"Best: {described(best['settings'])}"]
    near = [row for row in allowed if best["net_kwh"] - row["net_kwh"] < 0.001 * best["net_kwh"]]
    gentle = min(near, key=lambda row: row["motor_starts"], default=best)
    if gentle["motor_starts"] < 0.8 * best["motor_starts"]:
        fewer = 1 - gentle["motor_starts"] / best["motor_starts"]
        rank = ranking.index(gentle) + 1
        lines.append(f"Rank {rank} nets within 0.1% of that, with {fewer:.0%} fewer motor starts.")
    return lines


def csv_rows(ranking: Sequence[Row]) -> tuple[list[str], list[list[object]]]:
    """Headers, and a row for each combination on each weather file."""
    figures = ("net_kwh", "motor_starts", "hours_stowed")
    loads = ("wind_force_max_n", "exposed_s")
    rows = [
        [
            rank,
            *(typed(v) if isinstance(v, bool | list) else v for v in row["settings"].values()),
            run["weather"],
            *(round(run[name], 4) for name in figures),
            ", ".join(row["ruled_out"]),
            *(round(run[name]) for name in loads),
        ]
        for rank, row in enumerate(ranking, 1)
        for run in row["by_weather"]
    ]
    return ["rank", *ranking[0]["settings"], "weather", *figures, "ruled_out", *loads], rows
