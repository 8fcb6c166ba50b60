"""What stands between the array and the sun."""

ROWS = (
    # The skyline's elevation at evenly spaced bearings, clockwise from north. Leave it empty for
    # open ground.
    ("site.horizon_deg", "list", "deg", (), (0, 80, 0, 120)),
    # For a horizontal or polar mount among equal rows: the panel's width across its axis, over
    # the level distance between axes. 0 is a tracker on its own.
    ("rows.ground_cover", "float", "", 0.0, (0, 0.95)),
    # How steeply the ground falls across the rows, toward the side that positive angles face.
    ("rows.slope_deg", "float", "deg", 0.0, (-30, 30)),
    # Turn back from a low sun, so that no row shades the next.
    ("rows.backtrack", "bool", "", True, None),
)
