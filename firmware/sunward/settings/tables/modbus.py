"""Modbus RTU on RS-485."""

ROWS = (
    # Serve SunSpec and Sunward's own registers on RS-485.
    ("modbus.enabled", "bool", "", False, None),
    # This tracker's address on the bus.
    ("modbus.unit", "int", "", 1, (1, 247)),
    # The bus's speed. A change takes effect at the next reset.
    ("modbus.baud", "int", "baud", 9600, (2400, 115200)),
    # Its parity, with eight data bits and one stop bit. This too needs a reset.
    ("modbus.parity", "choice", "", "none", ("none", "even", "odd")),
    # Obey orders from the bus. A wind alarm is obeyed even without this.
    ("modbus.control", "bool", "", False, None),
    # Stow when the master has not addressed this unit, or all units, for this long. 0 never does.
    ("modbus.silence_s", "int", "s", 0, (0, 3600)),
    # Be the bus's master: broadcast this tracker's stows to the others, and answer nothing.
    ("modbus.leader", "bool", "", False, None),
)
