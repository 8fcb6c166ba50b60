"""The firmware on the plant: power, resets, and when each step is taken."""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from sunward.runtime import Runtime
from sunward.settings.unmeasured import left_to_calibrate
from sunward.storage.records import pack_json
from sunward_sim.boards import board_for, load_board
from sunward_sim.config.load import Config
from sunward_sim.hardware import Timer
from sunward_sim.hardware.board import SimulatedBoard
from sunward_sim.hardware.gearing import Gearing
from sunward_sim.hardware.plant import Plant
from sunward_sim.hardware.wind import Wind
from sunward_sim.hardware.wind_reports import Station, extra_looks_ms
from sunward_sim.pv import Floats
from sunward_sim.pv.sky import Sky
from sunward_sim.run.calibrated import calibrated
from sunward_sim.run.cruise import cruise_ms
from sunward_sim.run.judge import Judge, Violations
from sunward_sim.run.judge.excuses import FOR_EVER, MOVING
from sunward_sim.run.lulls import LULL_MINUTES, lulls
from sunward_sim.run.result import STATES, Event, stamp
from sunward_sim.weather.conditions import Conditions, Ints
from sunward_sim.weather.minutes import minutes
from sunward_sim.weather.series import Weather

_HURRIED_MS = 250  # a shorter wait than this is always granted
_CLOSE_WATCH_MS = 120000  # after a fault or console input, every wait is
_CRUISE_POLL_MS = 150  # a shorter wait means that the power is about to change
_BOOT_MS = 500
_SAG_MS = 30
_NOTABLE_ERROR_DEG = 1.0
_SHORT_BLOCK_ROWS = 3600
_LULL_MS = LULL_MINUTES * 60000
_NIGHT = STATES.index("night")


@dataclass
class Block:
    """What the plant did in a stretch of rows."""

    conditions: Conditions
    sky: Sky
    times: Floats  # UTC seconds at each row's start
    states: Ints
    angles: list[Floats]
    motor_w: Floats
    wind_speed: Floats
    wind: Wind  # good until the rig loads more
    edges_ms: Floats  # of the rows
    traces: list[tuple[Floats, Floats]]  # each motor's milliseconds and pulses
    gearings: list[Gearing]

    def angles_at(self, ms: Floats) -> list[Floats]:
        drives = zip(self.gearings, self.traces, strict=True)
        return [gearing.angles(np.interp(ms, *trace)) for gearing, trace in drives]


