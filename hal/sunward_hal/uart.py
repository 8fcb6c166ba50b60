"""A UART whose calls never wait."""

from machine import UART, Pin


class Uart:
    def __init__(self, unit: int, tx: int, rx: int, baud: int, parity: "int | None") -> None:
        # The receive buffer holds the second between idle steps at 9600 baud.
        self.port = self._uart = UART(
            unit, baud, parity=parity, tx=Pin(tx), rx=Pin(rx), timeout=0, rxbuf=1024, txbuf=512
        )

    def read(self) -> bytes:
        waiting = min(self._uart.any(), 256)  # asking for more would wait on an RP2040
        return (self._uart.read(waiting) if waiting else None) or b""

    def write(self, data: bytes) -> int:
        # Neither port tells how much room is left, and an ESP32 blocks when there is none.
        return (self._uart.write(data[:256]) or 0) if self._uart.txdone() else 0

    def sent(self) -> bool:
        return self._uart.txdone()
