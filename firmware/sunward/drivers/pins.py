"""Claim a board's pins by their role."""

from sunward.compat import const, load, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.drivers.modbus_master import ModbusMaster
    from sunward.values import Values
    from sunward_hal.board import Adc, Board, I2c, Input

_ADS1115_CHANNELS = const(4)


class Pins:
    @seldom("start")
    def __init__(self, board: "Board", wiring: "dict[str, Any]") -> None:
        self.board = board
        self.numbers: dict[str, Any] = wiring["pins"]
        self.parts: dict[str, Any] = wiring["parts"]
        self.master: ModbusMaster | None = None  # once a sensor has asked for it
        self._i2c: I2c | None = None

    @seldom("start")
    def i2c(self) -> "I2c":
        if self._i2c is None:
            self._i2c = self.board.i2c(self.numbers["sda"], self.numbers["scl"])
        return self._i2c

    @seldom("start")
    def modbus_master(self, values: "Values") -> "ModbusMaster":
        """The one that every sensor on the RS-485 port shares."""
        if self.master is None:
            driver = load("sunward.drivers.modbus_master").ModbusMaster
            self.master = driver(self.board, self.numbers, values)
        return self.master

    def input(self, role: str) -> "Input":
        return self.board.input(self.numbers[role])

    @seldom("start")
    def adc(self, role: str) -> "Adc":
        pin = self.numbers[role]
        if isinstance(pin, int):
            return self.board.adc(pin)
        chip, channel = divmod(int(pin.split(":")[1]), _ADS1115_CHANNELS)
        driver = load("sunward.drivers.ads1115").Ads1115Input
        adc: Adc = driver(self.i2c(), self.parts["ads1115"][chip], channel)
        return adc
