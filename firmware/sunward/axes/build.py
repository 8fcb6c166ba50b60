"""Wire an axis to its pins."""

from sunward.axes.axis import Axis
from sunward.axes.drive import Drive
from sunward.axes.latch import Latch
from sunward.compat import load, seldom
from sunward.drivers.bridge import DualPwm

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.drivers.pins import Pins
    from sunward.faults import Faults
    from sunward.settings.tables import Values
    from sunward.storage.state import State

_HALL_FILTER_US = 5
_REED_FILTER_US = 1000


@seldom("setup")
def build_axis(name: str, pins: "Pins", values: "Values", state: "State", faults: "Faults") -> Axis:
    board, numbers = pins.board, pins.numbers
    other = {"pwm-dir": "PwmDirection", "relay": "Relays"}.get(values[name + ".bridge"])
    kind = getattr(load("sunward.drivers.other_bridges"), other) if other else DualPwm
    bridge = kind(board, numbers[name + "_a"], numbers[name + "_b"], values[name + ".pwm_hz"])
    encoder, pin = values[name + ".encoder"], numbers[name + "_hall_a"]
    if encoder == "quadrature":
        counter = board.encoder(pin, numbers[name + "_hall_b"], _HALL_FILTER_US)
    else:
        counter = board.counter(pin, _REED_FILTER_US if encoder == "reed" else _HALL_FILTER_US)
    drive = Drive(bridge, counter, encoder == "quadrature")
    if values[name + ".homing"] == "switch":
        drive.switch = pins.input(name + "_home")
    if values[name + ".current_sensor"] == "adc":
        drive.current = pins.adc(name + "_current")
    return Axis(name, drive, Latch(name, state, faults), values)
