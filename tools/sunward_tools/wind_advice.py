"""What `sunward check` says of the wind: the time to stow, and the limits that ratings allow."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

from sunward_sim.structure.limits import Allowed, Stowing
from sunward_sim.structure.loads import ACTUATOR, FORCE
from sunward_tools.reports.words import LOAD_CAVEAT, load_amount


class Advice(NamedTuple):
    facts: dict[str, Any]  # for --json
    lines: list[str]
    warnings: list[str]


def advise(values: Mapping[str, Any]) -> Advice:
    stowing = Stowing(values)
    structure = stowing.structure
    loads, allowed = stowing.worst_loads(values["wind.gust_m_s"]), stowing.allowed()
    facts = {
        "area_m2": structure.area_m2,
        "stow_s": stowing.longest_s,
        "loads": loads,
        "allowed": {name: asdict(each) for name, each in allowed.items()},
    }
    lines, warnings = [], _idle_settings(values, structure.ratings)
    can_stow = bool(structure.stow.flat) and values["wind.sensor"] != "none"
    if can_stow:
        lines.append(
            f"wind: a stow takes up to {stowing.longest_s:.0f} s; on the way, "
            f"{structure.area_m2:.1f} m2 may meet {load_amount(FORCE, loads[FORCE])}"
        )
        if pushes := [load for name, load in loads.items() if name.endswith(ACTUATOR)]:
            lines[-1] += f", and an actuator {load_amount(ACTUATOR, max(pushes))}"
    for name, each in allowed.items():
        rated = f"structure.{name} = {each.rating:.7g}"
        if can_stow:
            lines.append(f"wind: {rated} allows {_limits(each)}")
            warnings += _too_high(values, each, rated)
        if each.stowed_m_s is not None:
            lines.append(f"wind: a stowed array reaches {rated} at {each.stowed_m_s:.0f} m/s")
    if lines and not all(values[f"{axis}.measured"] for axis in structure.frame.axes):
        lines.append("wind: these figures are a guess until the axes have been measured")
    if allowed and lines:
        lines.append(f"wind: {LOAD_CAVEAT}")
    return Advice(facts, lines, warnings)


def _limits(allowed: Allowed) -> str:
    if allowed.gust_m_s is None:
        return "no limit that can be set"
    return f"a gust limit of {allowed.gust_m_s:g} m/s and a mean limit of {allowed.mean_m_s:g}"


def _too_high(values: Mapping[str, Any], allowed: Allowed, rated: str) -> list[str]:
    if allowed.gust_m_s is None:
        return [
            f"no wind limit stays within {rated}; the array needs a stronger part or a faster stow"
        ]
    most = {"wind.gust_m_s": allowed.gust_m_s, "wind.mean_m_s": allowed.mean_m_s}
    lower = [f"{name} to {m_s:g}" for name, m_s in most.items() if values[name] > m_s]
    return [f"lower {' and '.join(lower)}, to stay within {rated}"] if lower else []


def _idle_settings(values: Mapping[str, Any], ratings: Mapping[str, float]) -> list[str]:
    """Settings that have been given, but cannot do what their owner expects."""
    found = [
        f"{name} rates a part that this tracker does not have"
        for name, value in values.items()
        if name.startswith("structure.axis") and value and name.split(".")[1] not in ratings
    ]
    first_m_s = values["wind.flatten_from_m_s"]
    if first_m_s >= values["wind.gust_m_s"]:
        found.append("wind.flatten_from_m_s is not below wind.gust_m_s, so the stow comes first")
    elif first_m_s and values["wind.sensor"] == "none":
        found.append("with wind.sensor = none, wind.flatten_from_m_s does nothing")
    return found
