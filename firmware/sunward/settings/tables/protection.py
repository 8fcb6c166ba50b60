"""When the tracker stops tracking, and where it goes then."""

ROWS = (
    # Stow when a gust, which is the mean over 3 seconds, reaches this. Take the wind limits from
    # your structure's rating.
    ("wind.gust_m_s", "float", "m/s", 18.0, (3, 50)),
    # Stow when the mean over a minute reaches this.
    ("wind.mean_m_s", "float", "m/s", 12.0, (2, 40)),
    # After a stow, the wind counts as calm once it is below this share of both limits.
    ("wind.release_percent", "float", "%", 80.0, (30, 100)),
    # Stay stowed until the wind has been that calm for this long.
    ("wind.hold_s", "int", "s", 1800, (60, 86400)),
    # From this 3 s mean on, flatten in stages, so that the stow is near when a limit is reached.
    # With 0, the array tracks fully until then.
    ("wind.flatten_from_m_s", "float", "m/s", 0.0, (0, 50)),
    # Stow at this tilt, on the nearer side. Leave it at 0, which is flat, unless the maker of your
    # structure prescribes an angle.
    ("wind.stow_tilt_deg", "float", "deg", 0.0, (0, 90)),
    # Keep the array steep for hail even in high wind, if the hail stow was ordered at the console
    # or the buttons. One that came over a network always gives way to the wind.
    ("hail.outranks_wind", "bool", "", False, None),
    # The tilt to take in rain, which washes the panels.
    ("rain.tilt_deg", "float", "deg", 30.0, (0, 90)),
    # Keep that tilt for this long after the rain.
    ("rain.hold_s", "int", "s", 600, (0, 86400)),
    # Keep the steepest tilt for this long after snowfall.
    ("snow.hold_s", "int", "s", 3600, (0, 86400)),
    # Park while the sun is lower than this.
    ("night.elevation_deg", "float", "deg", 0.0, (-5, 30)),
    # The tilt at which the array spends the night.
    ("night.tilt_deg", "float", "deg", 0.0, (0, 90)),
    # The tilt to take for `stow cleaning`.
    ("cleaning.tilt_deg", "float", "deg", 45.0, (0, 90)),
    # Stow as for wind when the supply is below this. The default suits a 24 V battery.
    ("supply.low_v", "float", "V", 22.5, (5, 60)),
    # Track again once the supply is back above this.
    ("supply.resume_v", "float", "V", 24.5, (5, 60)),
    # Set this if a normally closed contact of the emergency stop is wired to the board. The tracker
    # halts when it opens.
    ("estop.fitted", "bool", "", False, None),
    # Find home again this often, on a calm night. With 0, it never does. The default is 7, or 1 for
    # a timed axis or a coarse encoder with one channel.
    ("homing.every_days", "int", "days", None, (0, 365)),
    # Give a faulted drive this many quick retries.
    ("faults.retries", "int", "", 3, (0, 10)),
    # Wait this long between those retries.
    ("faults.retry_wait_s", "int", "s", 1800, (60, 86400)),
    # After them, go on retrying this far apart. With 0, the drive waits for `clear`.
    ("faults.later_wait_s", "int", "s", 10800, (0, 86400)),
)
