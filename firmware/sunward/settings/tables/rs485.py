"""Sensors that the tracker polls on its RS-485 port."""

ROWS = (
    # The speed of the sensors on the RS-485 port, which all must share. It takes effect at the
    # next reset. Default: 4800 with an anemometer there, and otherwise 9600.
    ("rs485.baud", "int", "baud", None, (2400, 115200)),
)
