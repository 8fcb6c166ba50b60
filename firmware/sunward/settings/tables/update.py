"""Updates over Wi-Fi."""

ROWS = (
    # Take firmware and settings from `sunward update`. It needs wifi.enabled.
    ("update.enabled", "bool", "", False, None),
    # The port that it listens on.
    ("update.port", "int", "", 8642, (1, 65535)),
)