class Rig:
    """Call `load`, then `run_until` any times up to `end_ms`, then `collect`; and again."""

    def __init__(self, config: Config, weather: Weather, start: int, step_s: int) -> None:
        self.values = values = config.values
        self.wiring = load_board(board_for(values, config.path), values)
        self.timer = Timer(start)
        violations = Violations(self.timer)
        self.plant = Plant(values, self.wiring, self.timer, violations.add)
        self.judge = Judge(values, self.plant, violations, step_s)
        self.plant.supply.on_collapse = self.sag
        self.plant.files.write("settings", pack_json("settings", config.for_board))
        for name, source in config.strategy_files.items():
            self.plant.files.write(name, source)
        for motor in self.plant.motors:
            motor.on_start = self.judge.check_halt
        self.board = SimulatedBoard(self.plant)
        self.runtime: Runtime | None = None
        self.before_boot: Callable[[], None] | None = None
        self.first_tick = self.booted_ms = 0
        self.presses = 0  # how often the emergency stop has changed
        self.skip_lulls = False  # only for a plant in which nothing but the weather happens
        self.station_heard = not values["mqtt.enabled"]  # else the wind comes from a broker
        self.timeline: list[Event] = []
        self.blasts: list[tuple[int, int, float]] = []
        self.position_error_deg = 0.0
        self.end_ms = 0
        self._config, self._weather, self._step_s = config, weather, step_s
        self._agenda: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()
        self._changes = [(0, STATES.index("off"))]
        self._next_ms = FOR_EVER
        self._close_until = self._cuts = 0
        self._moving = False
        self.at(0, self._boot)

    def set_clock(self) -> None:
        """As flashing does."""
        self.at(0, lambda: self.send(f"time {stamp(self.timer.start)}\n".encode()))

    def commission(self) -> None:
        """Let a newly flashed board find home and track, calibrated first if it must be."""
        if left_to_calibrate(self.values):
            changes = calibrated(self._config, Rig)
            self.plant.files.write("changes", pack_json("changes", changes))
            for allowance in self.judge.allowances.values():
                allowance.tell(self.values | changes)
        self.set_clock()
        self.judge.excuses.grant(MOVING, "commissioning", 0)
        self.at(0, lambda: self.send(b"auto\n"))

    def at(self, ms: int, action: Callable[[], None]) -> None:
        heapq.heappush(self._agenda, (ms, next(self._order), action))

    def send(self, data: bytes) -> None:
        """Bytes for the console; they wake the firmware, as on a board."""
        if self.runtime:
            self.plant.console.to_board += data
            self.wake()

    def wake(self) -> None:
        self._next_ms = min(self._next_ms, self.timer.ms)

    def record(self, source: str, text: str) -> None:
        self.timeline.append(Event(self.timer.utc(), source, text))

    def power(self, on: bool, sag: bool = False) -> None:
        """Cuts may overlap; the board starts when the last one ends. A sag is a motor's doing."""
        if not (on or sag):
            self.judge.unplugged()
        self._cuts += -1 if on else 1
        self.judge.board_powered(not self._cuts, _BOOT_MS)
        if not on:
            self._stop()
            self.plant.console.to_board = b""
        elif not self._cuts:
            self.plant.gps.power_up()
            self.at(self.timer.ms + _BOOT_MS, self._boot)

    def sag(self) -> None:
        """A motor has pulled the supply down so far that the board resets."""
        for motor in self.plant.motors:
            if motor.duty:
                self.judge.allowances[motor.axis].held()
        self.judge.fault("sag", True)
        self.judge.fault("sag", False)
        self.at(self.timer.ms + _SAG_MS, lambda: self.power(False, sag=True))
        self.at(self.timer.ms + 2 * _SAG_MS, lambda: self.power(True))

    def load(self, count: int) -> None:
        """The next `count` minutes of weather."""
        values, start_ms = self.values, self.end_ms
        weather = minutes(
            self._weather, self.timer.start + start_ms // 1000, count, values["plant.seed"]
        )
        self.end_ms += count * 60000
        self.plant.wind.load(start_ms, weather, self.blasts)
        self._conditions = self._finer(weather) if self._step_s < 60 else weather
        self._sky = Sky(self._conditions, values)
        self.plant.sensors.load(start_ms, self._conditions, self._sky)
        quiet = lulls(weather, values["night.elevation_deg"]) if self.skip_lulls else []
        self._lulls = {start_ms + minute * 60000 for minute in quiet}
        limits = values["wind.gust_m_s"], values["wind.mean_m_s"]
        moments = self.plant.wind.moments(*limits, values["wind.release_percent"] / 100)
        if values["wind.flatten_from_m_s"]:
            moments = np.union1d(moments, self.plant.wind.gusts(values["wind.flatten_from_m_s"]))
        moments = np.unique(np.add.outer(moments, extra_looks_ms(values)))
        self._moments = [FOR_EVER, *moments[::-1].astype(np.int64).tolist()]
        self._next_ms = min(self._next_ms, start_ms + 1000)  # it was planned without this wind

    def run_until(self, ms: int) -> None:
        agenda, timer = self._agenda, self.timer
        while True:
            due = agenda[0][0] if agenda else FOR_EVER
            if self.runtime and self._next_ms <= min(ms, due - 1):
                self._step_until(self.runtime, min(ms, due - 1))
            elif due <= ms:
                timer.ms = max(due, timer.ms)
                for motor in self.plant.motors:
                    motor.advance()
                heapq.heappop(agenda)[2]()
                self._close_until = timer.ms + _CLOSE_WATCH_MS
                self._next_ms = min(self._next_ms, (timer.ms // 1000 + 1) * 1000)
            else:
                timer.ms = ms
                return

    def faults_named(self) -> list[str]:
        """The faults that the firmware logged, each once."""
        lines = (event.text.split() for event in self.timeline if event.source == "firmware")
        names = (w[1].rstrip(",") for w in lines if w[0] == "fault" or w[1:2] == ["crashed,"])
        return list(dict.fromkeys(names))

    def run_on(self, ms: int) -> None:
        """Run to any later time, loading weather on the way and keeping no rows."""
        while ms > self.end_ms or not self.end_ms:
            if self.end_ms:
                self.run_until(self.end_ms)
                self.collect()
            self.load(_SHORT_BLOCK_ROWS * min(self._step_s, 60) // 60)
        self.run_until(ms)

    def collect(self) -> Block:
        conditions = self._conditions
        row_ms = conditions.step_s * 1000
        edges = self.end_ms - row_ms * np.arange(len(conditions), -1, -1.0)
        middles = edges[:-1] + row_ms / 2
        angles, traces, joules = [], [], np.zeros(len(conditions))
        for motor in self.plant.motors:
            motor.advance()
            motor.note()
            times, pulses, spent = np.array(motor.trace).T
            angles.append(motor.gearing.angles(np.interp(middles, times, pulses)))
            traces.append((times, pulses))
            joules += np.diff(np.interp(edges, times, spent))
        changed, states = np.array(self._changes).T
        del self._changes[:-1]
        self.judge.check_block(conditions, middles, angles)
        for motor in self.plant.motors:
            del motor.trace[:-1]
        return Block(
            conditions,
            self._sky,
            self.timer.start + edges[:-1] / 1000,
            states[np.searchsorted(changed, middles, side="right") - 1],
            angles,
            joules / conditions.step_s,
            self.plant.wind.means(edges[1:], row_ms),
            self.plant.wind,
            edges,
            traces,
            [motor.gearing for motor in self.plant.motors],
        )

    def _step_until(self, runtime: Runtime, last_ms: int) -> None:
        ms = self._next_ms
        timer, step, moments, agenda = self.timer, runtime.step, self._moments, self._agenda
        step_ms, board = self._step_s * 1000, self.board
        creeps = any(motor.creep for motor in self.plant.motors)
        close_until = FOR_EVER if step_ms == 1000 or creeps else self._close_until
        controller = runtime.services.controller
        motion = controller.motion if controller else None
        skips = self.skip_lulls and not runtime.parts  # a part has timers of its own
        quiet, motors = self._lulls if skips else (), self.plant.motors
        # A motor is worked out when it is read, and feels the changing wind only then.
        unread = [motor for motor in motors if self.values[f"{motor.axis}.encoder"] == "none"]
        moment, planned = moments[-1], len(agenda)
        while ms <= last_ms:
            timer.ms = ms
            delay = step()
            while moment <= ms:
                moments.pop()
                moment = moments[-1]
            if motion and motion.busy:
                self._moving = True
                for motor in unread:
                    motor.advance()
                if skips and delay >= _CRUISE_POLL_MS and ms >= close_until:
                    unchanged_ms = cruise_ms(motion.axes, motors, self.values)
                    delay = max(delay, min(unchanged_ms, moment - ms))
                ms += delay
                if len(agenda) != planned:  # a starting motor set something off
                    break
                continue
            if self._moving:
                self._moving = False
                self._check_position()
            if board.was_reset:
                break
            if delay < _HURRIED_MS or ms < close_until:
                ms += delay
                continue
            if ms in quiet and self._changes[-1][1] == _NIGHT:
                ms += _LULL_MS
            else:
                ms += step_ms - ms % step_ms
            if moment < ms:
                ms = moment
        self._next_ms = ms
        if board.was_reset:
            self._stop()
            self.at(timer.ms + _BOOT_MS, self._boot)

    def _boot(self) -> None:
        if self._cuts or self.runtime:
            return
        if self.before_boot:
            self.before_boot()
        self.judge.board_starts()
        self.booted_ms = self.timer.ms
        self.board = SimulatedBoard(self.plant, self.first_tick)
        self.runtime = runtime = Runtime(self.board, self.wiring)
        if isinstance(station := self.plant.wind_reporter, Station):
            runtime.parts.append(("station", lambda: station.step(self._pass_on_wind)))
        for line in runtime.log.pending:
            _, event, *details = line.split()
            self._heard(event, " ".join(details))
        runtime.log.listener = self._heard
        self._next_ms = self.timer.ms
        self._check_position()

    def _pass_on_wind(self, speed_m_s: float | None) -> None:
        """In place of the broker and the MQTT link, which a long step would time out."""
        if self.runtime and self.station_heard and self.plant.radio.in_range:
            self.runtime.services.orders().hear_station(speed_m_s)

    def _stop(self) -> None:
        for motor in self.plant.motors:
            motor.advance()
        self.judge.board_stops()
        self.board.outputs_off()
        self.runtime, self._moving = None, False
        self._changes.append((self.timer.ms, STATES.index("off")))

    def _heard(self, event: str, details: str) -> None:
        self.record("firmware", f"{event} {details}".strip())
        if event == "homed":
            self.judge.allowances[details.partition(" ")[0]].homed()
        if event in ("state", "stopped"):
            state = details if event == "state" else "off"
            self._changes.append((self.timer.ms, STATES.index(state)))

    def _check_position(self) -> None:
        """Of each angle that `status` would show."""
        controller = self.runtime and self.runtime.services.controller
        axes = controller.motion.axes if controller else ()
        for axis, motor in zip(axes, self.plant.motors, strict=False):
            error = abs(axis.position.angle() - motor.gearing.angle(motor.array))
            if error > self.position_error_deg or error > _NOTABLE_ERROR_DEG:
                trust = axis.position.trust()
                if trust == "known":
                    self.position_error_deg = max(self.position_error_deg, error)
                if trust != "unknown":
                    self.judge.check_position(motor.axis, error, trust == "known")

    def _finer(self, weather: Conditions) -> Conditions:
        """Each minute's weather for each of its steps, under a sun that keeps moving."""
        each = 60 // self._step_s
        columns = {
            name: np.repeat(column, each, axis=0)
            for name, column in vars(weather).items()
            if isinstance(column, np.ndarray)
        }
        columns["times"] += np.tile((np.arange(each) + 0.5) * self._step_s - 30, len(weather))
        columns["sun"] = self._weather.sun(columns["times"])
        return replace(weather, step_s=self._step_s, **columns)
