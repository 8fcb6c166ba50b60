"""Modbus over Wi-Fi."""

ROWS = (
    # Serve the Modbus registers over Wi-Fi. It needs wifi.enabled, but not modbus.enabled.
    ("modbus_tcp.enabled", "bool", "", False, None),
    # The port that it listens on.
    ("modbus_tcp.port", "int", "", 502, (1, 65535)),
    # Obey writes, the wind alarm included. Modbus has no login, so this trusts the whole network.
    ("modbus_tcp.control", "bool", "", False, None),
)
