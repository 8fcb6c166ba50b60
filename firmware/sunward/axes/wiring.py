"""The parts that are wired to one axis."""

from sunward.compat import load, seldom
from sunward.drivers.bridge import DualPwm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.far_switch import FarSwitch
    from sunward.axes.feedback import Feedback
    from sunward.drivers.bridge import Bridge
    from sunward.drivers.pins import Pins
    from sunward.sensors.current import CurrentSensor
    from sunward.values import Values

# A value of `encoder` names its file in `feedback/`, except these. A board loads only its own.
_FEEDBACK_FILES = {"hall": "one_channel", "reed": "one_channel", "none": "run_time"}
_OTHER_BRIDGES = {"pwm-dir": "PwmDirection", "relay": "Relays"}


class AxisParts:
    @seldom("start")
    def __init__(self, name: str, pins: "Pins", values: "Values") -> None:
        self.name = name
        other = _OTHER_BRIDGES.get(values[name + ".bridge"])
        kind = getattr(load("sunward.drivers.other_bridges"), other) if other else DualPwm
        a, b = pins.numbers[name + "_a"], pins.numbers[name + "_b"]
        self.bridge: Bridge = kind(pins.board, a, b, values[name + ".pwm_hz"])
        self.encoder: str = values[name + ".encoder"]
        file = _FEEDBACK_FILES.get(self.encoder) or self.encoder
        module = load("sunward.axes.feedback." + file)
        self.feedback: Feedback = module.Feedback(name, pins, values)
        self.switch = pins.input(name + "_home") if values[name + ".homing"] == "switch" else None
        self._home_level = values.get(name + ".home_switch") == "normally-closed"
        self.far_switch: FarSwitch | None = None
        contact = values.get(name + ".far_switch") or "none"
        if contact != "none":
            switch = load("sunward.axes.far_switch").FarSwitch
            self.far_switch = switch(name, pins, contact == "normally-closed")
        self.current: CurrentSensor | None = None
        if values[name + ".current_sensor"] == "adc":
            self.current = load("sunward.sensors.current").CurrentSensor(name, pins)
        self.guarded = bool(self.switch or self.far_switch or self.current)
        self._swapped = "none"

    @seldom("setup")
    def mend_swaps(self, values: "Values") -> bool:
        """Undo the swapped wires that the settings name. True if those have changed."""
        before, self._swapped = self._swapped, values.get(self.name + ".swapped", "none")
        if (before in ("motor", "both")) != (self._swapped in ("motor", "both")):
            self.bridge = load("sunward.drivers.other_bridges").Backwards(self.bridge)
        channels = (before in ("encoder", "both")) != (self._swapped in ("encoder", "both"))
        if channels and self.encoder == "quadrature":
            self.feedback.swap_channels()  # type: ignore[attr-defined]
        return bool(before != self._swapped)

    def at_home(self) -> bool:
        return bool(self.switch and self.switch.value() == self._home_level)

    def at_far(self) -> bool:
        return bool(self.far_switch and self.far_switch.pressed())
