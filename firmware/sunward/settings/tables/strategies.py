"""How the tracker chooses where to face."""

_NAMES = ("optimal", "program", "threshold", "sensor", "hybrid", "stepped", "seasonal", "custom")

ROWS = (
    # The tracking method. `custom` runs your own strategy.file.
    ("strategy.name", "choice", "", "optimal", _NAMES),
    # Move once the array is this far from where it should face.
    ("strategy.dead_band_deg", "float", "deg", 2.0, (0.1, 20)),
    # The array's rated power, against which `optimal` weighs a move.
    ("optimal.array_w", "int", "W", 1680, (5, 100000)),
    # What one motor draws while it runs.
    ("optimal.motor_w", "int", "W", 36, (0, 2000)),
    # The wear of one motor start, as the energy worth giving up to avoid it. More makes fewer,
    # longer steps.
    ("optimal.start_wh", "float", "Wh", 0.25, (0.001, 100)),
    # Rest when horizontal irradiance is below this share of that above the atmosphere.
    ("threshold.clearness", "float", "", 0.2, (0.02, 0.7)),
    # Track again when it is this much higher.
    ("threshold.hysteresis", "float", "", 0.05, (0, 0.3)),
    # Either change must last this long.
    ("threshold.delay_s", "int", "s", 300, (0, 7200)),
    # The tilt to take while resting.
    ("threshold.tilt_deg", "float", "deg", 0.0, (0, 90)),
    # Positions a day in each month, from January. Default: three in winter to nine in summer.
    ("stepped.moves", "list", "", None, (1, 96, 12, 12)),
    # Tilt in each month, from January, toward mount.azimuth_deg. Default: the best under a clear
    # sky.
    ("seasonal.tilt_deg", "list", "deg", None, (-90, 90, 12, 12)),
)
