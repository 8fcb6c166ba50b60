"""The tracker, put together: one step senses, decides and drives, and says when to step again."""

from sunward.axes.axis import Axis
from sunward.axes.motion import Motion
from sunward.axes.wiring import AxisParts
from sunward.compat import borrow, const, load, seldom
from sunward.drivers.pins import Pins
from sunward.pointing import Pointing
from sunward.protection import priorities as why
from sunward.protection.plan import Plan
from sunward.protection.weather import WeatherHolds
from sunward.protection.wind_hold import WindHold
from sunward.sensors.conditions import Conditions
from sunward.sensors.wind import Anemometer
from sunward.storage.settings import Settings
from sunward.storage.state import State
from sunward.storage.store import Store
from sunward.supervisor import Supervisor
from sunward.timekeeping import Clock
from sunward.values import axis_names
from sunward.wind_watch import WindWatch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.faults import Faults
    from sunward.sensors.estop import EmergencyStop
    from sunward.values import Values
    from sunward_hal.board import Board

_WATCH_MS = const(1000)
_WINDY_WATCH_MS = const(250)
_SOON_MS = const(10)
_ROUND_S = const(5)
_UPKEEP_S = const(600)


class Controller:
    """Raises SettingError, Damaged or Newer, with no pin claimed, if it cannot use its files."""

    @seldom("start")
    def __init__(self, board: "Board", wiring: "dict[str, Any]", faults: "Faults") -> None:
        self.faults = faults
        self.store = store = Store(board.files, faults)
        self.settings = Settings(store)
        values = self.settings.values
        self.state = state = State(store)
        if borrow("sunward.settings.unmeasured").left_to_calibrate(values):
            state.put("commissioned", False)  # it could not tell where a stow is
        store.refuse_newer("position")
        pins = Pins(board, wiring)
        chip = None
        if values["clock.chip"] == "ds3231":
            chip = load("sunward.drivers.ds3231").Ds3231(pins.i2c(), pins.parts["ds3231"])
        self.clock = Clock(chip, state, faults)
        faults.log.stamp_with(self.clock.utc)
        self.clock.check()
        names = axis_names(values)
        axes = [Axis(AxisParts(name, pins, values), values, faults) for name in names]
        self.motion = motion = Motion(axes, store, state)
        wind_sensor = values["wind.sensor"]
        if wind_sensor == "modbus":
            anemometer = load("sunward.sensors.wind_modbus").ModbusAnemometer(pins, values, state)
        elif wind_sensor == "mqtt":
            anemometer = load("sunward.sensors.wind_mqtt").WeatherStation(pins, state)
        else:
            anemometer = Anemometer(pins, values, state) if wind_sensor != "none" else None
        self.wind = WindWatch(
            anemometer, WindHold(state.values, motion.reset_by_a_start), state, faults
        )
        self.conditions = conditions = Conditions(pins, values, state, faults)
        self.estop: EmergencyStop | None = None
        if values["estop.fitted"]:
            self.estop = load("sunward.sensors.estop").EmergencyStop(pins)
        self.modbus_master = pins.master  # the loop steps it, if any sensor is on RS-485
        self.plan = Plan(names, state.values)
        self.supervisor = Supervisor(self.plan, motion, conditions, state, faults)
        self.pointing = Pointing(values, conditions, faults, board.files)
        self.sensed_reasons = 0  # those that no order gave
        self.needs_step_soon = False  # an order has come since the last step
        self.calibration_outcome = ""  # the last lines of the last one
        self._weather = WeatherHolds(state.values)
        self._upkeep_due_s = 0
        self._solar_day: int | None = None
        self._unguarded_by: list[str] = []  # what, beside a dead anemometer, leaves it unguarded
        self._round_reasons = self._round_due_s = self._since_watch_ms = 0
        self._watch_period_ms = 1
        self.pointing.configure(values)
        self._configure()

    def change(self, changes: "Values", resolved: "Values | None" = None) -> None:
        """Apply settings, with the motors at rest. A SettingError leaves everything as it was."""
        self.settings.change(changes, resolved or self.settings.with_changes(changes))
        # Apart, so that a board need not hold the code of both at once. The strategy is built from
        # here, as its calls go deep, and from further down would overflow a Pico's stack.
        self.pointing.configure(self.settings.values)
        self._reconfigure()

    @seldom("setup")
    def _reconfigure(self) -> None:
        for axis in self.motion.axes:
            axis.configure(self.settings.values)
        self._configure()
        self.decide()

    @seldom("setup")
    def end_calibration(self, outcome: str) -> None:
        self.calibration_outcome = outcome
        self.decide()

    def set_unguarded(self, cause: str, holds: bool, details: str) -> None:
        """Name a fault that stows the array as for a storm, for as long as it holds."""
        self.faults.set(cause, holds, details)
        if holds != (cause in self._unguarded_by):
            (self._unguarded_by.append if holds else self._unguarded_by.remove)(cause)
            self.decide()

    def halt(self, by: str) -> None:
        """Stop everything, even a stow, until `auto`."""
        self.supervisor.rest()
        if not self.plan.requests.halted:
            self.plan.requests.halt()
            self.ordered("halt " + by)

    def stop(self) -> bool:
        """End a move and hold there. False if protection has the array, and goes on."""
        if self.plan.stowing:
            return False
        self.supervisor.rest()
        if not self.plan.requests.stopped:
            self.plan.requests.steer(True, None, stopped=True)
            self.ordered("stop")
        return True

    def ordered(self, words: str) -> None:
        """Call once an order has changed the requests."""
        self.faults.log.add("order", words)
        self.decide()

    def decide(self) -> None:
        """Act at once on an order, or on a new time or setting."""
        self.conditions.sky.refresh()
        self._round_due_s, self.needs_step_soon = 0, True
        self._supervise(True)

    def step(self, ms: int) -> int:
        """`ms` have passed since the last step. Returns the most that may pass before the next."""
        motion = self.motion
        self.needs_step_soon = False
        delay = motion.step(ms) if motion.busy else _WATCH_MS
        if not delay:
            self._supervise(self.supervisor.take_reports())
            delay = _SOON_MS
        if self.estop:
            delay = min(delay, self.estop.watch(self.halt, motion.hold, motion.busy))
        self._since_watch_ms = since_watch_ms = self._since_watch_ms + ms
        if since_watch_ms >= self._watch_period_ms:
            self._watch(since_watch_ms)
            since_watch_ms = 0
        if motion.calibration:
            delay = min(delay, motion.calibration.step(ms))
        if motion.busy:
            wait = motion.launch()
            if wait < delay:
                delay = wait
        if self.state.dirty:
            self.state.save()
        wait = self._watch_period_ms - since_watch_ms
        return wait if wait < delay else delay

    def _watch(self, ms: int) -> None:
        wind, supervisor = self.wind, self.supervisor
        self._since_watch_ms = 0
        seconds = self.clock.advance(ms)
        wind.update(ms)
        self._watch_period_ms = _WINDY_WATCH_MS if wind.near_limit else _WATCH_MS
        changed = supervisor.troubled and supervisor.wait(seconds)
        if supervisor.flattening and wind.anemometer:
            gust_m_s = wind.anemometer.gust_m_s
            changed = supervisor.flattening.update(ms, gust_m_s, self.motion.busy) or changed
        if self.motion.watch(ms, wind.now_m_s):
            changed = supervisor.take_reports() or changed
        requests = self.plan.requests
        if requests.stows:
            left = requests.stows.after(seconds)
            changed = changed or left.reasons != requests.stows.reasons
            requests.hold(left)
            self.state.update(requests.memory())
        self._supervise(changed)

    def _supervise(self, changed: bool) -> None:
        """`changed` says that something calls for a new decision, even if the reasons do not."""
        plan, target = self.plan, None
        if self.clock.uptime_s >= self._round_due_s:
            changed = self._round() or changed
            planner = self.pointing.planner
            if planner and not self.motion.busy:
                changed = planner.look_ahead(self.motion.axes, plan.state) or changed
            if plan.pose == why.AS_AIMED and not (self._round_reasons or self.motion.busy):
                target = self.pointing.target(self.motion.axes)
        sensed = self.wind.reasons | self._round_reasons
        if self._unguarded_by:
            sensed |= why.UNGUARDED
        if self.pointing.resting:
            sensed |= why.LOW_RADIATION
        if changed or sensed != self.sensed_reasons or not plan.state:
            self.sensed_reasons = sensed
            self.supervisor.decide(sensed)
        if target:
            self.supervisor.aim(target)

    def _round(self) -> bool:
        """Read the slow sensors. True if a homing has fallen due."""
        clock, conditions, weather = self.clock, self.conditions, self._weather
        now, held = clock.uptime_s, weather.held
        seconds, self._round_due_s = now - conditions.uptime_s, now + _ROUND_S
        if now >= clock.check_due_s:
            clock.check()
        conditions.update(now, clock.utc(), self.motion.busy)
        if conditions.supply:
            for axis in self.motion.axes:
                axis.drive.pace.note_supply(conditions.supply_v)
        weather.update(seconds, conditions.raining, conditions.snowing, conditions.supply_v)
        if weather.held != held:
            self.state.update(weather.memory())
        sky, anemometer = conditions.sky, self.wind.anemometer
        self._round_reasons = why.NIGHT if sky.night else 0 if sky.sun else why.NO_CLOCK
        if weather.held:
            self._round_reasons |= weather.reasons(bool(anemometer and anemometer.unknown()))
        return now >= self._upkeep_due_s and self._keep_up(now)

    def _keep_up(self, now: int) -> bool:
        self._upkeep_due_s = now + _UPKEEP_S
        parts = self.clock, self.motion, self.wind, self.state, self.faults
        upkeep = borrow("sunward.upkeep").Upkeep(*parts, self._solar_day)
        homing_due: bool = upkeep.run(self.settings.values, self.plan.state, self.pointing.planner)
        self._solar_day = upkeep.solar_day
        if homing_due:
            self.plan.ask_for_homing(False)
        return homing_due

    @seldom("setup")
    def _configure(self) -> None:
        values = self.settings.values
        for part in (self.wind, self.conditions, self._weather):
            part.configure(values)
        self.supervisor.configure(values, self.pointing.mount, self.pointing.planner)
