"""The size and the ratings of the structure, for its wind load. They stay on the host."""

ROWS = (
    # The area that the wind meets. Default: the modules' rated power over their efficiency.
    ("structure.area_m2", "float", "m2", None, (0.1, 100000)),
    # The array's width across axis 1. Default: the side of a square array.
    ("structure.width_m", "float", "m", None, (0.1, 100)),
    # The highest wind that its maker allows while it tracks. For each rating, 0 means unknown.
    ("structure.unstowed_wind_m_s", "float", "m/s", 0.0, (0, 100)),
    # The force on the array that the structure is rated for.
    ("structure.force_n", "float", "N", 0.0, (0, 10000000)),
    # The torque that axis 1 is rated to hold.
    ("structure.axis1_torque_n_m", "float", "N m", 0.0, (0, 10000000)),
    # The same for axis 2.
    ("structure.axis2_torque_n_m", "float", "N m", 0.0, (0, 10000000)),
    # The force that the linear actuator of axis 1 is rated to hold: its static load.
    ("structure.axis1_actuator_n", "float", "N", 0.0, (0, 10000000)),
    # The same for axis 2.
    ("structure.axis2_actuator_n", "float", "N", 0.0, (0, 10000000)),
    # How far the wind may rise in the first minute of a stow. `sunward check` allows for this.
    ("structure.wind_rise_m_s", "float", "m/s", 5.0, (0, 50)),
)
