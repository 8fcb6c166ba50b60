"""The photo-sensor head: four cells around a post, on the panel."""

ROWS = (
    # The sensor head. By default it counts as fitted only for the `sensor` and `hybrid` strategies.
    ("photo.sensor", "choice", "", None, ("adc", "none")),
    # A cell's output in the dark.
    ("photo.zero_v", "float", "V", 0.4, (0, 3.3)),
    # The light that raises a cell's output by one volt. Match the four cells to each other; the
    # scale itself may be 20% out.
    ("photo.scale_w_m2_per_v", "float", "W/m2/V", 1000.0, (100, 100000)),
    # How far off the sun is when the post's shadow just covers a cell.
    ("photo.range_deg", "float", "deg", 10.0, (3, 20)),
    # The sun is out when the brightest cell reads more than this; less, for a low sun.
    ("photo.sun_w_m2", "float", "W/m2", 450.0, (100, 1200)),
    # Align the frame each night from the head's sightings, as typing `align` would.
    ("photo.align", "bool", "", False, None),
)
