"""The supply's voltage, and the settings that contradict it."""

from collections.abc import Iterator, Mapping
from typing import Any

from sunward_sim.config.load import Config

_BATTERIES_V = (6, 12, 24, 36, 48)
# A lead-acid battery's voltages, over its nominal one.
_FULL, _RECOVERED, _LOW, _RUINED, _CHARGING = (v / 12 for v in (12.7, 12.4, 11.8, 9, 14.8))
_MOTOR_TOLERANCE = 0.3
_HIGHEST_INPUT_V = 3.3


def nominal_v(values: Mapping[str, Any]) -> int:
    """What the owner calls the supply: 12 for a battery that stands at 12.7 V."""
    return min(_BATTERIES_V, key=lambda volts: abs(volts - values["plant.supply_v"]))


def battery_settings(volts: int) -> dict[str, float]:
    """The settings that suit a lead-acid battery of this nominal voltage."""
    shares = {"plant.supply_v": _FULL, "supply.low_v": _LOW, "supply.resume_v": _RECOVERED}
    return {name: round(share * volts, 1) for name, share in shares.items()}


def supply_warnings(config: Config) -> Iterator[str]:
    values = config.values
    supply_v, motor_v = values["plant.supply_v"], values["plant.motor_v"]
    if abs(supply_v / motor_v - 1) > _MOTOR_TOLERANCE:
        yield (
            f"the motors are for {motor_v:g} V (plant.motor_v), but the supply is {supply_v:g} V "
            "(plant.supply_v); set both to what you have"
        )
    if values["supply.sensor"] != "none":
        yield from _threshold_warnings(config)
        yield from _divider_warnings(values)
    elif config.given.keys() & {"supply.low_v", "supply.resume_v"}:
        yield "supply.low_v and supply.resume_v do nothing while supply.sensor is none"


def _threshold_warnings(config: Config) -> Iterator[str]:
    values = config.values
    supply_v, low_v = values["plant.supply_v"], values["supply.low_v"]
    resume_v, volts = values["supply.resume_v"], nominal_v(values)
    supply = f"the supply's {supply_v:g} V (plant.supply_v)"
    if low_v >= supply_v:
        yield (
            f"supply.low_v ({low_v:g} V) is not below {supply}, so the tracker would stay in "
            f"low_battery for ever; {_advice(volts)}"
        )
    elif resume_v >= supply_v:
        yield (
            f"supply.resume_v ({resume_v:g} V) is not below {supply}, so after a low battery the "
            f"tracker may never resume; {_advice(volts)}"
        )
    elif low_v < _RUINED * volts:
        yield (
            f"supply.low_v ({low_v:g} V) is so far below {supply} that the battery would be empty "
            f"before the array stowed; correct plant.supply_v and plant.motor_v, or "
            + _advice(volts)
        )
    elif not config.given.keys() & {"supply.low_v", "plant.supply_v"}:
        yield (
            "supply.low_v has its default, which is for a 24 V battery and would keep a 12 V one "
            f"in low_battery for ever; {_advice(12)}"
        )


def _advice(volts: int) -> str:
    suited = battery_settings(volts)
    return (
        f"for a {volts} V battery, set supply.low_v = {suited['supply.low_v']:g} and "
        f"supply.resume_v = {suited['supply.resume_v']:g}"
    )


def _divider_warnings(values: Mapping[str, Any]) -> Iterator[str]:
    charging_v = _CHARGING * nominal_v(values)
    pin_v = charging_v / values["supply.scale_v_per_v"]
    if pin_v > _HIGHEST_INPUT_V:
        yield (
            f"a battery on charge reaches {charging_v:.0f} V, and the divider of "
            f"supply.scale_v_per_v would put {pin_v:.1f} V on a 3.3 V pin; use a greater ratio"
        )
