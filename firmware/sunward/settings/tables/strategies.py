"""How the tracker chooses where to face."""

ROWS = (
    # The tracking method.
    ("strategy.name", "choice", "", "program", ("program", "threshold")),
    # Move once the array is this far from where it should face.
    ("strategy.dead_band_deg", "float", "deg", 2.0, (0.1, 20)),
    # Rest when horizontal irradiance is below this share of that above the atmosphere.
    ("threshold.clearness", "float", "", 0.2, (0.02, 0.7)),
    # Track again when it is this much higher.
    ("threshold.hysteresis", "float", "", 0.05, (0, 0.3)),
    # Either change must last this long.
    ("threshold.delay_s", "int", "s", 300, (0, 7200)),
    # Tilt while resting.
    ("threshold.tilt_deg", "float", "deg", 0.0, (0, 90)),
)
