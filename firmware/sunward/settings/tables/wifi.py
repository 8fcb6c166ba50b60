"""Wi-Fi, and the time that it brings."""

ROWS = (
    # Join a Wi-Fi network. It needs a board with a radio, such as a Pico W or an ESP32.
    ("wifi.enabled", "bool", "", False, None),
    # The network's name.
    ("wifi.ssid", "text", "", "", 32),
    # Its password; empty for an open network.
    ("wifi.password", "secret", "", "", 64),
    # With Wi-Fi on, take the time from this server. Empty takes none.
    ("ntp.server", "text", "", "pool.ntp.org", 100),
    # Its port.
    ("ntp.port", "int", "", 123, (1, 65535)),
)
