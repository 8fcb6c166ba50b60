"""Where the tracker stands and how it is built."""

_MOUNTS = ("tip-tilt", "az-el", "horizontal", "polar", "vertical", "inclination", "fixed")

ROWS = (
    # Degrees north of the equator; south is negative. A board needs the site unless it has a GPS.
    ("site.latitude", "float", "deg", None, (-90, 90)),
    # Degrees east of Greenwich; west is negative.
    ("site.longitude", "float", "deg", None, (-180, 180)),
    # How the array turns.
    ("mount.type", "choice", "", "tip-tilt", _MOUNTS),
    # The bearing that the frame faces, which is also where the low end of a tip-tilt, horizontal or
    # polar axis points. By default it faces the equator.
    ("mount.azimuth_deg", "float", "deg", None, (0, 360)),
    # The slope of axis 1, which by default is level, or at the latitude on a polar mount. On a
    # vertical or fixed mount it is the panel's tilt, and defaults to the latitude, kept within 10
    # to 60.
    ("mount.tilt_deg", "float", "deg", None, (-90, 90)),
    # How far the frame as built is turned clockwise from that bearing, seen from above.
    ("mount.turn_deg", "float", "deg", 0.0, (-180, 180)),
    # How far its post leans to the north.
    ("mount.lean_north_deg", "float", "deg", 0.0, (-30, 30)),
    # How far its post leans to the east.
    ("mount.lean_east_deg", "float", "deg", 0.0, (-30, 30)),
    # The battery-backed clock. With none, the time is lost at every reset.
    ("clock.chip", "choice", "", "ds3231", ("ds3231", "none")),
    # Take the time from an NMEA GPS receiver, and the site too where none is set.
    ("clock.gps", "bool", "", False, None),
    # The speed of the GPS receiver's serial line.
    ("clock.gps_baud", "int", "baud", 9600, (4800, 115200)),
)
