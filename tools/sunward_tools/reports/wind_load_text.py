"""Wind loads in words, the same on the terminal and on a page."""

from sunward_sim.run.result import WindLoads, stamp
from sunward_tools.reports.words import LOAD_CAVEAT, Table, load_amount, load_name


def table(loads: WindLoads) -> Table:
    rows = [
        (
            load_name(name).capitalize(),
            load_amount(name, peak.value),
            stamp(int(peak.utc)).replace("T", " ").removesuffix("Z"),  # a phone breaks it there
            f"{peak.wind_m_s:.1f}",
            f"{peak.tilt_deg:.0f}",
        )
        for name, peak in loads.peaks.items()
        if peak.value
    ]
    return Table(("Wind load", "Worst", "When, UTC", "Wind, m/s", "Tilt"), rows)


def exposure(loads: WindLoads) -> str:
    return (
        f"The array was out of its stow for {loads.exposed_s:,.0f} s of wind over a limit. "
        + LOAD_CAVEAT
    )


def overloads(loads: WindLoads) -> list[str]:
    return [
        f"The {load_name(name)} passed its rating of {load_amount(name, loads.ratings[name])}."
        for name in loads.over_rating()
    ]
