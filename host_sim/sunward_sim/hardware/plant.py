"""All of the hardware, wired as a board file says. It outlives the board's resets."""

from collections.abc import Callable, Mapping
from math import floor
from typing import TYPE_CHECKING, Any

from sunward_sim.hardware import Timer
from sunward_sim.hardware.bridges import Bridge
from sunward_sim.hardware.chips import Ads1115, Bus, Chip, Ds3231
from sunward_sim.hardware.faceplate import Faceplate
from sunward_sim.hardware.files import MemoryFiles
from sunward_sim.hardware.frame import Frame
from sunward_sim.hardware.gps import GpsReceiver
from sunward_sim.hardware.inclinometer import MPU6050_ADDRESS, WITMOTION_UNIT, Inclinometer, Mpu6050
from sunward_sim.hardware.line import Line
from sunward_sim.hardware.motor import Motor
from sunward_sim.hardware.potentiometer import Potentiometer
from sunward_sim.hardware.sensor_bus import SensorBus, Unit
from sunward_sim.hardware.sensors import Sensors
from sunward_sim.hardware.supply import Supply
from sunward_sim.hardware.wind import Wind
from sunward_sim.hardware.wind_reports import Station, rs485_anemometer
from sunward_sim.site.bus import Rs485Bus
from sunward_sim.site.radio import SimulatedRadio

if TYPE_CHECKING:
    from sunward_hal.board import Files, Uart

RAIL_V = 3.3


class Plant:
    def __init__(
        self,
        values: Mapping[str, Any],
        wiring: Mapping[str, Any],
        timer: Timer,
        violate: Callable[[str], None],
    ) -> None:
        self.timer = timer
        self.roles: dict[int | str, str] = {pin: role for role, pin in wiring["pins"].items()}
        self.frame = Frame(values)
        self.supply = supply = Supply(values)
        self.motors = [Motor(axis, values, timer, supply, violate) for axis in self.frame.axes]
        self.wind = Wind(timer, values["plant.cups_start_m_s"])
        self.sensors = Sensors(values, timer, self.frame, self.motors, self.wind, supply)
        supply.sunshine = self.sensors.sunshine
        self.faceplate = Faceplate(timer)
        self.outputs: dict[str, Callable[[float], None]] = {"led": self.faceplate.light}
        for motor in self.motors:
            motor.weather = self.sensors.weather
            swapped = values[f"{motor.axis}.swapped"] in ("motor", "both")
            bridge = Bridge(values[f"{motor.axis}.bridge"], motor, violate, swapped)
            self.outputs |= {f"{motor.axis}_a": bridge.set_a, f"{motor.axis}_b": bridge.set_b}
        self.files: Files = MemoryFiles()
        self.console = Line()
        self.gps = GpsReceiver(timer, values["site.latitude"], values["site.longitude"])
        self.uarts: dict[str, Uart] = {"gps_tx": self.gps}
        self.rs485 = Rs485Bus(values, timer, self.wind)
        self.sensor_bus = SensorBus(timer)  # the port leads here instead, once it has a unit
        self.wind_reporter: Station | Unit | None = None
        if values["wind.sensor"] == "modbus":
            anemometer = rs485_anemometer(values, timer, self.wind)
            self.wind_reporter = self.sensor_bus.add(values["wind.unit"], anemometer)
        elif values["wind.sensor"] == "mqtt":
            self.wind_reporter = Station(values, timer, self.wind)
        self.radio = SimulatedRadio(timer)
        self.clock = Ds3231(timer)
        kinds = {motor: values[f"{motor.axis}.encoder"] for motor in self.motors}
        self.pots = {
            m.axis: Potentiometer(m, values) for m in self.motors if kinds[m] == "potentiometer"
        }
        self.sensors.volts |= {f"{axis}_pot": pot.volts for axis, pot in self.pots.items()}
        self.bus = Bus(self._chips(wiring["parts"]))
        self.inclinometer = (
            self._fit_inclinometer(values) if "inclinometer" in kinds.values() else None
        )

    def analogue(self, role: str, step_v: float = 1e-6) -> Callable[[], float]:
        """The voltage on a sensor's wire, with its noise, between the rails, in these steps."""
        signal, forced, noise = self.sensors.volts[role], self.sensors.forced, self.sensors.noise

        def volts() -> float:
            level: float = (forced[role] if role in forced else signal()) + noise()
            if level > 0.0 and level < RAIL_V:
                return step_v * floor(level / step_v + 0.5)
            return RAIL_V if level > 0.0 else 0.0

        return volts

    def _fit_inclinometer(self, values: Mapping[str, Any]) -> Inclinometer:
        sensor = Inclinometer(values, self.frame, self.motors, self.wind)
        address = values["inclinometer.address"]
        if values["inclinometer.sensor"] == "witmotion":
            unit = Unit(sensor.witmotion_registers, connected=sensor.connected)
            self.sensor_bus.add(address or WITMOTION_UNIT, unit)
        else:
            self.bus.chips[address or MPU6050_ADDRESS] = Mpu6050(sensor)
        return sensor

    def _chips(self, parts: Mapping[str, Any]) -> dict[int, Chip]:
        chips: dict[int, Chip] = {parts["ds3231"]: self.clock} if "ds3231" in parts else {}
        for index, address in enumerate(parts.get("ads1115", ())):
            roles = {
                channel: self.roles.get(f"ads1115:{4 * index + channel}") for channel in range(4)
            }
            chips[address] = Ads1115({c: self.analogue(role) for c, role in roles.items() if role})
        return chips
