"""One drive. Each row stands twice, under `axis1` and `axis2`."""

_ENCODERS = ("quadrature", "hall", "reed", "none", "potentiometer", "inclinometer")

ROWS = (
    # Whether a linear actuator or a slew drive moves the axis. By default, only an axis that turns
    # about the vertical has a slew drive.
    ("axis.linkage", "choice", "", None, ("linear", "slew")),
    # False leaves the linkage, the pulses and the speeds to the console's `calibrate`. The board
    # will not home or track until that has measured them.
    ("axis.measured", "bool", "", True, None),
    # The lower travel limit, whose default depends on the mount. A vertical axis takes bearings,
    # clockwise from min to max, through north if need be.
    ("axis.min_deg", "float", "deg", None, (-360, 360)),
    # The upper travel limit.
    ("axis.max_deg", "float", "deg", None, (-360, 360)),
    # A correction added to the angle that the linkage gives.
    ("axis.zero_deg", "float", "deg", 0.0, (-20, 20)),
    # Set this if driving away from home lowers the angle.
    ("axis.inverted", "bool", "", False, None),
    # Linear: the distance from the axis to the actuator's fixed pin.
    ("axis.base_mm", "float", "mm", 900.0, (10, 10000)),
    # Linear: the distance from the axis to the pin on the rod.
    ("axis.arm_mm", "float", "mm", 250.0, (10, 10000)),
    # Linear: the distance between the two pins with the rod fully in, which is home.
    ("axis.retracted_mm", "float", "mm", 685.0, (10, 10000)),
    # Linear: how far the rod travels from home to its far end.
    ("axis.stroke_mm", "float", "mm", 440.0, (10, 5000)),
    # Linear: the distance between the two pins with the axis at reference_deg. The default depends
    # on the mount.
    ("axis.reference_mm", "float", "mm", None, (10, 10000)),
    # Linear: the angle at which you measured that.
    ("axis.reference_deg", "float", "deg", 0.0, (-360, 360)),
    # Linear: the counts in a millimetre of travel. With two Hall sensors, enter four times the
    # pulses that one of them gives.
    ("axis.pulses_per_mm", "float", "1/mm", 380.0, (0.5, 2000)),
    # Linear: the rod's speed with a light load and a full battery.
    ("axis.speed_mm_s", "float", "mm/s", 5.0, (0.5, 50)),
    # Linear: how far the rod runs on after power is cut at full speed.
    ("axis.coast_mm", "float", "mm", 0.3, (0, 10)),
    # Linear: the play between the motor and the array.
    ("axis.backlash_mm", "float", "mm", 0.3, (0, 10)),
    # Slew: the angle at home. By default it is 2 degrees outside the default limit.
    ("axis.home_deg", "float", "deg", None, (-400, 400)),
    # Slew: the counts in a degree of travel.
    ("axis.pulses_per_deg", "float", "1/deg", 400.0, (2, 10000)),
    # Slew: the drive's speed with a light load and a full battery.
    ("axis.speed_deg_s", "float", "deg/s", 1.5, (0.05, 5)),
    # Slew: how far it runs on after power is cut at full speed.
    ("axis.coast_deg", "float", "deg", 0.09, (0, 1)),
    # Slew: the play between the motor and the array.
    ("axis.backlash_deg", "float", "deg", 0.1, (0, 2)),
    # What switches the motor: an H-bridge with a PWM input for each direction, one with inputs for
    # PWM and direction, or two relays.
    ("axis.bridge", "choice", "", "dual-pwm", ("dual-pwm", "pwm-dir", "relay")),
    # The frequency at which an H-bridge is switched.
    ("axis.pwm_hz", "int", "Hz", 20000, (500, 40000)),
    # The feedback: two Hall channels, one Hall channel, a reed contact, none (the axis is timed), a
    # potentiometer, or an inclinometer on the panel.
    ("axis.encoder", "choice", "", "quadrature", _ENCODERS),
    # Home is the actuator's internal end stop, or a switch that is wired to ground. Default: switch
    # for a slew drive that is counted or timed, and otherwise end-stop.
    ("axis.homing", "choice", "", None, ("end-stop", "switch")),
    # The time that the motor takes to reach full speed, and to slow from it. Relays cannot ramp.
    ("axis.ramp_s", "float", "s", 0.2, (0, 2)),
    # How long the motor rests before it runs again, as it must to reverse.
    ("axis.reverse_pause_s", "float", "s", 0.3, (0.1, 5)),
    # The share of the time that the motor is rated to run. A stow ignores this.
    ("axis.duty_percent", "float", "%", 25.0, (5, 100)),
    # The longest that the motor is rated to run from cold.
    ("axis.max_run_s", "int", "s", 300, (10, 3600)),
    # Set this to adc if a sensor measures the motor's current.
    ("axis.current_sensor", "choice", "", "none", ("adc", "none")),
    # Its output at no current.
    ("axis.current_zero_v", "float", "V", 0.4, (0, 3.3)),
    # The current that raises its output by one volt.
    ("axis.current_scale_a_per_v", "float", "A/V", 5.0, (0.1, 100)),
    # Cut the motor above this current.
    ("axis.current_limit_a", "float", "A", 4.0, (0.1, 100)),
)
