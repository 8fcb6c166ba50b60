"""The simulated board: the HAL's interface, on the plant's pins. One lasts from reset to reset."""

import traceback
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import sunward
from sunward_sim.hardware.plant import RAIL_V, Plant

if TYPE_CHECKING:
    from sunward_hal.board import Adc, Counter, I2c, Input, Output, Pwm, Radio, Rs485, Uart

_TICKS = 2**30 - 1
_ADC_STEPS = 4095
_FIRMWARE = Path(sunward.__file__).parents[1]


def _pin(**methods: Callable[..., Any]) -> Any:
    return SimpleNamespace(**methods)


class SimulatedBoard:
    def __init__(self, plant: Plant, first_tick: int = 0) -> None:
        self.console = plant.console
        self.files = plant.files
        self.was_reset = False
        self._plant = plant
        self._timer = plant.timer
        self._tick_offset = first_tick - plant.timer.ms
        self._claimed: set[int | str] = set()
        self._outputs: list[Callable[[float], None]] = []

    def ticks_ms(self) -> int:
        return (self._timer.ms + self._tick_offset) & _TICKS

    def pwm(self, pin: int, hz: int) -> "Pwm":
        set_level = self._output(pin)

        def duty_u16(duty: int) -> None:
            if not 0 <= duty <= 65535:
                raise ValueError(f"duty {duty} is out of range")
            set_level(duty / 65535)

        pwm: Pwm = _pin(duty_u16=duty_u16)
        return pwm

    def output(self, pin: int | str) -> "Output":
        output: Output = _pin(value=self._output(pin))
        return output

    def input(self, pin: int) -> "Input":
        levels = self._plant.sensors.levels | self._plant.faceplate.levels
        line: Input = _pin(value=levels[self._claim(pin)])
        return line

    def counter(self, pin: int, filter_us: int) -> "Counter":
        counter: Counter = _pin(value=self._plant.sensors.counts[self._claim(pin)])
        return counter

    def encoder(self, pin_a: int, pin_b: int, filter_us: int) -> "Counter":
        self._claim(pin_b)
        return self.counter(pin_a, filter_us)

    def adc(self, pin: int) -> "Adc":
        adc: Adc = _pin(volts=self._plant.analogue(self._claim(pin), RAIL_V / _ADC_STEPS))
        return adc

    def i2c(self, sda: int, scl: int) -> "I2c":
        self._claim(sda)
        self._claim(scl)
        return self._plant.bus

    def uart(self, tx: int, rx: int, baud: int, parity: int | None = None) -> "Uart":
        self._claim(rx)
        return self._plant.uarts[self._claim(tx)]

    def rs485(self, tx: int, rx: int, de: int, baud: int, parity: int | None) -> "Rs485":
        for pin in (tx, rx, de):
            self._claim(pin)
        sensors = self._plant.sensor_bus
        return sensors.open(baud) if sensors.units else self._plant.rs485

    def radio(self) -> "Radio":
        return self._plant.radio

    def outputs_off(self) -> None:
        for set_level in self._outputs:
            set_level(0.0)

    def reset(self) -> None:
        self.outputs_off()
        self.was_reset = True

    def mem_free(self) -> int | None:
        return None

    def where(self, error: BaseException) -> list[str]:
        places = []
        for frame, line in traceback.walk_tb(error.__traceback__):
            path = Path(frame.f_code.co_filename)
            shown = path.relative_to(_FIRMWARE) if path.is_relative_to(_FIRMWARE) else path.name
            places.append(f"{Path(shown).as_posix()}:{line} in {frame.f_code.co_qualname}")
        return places[::-1]

    def _output(self, pin: int | str) -> Callable[[float], None]:
        self._outputs.append(self._plant.outputs[self._claim(pin)])
        return self._outputs[-1]

    def _claim(self, pin: int | str) -> str:
        if pin in self._claimed:
            raise ValueError(f"pin {pin} is claimed twice")
        self._claimed.add(pin)
        return self._plant.roles[pin]
