"""What `sunward compare` says, on the terminal and on its page."""

from collections.abc import Mapping
from typing import Any

from sunward_tools.reports import words
from sunward_tools.reports.words import Table, amount, degrees, percent

Comparison = Mapping[str, Any]


def about(found: Comparison) -> str:
    place = words.place(found["latitude"], found["longitude"])
    size = f"{amount(found['rated_w'] / 1000)} kW array"
    return f"{found['weather']} · {place} · {words.period(found['days'])} · {size}"


def ranked(found: Comparison) -> dict[str, Any]:
    return dict(sorted(found["mounts"].items(), key=lambda item: -item[1]["ac_kwh"]))


def label(name: str, mount: Mapping[str, Any]) -> str:
    if name == "vertical":  # mount.type = vertical is the tilted one
        return "vertical, upright"
    return f"{name} {degrees(mount['tilt_deg'])}" if "tilt_deg" in mount else name


def answer(found: Comparison) -> str:
    name, mount = next(iter(ranked(found).items()))
    if not mount["gain_pct"]:
        return "No mount makes more than a fixed one in this weather."
    return (
        f"An ideal {name} mount makes most: {amount(mount['ac_kwh'])} kWh, "
        f"{mount['gain_pct']:.1f}% more than a fixed one."
    )


def mounts(found: Comparison) -> Table:
    rows = [
        (
            label(name, mount),
            f"{mount['mean_cosine']:.2f}",
            *(amount(mount[key]) for key in ("beam_kwh_m2", "poa_kwh_m2", "ac_kwh")),
            percent(mount["gain_pct"]),
        )
        for name, mount in ranked(found).items()
    ]
    return Table(
        ("Mount", "Mean\ncosine", "Beam\nkWh/m²", "All light\nkWh/m²", "AC\nkWh", "Over\nfixed"),
        rows,
    )


def tilts(found: Comparison) -> str:
    turned = found["best_orientation"]
    return (
        f"The best fixed tilt toward the equator is {degrees(found['best_tilt_deg'])}. "
        f"The best plane of any bearing is tilted {degrees(turned['tilt_deg'])} toward "
        f"{degrees(turned['azimuth_deg'])} ({percent(turned['gain_pct'])} in light). "
        f"A new tilt each month gives {percent(found['monthly_tilt_gain_pct'])}."
    )


def monthly_tilts(found: Comparison) -> Table:
    months = zip(words.MONTHS, found["monthly_tilt_deg"], strict=True)
    known = {month: degrees(tilt) for month, tilt in months if tilt is not None}
    return Table(("", *known), [("Tilt", *known.values())])


def strategy_answer(found: Comparison) -> str:
    name = found["best_strategy"]
    if name is None:
        return f"No strategy ran cleanly on your {found['mount_type']} mount."
    run = found["strategies"][name]
    return (
        f"On your {found['mount_type']} mount, the {name} strategy nets most: "
        f"{amount(run['net_kwh'])} kWh, {percent(run['net_gain_pct'])} over an array fixed "
        f"at {degrees(run['fixed_tilt_deg'])}, the best tilt for the whole weather file."
    )


def strategies(found: Comparison) -> Table:
    rows = [
        (
            name + (" (faults)" if run["faults"] or run["violations"] else ""),
            *(amount(run[key]) for key in ("ac_kwh", "motor_kwh", "net_kwh")),
            percent(run["gross_gain_pct"]),
            percent(run["net_gain_pct"]),
            f"{run['motor_starts']:,}",
        )
        for name, run in sorted(found["strategies"].items(), key=lambda item: -item[1]["net_kwh"])
    ]
    headers = (
        "Strategy",
        "Gross\nkWh",
        "Motors\nkWh",
        "Net\nkWh",
        "Gross\ngain",
        "Net\ngain",
        "Motor\nstarts",
    )
    return Table(headers, rows)
