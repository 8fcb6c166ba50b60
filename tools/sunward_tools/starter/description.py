"""A tracker as its owner would describe it, and the settings that follow from that."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from sunward_sim.boards.file import bundled_names, read_board
from sunward_sim.config.supply import battery_settings

# Other controllers stow at 8 to 15 m/s. The mean keeps the ratio that the defaults have.
CAUTIOUS_GUST_M_S = 13.0
_MEAN_OVER_GUST = 2 / 3
_FLATTEN_FROM_M_S = 7.0  # the best trade of load against energy in docs/wind-load.md
_FLATTEN_OVER_GUST = 0.75  # at most
# Where the usual drive of a kind is far from the defaults. A kit's is rated for 2 minutes of
# running and then 18 of rest. The pulses and the speed serve the simulator until they are measured.
_USUAL_ACTUATORS: dict[str, dict[str, Any]] = {
    "none": {"duty_percent": 10, "max_run_s": 120},
    "reed": {"pulses_per_mm": 1.5},
}
_USUAL_SLEW = {"speed_deg_s": 0.2}
_SENSORS_ON_BY_DEFAULT = ("ghi", "poa", "rain", "snow")
ANEMOMETERS: dict[str, dict[str, Any]] = {
    "contact": {"wind.sensor": "pulses"},
    "generator": {"wind.sensor": "adc", "wind.zero_v": 0, "wind.scale_m_s_per_v": 25},
    "powered": {"wind.sensor": "adc"},
    "rs485": {"wind.sensor": "modbus"},
    "none": {"wind.sensor": "none"},
}
EXTRAS: dict[str, dict[str, Any]] = {
    "clock": {"clock.chip": "ds3231"},
    "estop": {"estop.fitted": True},
    "battery": {"supply.sensor": "adc"},
    "buttons": {"buttons.enabled": True},
    "gps": {"clock.gps": True},
    "rain": {"rain.sensor": "contact"},
    "snow": {"snow.sensor": "contact"},
    "light": {"ghi.sensor": "adc", "poa.sensor": "adc"},
}
USUAL_EXTRAS = ("clock", "estop", "battery")


class Drive(NamedTuple):
    linkage: str
    encoder: str


@dataclass(frozen=True)
class Description:
    mount: str
    drives: tuple[Drive, ...]
    bridge: str
    supply_v: int
    board: str = "pico"
    anemometer: str = "contact"
    gust_m_s: float = CAUTIOUS_GUST_M_S
    extras: tuple[str, ...] = USUAL_EXTRAS
    panels: int = 4
    panel_w: float = 200

    def settings(self) -> dict[str, Any]:
        found: dict[str, Any] = {"board.name": self.board, "mount.type": self.mount}
        for number, drive in enumerate(self.drives, 1):
            found |= {f"axis{number}.{key}": value for key, value in self._axis(drive).items()}
        return found | self._wind() | self._other_parts() | self._supply() | self._array()

    def _axis(self, drive: Drive) -> dict[str, Any]:
        found: dict[str, Any] = {"linkage": "slew"} if drive.linkage == "slew" else {}
        found |= {"encoder": drive.encoder, "bridge": self.bridge, "measured": False}
        if drive.linkage == "slew":
            return found | _USUAL_SLEW
        return found | _USUAL_ACTUATORS.get(drive.encoder, {})

    def _wind(self) -> dict[str, Any]:
        if self.anemometer == "none":
            return ANEMOMETERS["none"]
        return ANEMOMETERS[self.anemometer] | {
            "wind.gust_m_s": round(self.gust_m_s, 1),
            "wind.mean_m_s": round(self.gust_m_s * _MEAN_OVER_GUST, 1),
            "wind.flatten_from_m_s": min(
                round(self.gust_m_s * _FLATTEN_OVER_GUST, 1), _FLATTEN_FROM_M_S
            ),
        }

    def _other_parts(self) -> dict[str, Any]:
        found: dict[str, Any] = {f"{name}.sensor": "none" for name in _SENSORS_ON_BY_DEFAULT}
        found["clock.chip"] = "none"
        for name in self.extras:
            found |= EXTRAS[name]
        if "clock" in self.extras:  # the default
            del found["clock.chip"]
        return found | ({"led.enabled": True} if self._has_a_pin_for_the_led() else {})

    def _has_a_pin_for_the_led(self) -> bool:
        if self.board.lower() not in bundled_names():
            return False
        pins = read_board(self.board).pins
        return self.anemometer != "rs485" or pins["led"] != pins["rs485_de"]

    def _supply(self) -> dict[str, Any]:
        found = battery_settings(self.supply_v) | {"plant.motor_v": self.supply_v}
        if "battery" not in self.extras:
            del found["supply.low_v"], found["supply.resume_v"]
        return found

    def _array(self) -> dict[str, Any]:
        return {
            "array.modules": self.panels,
            "module.power_w": self.panel_w,
            "optimal.array_w": self.panels * self.panel_w,
        }
