"""What an installer would ask about: defaults that nobody chose, and slips that look valid."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward.settings import axis_names
from sunward_sim.config.load import Config
from sunward_sim.config.supply import supply_warnings

_MACHINE_SECTIONS = ("mount", "axis1", "axis2", "wind")
_SENSORS_ON_BY_DEFAULT = ("ghi", "poa", "rain", "snow")
_TRIANGLE = ("base_mm", "arm_mm", "retracted_mm", "stroke_mm", "reference_mm")
_COUNTING_ENCODERS = ("quadrature", "hall", "reed")
_STORM_M_S = 24.5  # force 10
_TROPIC_DEG = 23.5


def oversights(config: Config) -> Iterator[str]:
    if not any(name.split(".")[0] in _MACHINE_SECTIONS for name in config.given):
        yield (
            "these settings say nothing about your tracker, so the result is for the default one, "
            "with two 24 V actuators and encoders; run `sunward init` in an empty folder to "
            "describe yours"
        )
    for axis in axis_names(config.values):
        yield from _unmeasured(config, axis)
    yield from _assumed_sensors(config)
    yield from supply_warnings(config)
    yield from _slips(config.values)


def _unmeasured(config: Config, axis: str) -> Iterator[str]:
    if not config.values[f"{axis}.measured"]:
        yield f"{axis} is not measured yet; `sunward commission` measures it before it tracks"
        return
    needs = _measurements(config.values, axis)
    missing = [keys[0] for keys in needs if not any(f"{axis}.{k}" in config.given for k in keys)]
    if missing:
        yield (
            f"{axis}'s linkage is unmeasured: the defaults stand in for {_listed(missing)}. Enter "
            f"your own, or set {axis}.measured = false and let `sunward commission` measure it"
        )


def _measurements(values: Mapping[str, Any], axis: str) -> list[tuple[str, ...]]:
    """What this kind of axis must be told, each as the settings of which any one will do."""
    linear, encoder = values[f"{axis}.linkage"] == "linear", values[f"{axis}.encoder"]
    if encoder == "inclinometer":
        return []
    unit = "mm" if linear else "deg"
    needs: list[tuple[str, ...]] = [(key,) for key in (_TRIANGLE if linear else ("home_deg",))]
    if encoder in _COUNTING_ENCODERS:
        needs.append((f"pulses_per_{unit}",))
    return [*needs, (f"speed_{unit}_s", "stroke_s")]


def _assumed_sensors(config: Config) -> Iterator[str]:
    mentioned = {name.split(".")[0] for name in config.given}
    assumed = [f"{name}.sensor" for name in _SENSORS_ON_BY_DEFAULT if name not in mentioned]
    if assumed:
        yield f'a sensor counts as fitted unless it is set to "none": check {_listed(assumed)}'


def _slips(values: Mapping[str, Any]) -> Iterator[str]:
    if values["wind.gust_m_s"] >= _STORM_M_S:
        gust = values["wind.gust_m_s"]
        yield (
            f'wind.gust_m_s is {gust:g} m/s, which is a storm; if you meant mph or km/h, write "'
            f'{gust:g} mph" or "{gust:g} km/h"'
        )
    from_network = values["wifi.enabled"] and values["ntp.server"]
    if values["clock.chip"] == "none" and not (values["clock.gps"] or from_network):
        yield (
            "with no clock chip, GPS or Wi-Fi, the tracker forgets the time at every reset, and "
            "lies flat until you type it in"
        )
    latitude, bearing = values["site.latitude"] or 0.0, values["mount.azimuth_deg"]
    faces_south = 90 < bearing < 270
    faces_north = not 90 <= bearing <= 270
    faces_pole = faces_south if latitude < 0 else faces_north
    if faces_pole and abs(latitude) > _TROPIC_DEG and values["mount.type"] != "horizontal":
        yield (
            f"mount.azimuth_deg ({bearing:g}) faces away from the midday sun at latitude "
            f"{latitude:g}; check it, and that a southern site.latitude is negative"
        )


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))
