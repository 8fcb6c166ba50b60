"""The interface between the firmware and a board, real or simulated.

Only type checkers read this file: it is not copied to a board.
"""

from collections.abc import Iterable
from typing import Protocol


class Pwm(Protocol):
    def duty_u16(self, duty: int, /) -> None:
        """0 holds the pin low, 65535 high."""


class Output(Protocol):
    def value(self, level: int, /) -> None: ...


class Input(Protocol):
    def value(self) -> int: ...


class Counter(Protocol):
    def value(self) -> int:
        """The running count. Only differences modulo 2**30 have meaning."""


class Adc(Protocol):
    def volts(self) -> float | None:
        """The calibrated voltage at the pin; None if a converter on a bus does not answer."""


class I2c(Protocol):
    """Both calls raise OSError when the part does not answer, or a wire is held low.

    A stuck bus fails within a few milliseconds.
    """

    def readfrom_mem(self, address: int, register: int, count: int, /) -> bytes: ...

    def writeto_mem(self, address: int, register: int, data: bytes, /) -> None: ...


class Stream(Protocol):
    """A serial line. No call waits."""

    def read(self) -> bytes:
        """What has arrived, at most 256 bytes; empty if nothing has."""

    def write(self, data: bytes, /) -> int:
        """Queue as much as fits and return how many bytes that was."""


class Uart(Stream, Protocol):
    def sent(self) -> bool:
        """Whether the last queued bit has left the pin."""


class Rs485(Uart, Protocol):
    """It drives the bus only while it sends, and what it receives ends the board's sleep."""

    @property
    def serial(self) -> str:
        """The chip's serial number."""


class Socket(Stream, Protocol):
    """A failure or a closed connection raises OSError. A datagram is read whole, to 512 bytes."""

    def close(self) -> None: ...


class Connection(Socket, Protocol):
    def connected(self) -> bool:
        """Read and write only once this is true. With TLS, writes are slow until one succeeds."""


class Listener(Protocol):
    def accept(self) -> Socket | None:
        """A client that has connected; None if there is none. It never waits."""

    def close(self) -> None: ...


class AccessPoint(Protocol):
    """The board's own Wi-Fi network, and the button on the board that asks for it."""

    def button_is_down(self) -> bool: ...

    def open(self, ssid: str, password: str) -> str:
        """Returns the board's address on it. This call is slow, and may drop the station's link."""

    def close(self) -> None: ...

    def scan(self) -> list[str]:
        """The networks in reach, the strongest first. It takes seconds."""


class Launcher(Protocol):
    """What started this firmware, and can start another. A failing flash raises OSError."""

    def update_phase(self) -> str:
        """settled, armed, trial, probation, failed or relapsed."""

    def trials_armed(self) -> int:
        """How many there have been since `sunward flash`."""

    def free_bytes(self) -> int: ...

    def spare_bytes(self) -> int:
        """The size of the file that `clear_spare` deletes."""

    def clear_spare(self) -> str:
        """Returns the name of the file for new firmware. In a trial it raises ValueError."""

    def arm_trial(self) -> None:
        """The next reset starts that file, and the one after it goes back to this firmware."""

    def end_trial(self) -> None:
        """Accept this firmware. Without this call, a reset comes after five minutes."""

    def end_probation(self) -> None:
        """From now on, crashes no longer lead back to the firmware before."""


class Radio(Protocol):
    """A Wi-Fi station. Addresses are IPv4, in digits."""

    @property
    def serial(self) -> str:
        """The chip's serial number."""

    def ticks_ms(self) -> int:
        """For timing the network. On a real board they are the board's."""

    def join(self, ssid: str, password: str) -> None:
        """Start joining. This call is slow, above all the first."""

    def problem(self) -> str:
        """Why there is no link; empty if there is one."""

    def name_server(self) -> tuple[str, int]: ...

    def address(self) -> str:
        """The board's own, while it has a link."""

    def listen(self, port: int) -> Listener: ...

    def access_point(self, pins_in_use: Iterable[object]) -> AccessPoint:
        """If the button's pin has another use, the button is never down."""

    def udp(self, address: str, port: int) -> Socket: ...

    def launcher(self) -> Launcher:
        """For updates. It is offered here so that a board without Wi-Fi pays nothing for it."""

    def tcp(self, address: str, port: int, tls: tuple[str, bytes, int] | None) -> Connection:
        """For TLS, give the host's name, its authority's certificate as DER, and the UTC time."""


class Files(Protocol):
    """The firmware's stored data, by plain name. A failure raises OSError."""

    def read(self, name: str, offset: int = 0, size: int = -1) -> bytes | None:
        """None if there is no such file."""

    def write(self, name: str, data: bytes) -> None:
        """Replace the file. A power cut leaves the old contents or the new."""

    def append(self, name: str, data: bytes) -> None: ...

    def size(self, name: str) -> int:
        """0 if there is no such file."""

    def rename(self, old: str, new: str) -> None:
        """Replaces `new` if it exists."""

    def remove(self, name: str) -> None:
        """Does nothing if there is no such file."""


class Board(Protocol):
    """A pin or bus is claimed once after each reset."""

    @property
    def console(self) -> Stream: ...

    @property
    def files(self) -> Files: ...

    def ticks_ms(self) -> int:
        """Milliseconds, wrapping at 2**30."""

    def pwm(self, pin: int, hz: int) -> Pwm:
        """Starts low."""

    def output(self, pin: int | str) -> Output:
        """Starts low. On a Pico W, "LED" is the radio chip's LED, which is slow to claim."""

    def input(self, pin: int) -> Input:
        """Pulled up where the pin can be, so a contact to ground reads 0."""

    def counter(self, pin: int, filter_us: int) -> Counter:
        """Counts rising edges, ignoring levels that last less than `filter_us`."""

    def encoder(self, pin_a: int, pin_b: int, filter_us: int) -> Counter:
        """Counts all four edges of a quadrature cycle, upwards when A leads B."""

    def adc(self, pin: int) -> Adc: ...

    def i2c(self, sda: int, scl: int) -> I2c: ...

    def uart(self, tx: int, rx: int, baud: int, parity: int | None = None) -> Uart:
        """Eight data bits and one stop bit; parity is None, 0 (even) or 1 (odd)."""

    def rs485(self, tx: int, rx: int, de: int, baud: int, parity: int | None) -> Rs485:
        """A UART, and the pin that enables its transceiver's driver."""

    def radio(self) -> Radio: ...

    def outputs_off(self) -> None:
        """Drive every claimed PWM and output pin low. They stay usable."""

    def reset(self) -> None:
        """Restart the chip."""

    def mem_free(self) -> int | None:
        """Free heap in bytes after a collection; None in the simulator."""

    def where(self, error: BaseException) -> list[str]:
        """Where the source raised this, innermost first, as "PATH:LINE in FUNCTION".

        It can take a second or more, so call it only with the motors off.
        """
