"""Tracking methods, a module each. Only the one selected is imported."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.geometry import Direction
    from sunward.geometry.mount import Mount
    from sunward.sensors.head import Head
    from sunward.settings.tables import Values


class View:
    """What a strategy may know. A reading is None where its sensor is absent or has failed."""

    now: int  # seconds since the reset
    utc: int
    sun: "Direction"
    ghi: "float | None"  # W/m2
    poa: "float | None"
    head: "Head | None"  # its `sun` is where it sees the sun, or None under cloud
    angles: "list[float]"  # of the axes
    facing: "Direction"


class Strategy:
    """Faces the sun. A method's module has a subclass named `Strategy`."""

    def __init__(self, values: "Values", mount: "Mount") -> None:
        self.mount = mount
        self.dead_band_deg: float = values["strategy.dead_band_deg"]
        self.resting = False  # shown as the state `low_radiation`

    def aim(self, view: View) -> "Direction | None":
        """Where to face, or None to stay. Called every few seconds of daylight, at rest."""
        return view.sun
