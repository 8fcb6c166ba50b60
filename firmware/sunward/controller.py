"""The tracker, put together: one step senses, decides and drives, and says when to step again."""

from sunward.axes.build import build_axis
from sunward.axes.motion import Motion
from sunward.compat import const, load, seldom
from sunward.conditions import Conditions
from sunward.drivers.pins import Pins
from sunward.orders import Orders
from sunward.reasons import FAULT, WIND
from sunward.sensors.wind import Anemometer
from sunward.sensors.wind_watch import WindWatch
from sunward.settings import axis_names
from sunward.settings.stored import Settings
from sunward.storage.state import State
from sunward.storage.store import Store
from sunward.supervisor import Supervisor
from sunward.timekeeping.clock import Clock
from sunward.upkeep import Upkeep

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.faults import Faults
    from sunward.settings.tables import Values
    from sunward_hal.board import Board, Rs485

_WATCH_MS = const(1000)
_WINDY_WATCH_MS = const(250)
_ROUND_S = const(5)


class Controller:
    """Raises SettingError, Damaged or Newer, with no pin claimed, if it cannot use its files."""

    bus: "Rs485"  # only while Modbus runs

    @seldom("setup")
    def __init__(self, board: "Board", wiring: "dict[str, Any]", faults: "Faults") -> None:
        self.board, self.wiring, self.faults, self.log = board, wiring, faults, faults.log
        store = Store(board.files, faults)
        self.settings = Settings(store)
        self.values = values = self.settings.values
        self.state = state = State(store)
        store.refuse_newer("position")
        pins = Pins(board, wiring)
        chip = None
        if values["clock.chip"] == "ds3231":
            chip = load("sunward.drivers.ds3231").Ds3231(pins.i2c(), pins.parts["ds3231"])
        self.clock = self.log.clock = Clock(chip, state, faults)
        self.clock.check()
        self.axes = [build_axis(name, pins, values, state, faults) for name in axis_names(values)]
        self.motion = Motion(self.axes, store, state)
        anemometer = None
        if values["wind.sensor"] != "none":
            anemometer = Anemometer(pins, values, state.values)
        self.wind = WindWatch(anemometer, state, faults)
        self.conditions = Conditions(pins, values, faults)
        self.supervisor = Supervisor(self.motion, self.conditions, faults)
        self.orders = Orders(self)
        self.ordered = False  # since the last step, so the next should come soon
        self.sensed = 0  # the reasons that no order gave
        self.imposed = 0  # those of them that come from outside the controller
        self._estop = pins.input("estop") if values["estop.fitted"] else None
        self._upkeep = Upkeep(self)
        self._wind_reasons = self._round_due = self._second_ms = self._unwatched_ms = 0
        self._watch_ms = 1
        self._configure()

    @seldom("setup")
    def change(self, changes: "Values") -> None:
        """Apply settings, with the motors at rest. A SettingError leaves everything as it was."""
        merged = self.settings.changes.copy()
        merged.update(changes)
        self.values = self.settings.values = self.settings.resolve(merged)
        self.settings.changes = merged
        for axis in self.axes:
            axis.configure(self.values)
        self._configure()
        self.decide()

    @seldom("orders")
    def clear(self) -> None:
        """The owner has looked at the faults. Those that still hold will come back."""
        for axis in self.axes:
            axis.latch.clear()
        self.state.put("cut_short", 0)
        retry = "strategy-error" in self.faults.active
        for name in self.faults.active[:]:
            if name.endswith("-error") or name in ("storage-damaged", "safe-mode"):
                self.faults.set(name, False)
        self.imposed &= ~FAULT
        self.require_bus()
        if self.conditions.head:
            self.conditions.head.trust_again()
        if retry:
            self.supervisor.configure(self.values)
        self.decide()

    def require_bus(self) -> None:
        """A tracker that relies on its master for the wind stays stowed if it cannot listen."""
        if self.values.get("modbus.silence_s") and not hasattr(self, "bus"):
            self.imposed |= FAULT
            self.faults.set("master-silent", True, "Modbus has not started; reboot")

    def decide(self) -> None:
        """Act at once on an order, or on a new time or setting."""
        self.conditions.refresh()
        self.supervisor.look_again()
        self._round_due = 0
        if self.wind.holding:  # perhaps tripped from outside, since the last watch
            self._wind_reasons |= WIND
        self._supervise()
        self.ordered = True

    def estop_open(self) -> bool:
        return bool(self._estop and self._estop.value())

    def step(self, ms: int) -> int:
        """`ms` have passed since the last step. Returns the most that may pass before the next."""
        motion = self.motion
        self.ordered = False
        delay = motion.step(ms) if motion.busy else _WATCH_MS
        if self._estop and self._estop.value():
            self.orders.halt("by the emergency stop")
        self._unwatched_ms = unwatched = self._unwatched_ms + ms
        if unwatched >= self._watch_ms:
            self._watch(unwatched)
            unwatched = 0
        if motion.busy:
            wait = motion.launch()
            if wait < delay:
                delay = wait
        if self.state.dirty:
            self.state.save()
        wait = self._watch_ms - unwatched
        return wait if wait < delay else delay

    def _watch(self, ms: int) -> None:
        clock, wind = self.clock, self.wind
        self._unwatched_ms = 0
        uncounted = self._second_ms + ms
        clock.now += uncounted // 1000
        self._second_ms = uncounted % 1000
        self._wind_reasons = wind.update(ms)
        self._watch_ms = _WINDY_WATCH_MS if wind.near else _WATCH_MS
        if self.motion.poll(ms, clock.now, wind.holding):
            self.supervisor.look_again()
        self._supervise()

    def _supervise(self) -> None:
        clock, conditions = self.clock, self.conditions
        now = clock.now
        fresh = now >= self._round_due
        if fresh:
            self._round_due = now + _ROUND_S
            if now >= clock.due:
                clock.check()
            utc = None if clock.offset is None else clock.offset + now
            conditions.update(now, utc, self.motion.busy)
            if now >= self._upkeep.due:
                self._upkeep.run()
        self.sensed = sensed = self._wind_reasons | conditions.reasons | self.imposed
        self.supervisor.step(sensed | self.orders.reasons, self.orders.allowed, fresh)

    @seldom("setup")
    def _configure(self) -> None:
        self.wind.configure(self.values)
        self.conditions.configure(self.values)
        self.supervisor.configure(self.values)
