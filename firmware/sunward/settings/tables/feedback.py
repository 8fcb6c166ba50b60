"""The rarer parts of a drive. Each `axis` row stands twice, under `axis1` and `axis2`.

A board holds only the rows that its settings give, so firmware reads these with `get`.
"""

ROWS = (
    # The time of a whole stroke outward, if you know that and not the speed. A slew drive's stroke
    # is from limit to limit. Default: from the speed.
    ("axis.stroke_s", "float", "s", None, (5, 7200)),
    # With no feedback: the time of a whole stroke homeward. `calibrate` measures both.
    ("axis.return_s", "float", "s", None, (5, 7200)),
    # With no feedback: the supply at which the strokes were timed. Default: a resting battery.
    ("axis.timed_at_v", "float", "V", None, (5, 60)),
    # A potentiometer's voltage at home. `calibrate` measures it.
    ("axis.pot_home_v", "float", "V", None, (0.1, 3.2)),
    # Its voltage at the far end of the stroke. For a slew drive, that is 1 degree past the limit.
    ("axis.pot_far_v", "float", "V", None, (0.1, 3.2)),
    # The contact of the home switch, with homing = switch. It is wired to ground.
    ("axis.home_switch", "choice", "", "normally-open", ("normally-open", "normally-closed")),
    # A switch just beyond the far limit, wired to ground. Default: none, or normally-open for a
    # slew drive with no feedback.
    ("axis.far_switch", "choice", "", None, ("none", "normally-open", "normally-closed")),
    # Wires that are the wrong way round: the motor's two, a quadrature encoder's two channels, or
    # both. `calibrate` finds them.
    ("axis.swapped", "choice", "", "none", ("none", "motor", "encoder", "both")),
    # The sensor on the panel, for axes with encoder = inclinometer: on I2C, or on RS-485.
    ("inclinometer.sensor", "choice", "", "mpu6050", ("mpu6050", "witmotion")),
    # Its address. Default: 105 (0x69, with AD0 high) on I2C, and 80 (0x50) on RS-485.
    ("inclinometer.address", "int", "", None, (1, 247)),
    # How it is mounted, as two directions in its own x, y and z: where the panel faces, and where a
    # positive turn of a rolling axis takes that. `calibrate` finds them.
    ("inclinometer.orientation", "list", "", None, (-1, 1, 6, 6)),
)
