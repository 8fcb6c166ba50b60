"""The LED."""

ROWS = (
    # Show the state by the flashes of an LED: the board's own, where it has one.
    ("led.enabled", "bool", "", False, None),
)
