"""`sunward predict`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from sunward_sim.weather.options import ReadOptions
from sunward_tools import options, output
from sunward_tools.reports import files, words
from sunward_tools.reports.words import amount
from sunward_tools.weather_options import with_weather_options

if TYPE_CHECKING:
    from sunward_sim.studies.predict import Prediction


@with_weather_options
def command(
    log: Annotated[Path, typer.Argument(help="CSV of times and irradiance on the fixed plane.")],
    reading: ReadOptions,
    tilt: Annotated[
        float | None,
        typer.Option(metavar="DEG", help="Tilt of that plane from horizontal."),
    ] = None,
    azimuth: Annotated[
        float | None,
        typer.Option(metavar="DEG", help="Its bearing from north. Default: the equator."),
    ] = None,
    mount: Annotated[
        str, typer.Option(metavar="NAME", help="The tracker: one of `compare`'s mounts.")
    ] = "two-axis",
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write every row.")] = None,
    config: options.ConfigFile = None,
    sets: options.Sets = None,
    json: options.Json = False,
) -> None:
    """Predict a tracker's yield from a fixed array's log."""
    from sunward_sim.config.load import load
    from sunward_sim.studies.predict import logged_plane, predict
    from sunward_sim.weather.source import load_plane_log

    settings = load(config, sets or ())
    files.check_target(csv, log, settings.path)
    weather, settings = load_plane_log(log, settings, reading)
    tilt, azimuth = logged_plane(settings, tilt, azimuth)
    prediction = predict(weather.rows(), settings.values, tilt, azimuth, mount.lower())
    for note in weather.notes:
        output.note(note)
    found = {"tilt_deg": tilt, "azimuth_deg": azimuth, "mount": mount.lower()}
    found |= prediction.summary()
    if csv:
        _write_csv(csv, prediction)
    if json:
        output.print_json(found)
    else:
        _show(found)


def _show(found: dict[str, Any]) -> None:
    fixed, tracker = found["fixed"], found["tracker"]
    print(
        f"Over the log's {words.period(found['days'])}, an ideal {found['mount']} mount would "
        f"have made {amount(tracker['ac_kwh'])} kWh ({words.percent(found['gain_pct'])}).\n"
    )
    months = zip(words.MONTHS, fixed["monthly_ac_kwh"], tracker["monthly_ac_kwh"], strict=True)
    rows = [
        ("Irradiation, kWh/m²", fixed["poa_kwh_m2"], tracker["poa_kwh_m2"]),
        ("AC energy, kWh", fixed["ac_kwh"], tracker["ac_kwh"]),
        *((f"  {month}", still, moving) for month, still, moving in months if still or moving),
    ]
    plane = f"Fixed {words.degrees(found['tilt_deg'])} toward {words.degrees(found['azimuth_deg'])}"
    output.print_table(
        ("", plane, "Tracker"), [(name, amount(a), amount(b)) for name, a, b in rows]
    )
    print(
        f"\n{found['grazing_pct']:.0f}% of the tracker's light came while the sun grazed the "
        "logged plane or was behind it,\nand is estimated from the nearest hours."
    )


def _write_csv(path: Path, prediction: Prediction) -> None:
    from sunward_sim.weather.calendar import iso

    fixed, tracker = prediction.fixed, prediction.tracker
    columns = {
        "fixed_poa_global": fixed.poa_global,
        "fixed_ac_w": fixed.ac_w,
        "poa_global": tracker.poa_global,
        "ac_w": tracker.ac_w,
    }
    series = [values.round(1).tolist() for values in columns.values()]
    times, grazing = map(iso, prediction.rows.times), map(int, prediction.grazing)
    files.write_csv(path, ("time", *columns, "grazing"), zip(times, *series, grazing, strict=True))
