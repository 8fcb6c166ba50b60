"""The settings of each kind of feedback, as `calibrate` would leave them."""

AXIS = {
    "none": {"encoder": "none", "stroke_s": 88, "return_s": 82},
    "potentiometer": {"encoder": "potentiometer", "pot_home_v": 0.3, "pot_far_v": 3.0},
    "inclinometer": {"encoder": "inclinometer"},
    "slow reed": {"encoder": "reed", "pulses_per_mm": 1},
    "quadrature": {},
}
SIDEWAYS = [0, 0.6, 0.8, 1, 0, 0]


def fitted(kind, mount="horizontal", **own):
    """`own` has more settings for each axis, without the section's name."""
    settings = {f"axis{n}.{key}": v for n in (1, 2) for key, v in (AXIS[kind] | own).items()}
    if kind == "inclinometer":
        settings["inclinometer.orientation"] = SIDEWAYS
    return settings | {"mount.type": mount}
