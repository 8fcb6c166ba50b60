"""MQTT, and Home Assistant's discovery."""

ROWS = (
    # Report to an MQTT broker. It needs wifi.enabled.
    ("mqtt.enabled", "bool", "", False, None),
    # The broker's name or IPv4 address.
    ("mqtt.host", "text", "", "", 100),
    # Its port. 0 means 1883, or 8883 with TLS.
    ("mqtt.port", "int", "", 0, (0, 65535)),
    # The login; empty for none.
    ("mqtt.username", "text", "", "", 64),
    # Its password.
    ("mqtt.password", "secret", "", "", 128),
    # Use TLS, trusting the one certificate in this PEM or DER file. `sunward flash` copies it.
    ("mqtt.ca_file", "text", "", "", 255),
    # Topics start with sunward/NAME/. Letters, digits, - and _; empty takes the chip's serial.
    ("mqtt.name", "text", "", "", 32),
    # Obey orders from the broker.
    ("mqtt.control", "bool", "", False, None),
    # Report this often, and at every change of state.
    ("mqtt.period_s", "int", "s", 30, (1, 3600)),
    # Home Assistant's discovery prefix. Empty announces nothing.
    ("mqtt.discovery_prefix", "text", "", "homeassistant", 64),
)
