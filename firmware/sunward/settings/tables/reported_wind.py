"""Wind from an RS-485 anemometer or from a weather station."""

ROWS = (
    # An RS-485 anemometer's address. A change takes effect at the next reset.
    ("wind.unit", "int", "", 1, (1, 247)),
    # The holding register that has its speed, counted from 0. This too needs a reset.
    ("wind.register", "int", "", 0, (0, 65535)),
    # The wind speed when that register reads 1.
    ("wind.scale_m_s_per_count", "float", "m/s/count", 0.1, (0.001, 1)),
    # With wind over MQTT, stow when no reading has come for this long.
    ("wind.silence_s", "int", "s", 120, (15, 900)),
)
