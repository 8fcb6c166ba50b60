"""Settings of the PV array and the sky. They stay on the host."""

ROWS = (
    # The share of light that the ground reflects.
    ("site.albedo", "float", "", 0.2, (0, 1)),
    # Modules on the tracker.
    ("array.modules", "int", "", 8, (1, 10000)),
)
