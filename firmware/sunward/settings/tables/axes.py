"""One drive. Each row stands twice, under `axis1` and `axis2`."""

_ENCODERS = ("quadrature", "hall", "reed", "none", "potentiometer", "inclinometer")

ROWS = (
    # A linear actuator on a triangle, or a slew drive. Default: slew for a vertical axis.
    ("axis.linkage", "choice", "", None, ("linear", "slew")),
    # False leaves the linkage, the pulses and the speeds to the console's `calibrate`. The board
    # will not home or track until that has measured them.
    ("axis.measured", "bool", "", True, None),
    # The lower travel limit. A vertical axis takes bearings, clockwise from min to max, through
    # north if need be. Default: by mount type.
    ("axis.min_deg", "float", "deg", None, (-360, 360)),
    # The upper travel limit.
    ("axis.max_deg", "float", "deg", None, (-360, 360)),
    # A correction added to the angle that the linkage gives.
    ("axis.zero_deg", "float", "deg", 0.0, (-20, 20)),
    # Driving away from home lowers the angle.
    ("axis.inverted", "bool", "", False, None),
    # Linear: from the axis to the actuator's fixed pin.
    ("axis.base_mm", "float", "mm", 900.0, (10, 10000)),
    # Linear: from the axis to the pin on the rod.
    ("axis.arm_mm", "float", "mm", 250.0, (10, 10000)),
    # Linear: pin to pin at home, fully retracted.
    ("axis.retracted_mm", "float", "mm", 685.0, (10, 10000)),
    # Linear: travel from home to the far end.
    ("axis.stroke_mm", "float", "mm", 440.0, (10, 5000)),
    # Linear: pin to pin with the axis at reference_deg. Default: by mount type.
    ("axis.reference_mm", "float", "mm", None, (10, 10000)),
    # Linear: the angle at which you measured that.
    ("axis.reference_deg", "float", "deg", 0.0, (-360, 360)),
    # Linear: counts in a millimetre. A quadrature encoder gives four a cycle.
    ("axis.pulses_per_mm", "float", "1/mm", 380.0, (0.5, 2000)),
    # Linear: speed with a light load and a full battery.
    ("axis.speed_mm_s", "float", "mm/s", 5.0, (0.5, 50)),
    # Linear: run-on after power is cut at full speed.
    ("axis.coast_mm", "float", "mm", 0.3, (0, 10)),
    # Linear: play between the motor and the array.
    ("axis.backlash_mm", "float", "mm", 0.3, (0, 10)),
    # Slew: the angle at home. Default: 2 degrees outside the default limit.
    ("axis.home_deg", "float", "deg", None, (-400, 400)),
    # Slew: counts in a degree.
    ("axis.pulses_per_deg", "float", "1/deg", 400.0, (2, 10000)),
    # Slew: speed with a light load and a full battery.
    ("axis.speed_deg_s", "float", "deg/s", 1.5, (0.05, 5)),
    # Slew: run-on after power is cut at full speed.
    ("axis.coast_deg", "float", "deg", 0.09, (0, 1)),
    # Slew: play between the motor and the array.
    ("axis.backlash_deg", "float", "deg", 0.1, (0, 2)),
    # Pins a and b are: PWM outward and PWM homeward; PWM and direction; or two relays.
    ("axis.bridge", "choice", "", "dual-pwm", ("dual-pwm", "pwm-dir", "relay")),
    # PWM frequency.
    ("axis.pwm_hz", "int", "Hz", 20000, (500, 40000)),
    # The feedback: two Hall channels, one Hall channel, a reed contact, none (the axis is timed), a
    # potentiometer, or an inclinometer on the panel.
    ("axis.encoder", "choice", "", "quadrature", _ENCODERS),
    # Home is the actuator's internal end stop, or a switch that is wired to ground. Default: switch
    # for a slew drive that is counted or timed, and otherwise end-stop.
    ("axis.homing", "choice", "", None, ("end-stop", "switch")),
    # Time to reach full speed, and to slow from it. Relays cannot ramp.
    ("axis.ramp_s", "float", "s", 0.2, (0, 2)),
    # Time at rest before the motor runs again, as it must to reverse.
    ("axis.reverse_pause_s", "float", "s", 0.3, (0.1, 5)),
    # The motor's rated duty cycle. Stowing ignores it.
    ("axis.duty_percent", "float", "%", 25.0, (5, 100)),
    # Its longest rated run from cold.
    ("axis.max_run_s", "int", "s", 300, (10, 3600)),
    # A motor current sensor.
    ("axis.current_sensor", "choice", "", "none", ("adc", "none")),
    # Its output at no current.
    ("axis.current_zero_v", "float", "V", 0.4, (0, 3.3)),
    # Its scale.
    ("axis.current_scale_a_per_v", "float", "A/V", 5.0, (0.1, 100)),
    # Cut the motor above this current.
    ("axis.current_limit_a", "float", "A", 4.0, (0.1, 100)),
)
