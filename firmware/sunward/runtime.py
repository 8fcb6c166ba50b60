"""The loop's one step, and what keeps it alive: no failure leaves a motor on or spins the board."""

from sunward import VERSION
from sunward.compat import const, load, seldom
from sunward.console.terminal import Terminal
from sunward.controller import Controller
from sunward.faults import Faults, describe
from sunward.log import Log
from sunward.services import Services
from sunward.storage.records import Damaged, Newer
from sunward.values import SettingError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from sunward_hal.board import Board

_TICKS_MASK = const(0x3FFFFFFF)
_IDLE_MS = const(1000)
_SOON_MS = const(10)
_FIRST_RESTART_MS = const(5000)
_SAFE_MODE_CRASHES = const(3)
_MOST_CRASHES = const(7)  # which waits 320 s
_FORGET_CRASHES_AFTER_S = const(3600)
_MOST_TRACEBACK_LINES = const(10)  # more could push the first out of the log's queue

# The optional parts: the setting that turns each on, its name, its module and its class. A class
# takes the services, and its `step()` returns the milliseconds until it needs the next.
# The sightings lie below the services, whose orders use them, so their class takes the controller.
PARTS = (
    ("clock.gps", "gps", "sunward.gps", "Gps"),
    ("photo.sensor", "sightings", "sunward.sightings.watch", "Watch"),
    ("led.enabled", "led", "sunward.faceplate.led", "Led"),
    ("buttons.enabled", "buttons", "sunward.faceplate.buttons", "Buttons"),
    ("modbus.enabled", "modbus", "sunward.network.modbus.unit", "Modbus"),
    ("wifi.enabled", "wifi", "sunward.network.wifi", "Wifi"),
)


class Runtime:
    """`wiring` is None on a board that has none."""

    @seldom("setup")  # which each part then calls, and finds loaded
    def __init__(self, board: "Board", wiring: "dict[str, Any] | None") -> None:
        self.board = board
        self.log = Log(board.files)
        self.faults = Faults(self.log)
        self.services = Services(board, wiring or {}, self.faults)
        self.terminal = Terminal(self.services)
        self.parts: list[tuple[str, Callable[[], int]]] = []
        self._crashes = _count_crashes(board)
        self.log.add("boot", "sunward " + VERSION)
        try:
            if wiring is None:
                raise SettingError("this board has no settings")
            self.services.attach(Controller(board, wiring, self.faults))
        except (SettingError, Damaged, Newer) as error:
            self._stand_down("%s; run sunward flash" % error, None)
        except Exception as error:
            self._crash(error)
        if self.services.controller:
            self._start_parts(self.services.controller)
        self.services.release_pins()
        # A millisecond ago, so that the first step takes a reading.
        self._last_ticks_ms = (board.ticks_ms() - 1) & _TICKS_MASK

    def step(self) -> int:
        """Returns the most milliseconds that may pass before the next step."""
        ticks, services = self.board.ticks_ms(), self.services
        ms = (ticks - self._last_ticks_ms) & _TICKS_MASK
        self._last_ticks_ms = ticks
        controller = services.controller
        delay = _IDLE_MS
        try:
            if controller:
                delay = controller.step(ms)
        except Exception as error:
            self._crash(error)
            controller, ms = None, 0
        if self.terminal.step(ms):
            delay = min(delay, _SOON_MS)
        if controller:
            if self.parts:
                delay = self._step_parts(delay)
            if controller.needs_step_soon:
                delay = min(delay, _SOON_MS)
            if controller.motion.busy:
                return delay
        if self.log.pending:
            self.faults.set("log-error", not self.log.flush())
        if services.restart_in_ms is not None:
            return min(delay, services.count_down(ms) or delay)
        if self._crashes and controller and controller.clock.uptime_s > _FORGET_CRASHES_AFTER_S:
            self._forget_crashes()
        return delay

    @seldom("start")
    def _start_parts(self, controller: Controller) -> None:
        values = controller.settings.values
        safe_mode = self._crashes >= _SAFE_MODE_CRASHES  # stow, and leave out all else
        if controller.modbus_master:  # even in safe mode, as a stow may need its sensors
            self.parts.append(("rs485", controller.modbus_master.step))
        for setting, name, module, kind in () if safe_mode else PARTS:
            if values.get(setting) not in (None, False, "none"):
                given = controller if name == "sightings" else self.services
                try:
                    self.parts.append((name, getattr(load(module), kind)(given).step))
                except Exception as error:
                    self.faults.set(name + "-error", True, describe(error))
        if safe_mode:
            controller.set_unguarded("safe-mode", True, "after %d crashes" % self._crashes)
        if values.get("modbus.silence_s") and not self.services.bus:  # it relies on its master
            controller.set_unguarded("master-silent", True, "Modbus has not started; reboot")

    def _step_parts(self, delay: int) -> int:
        for name, step in self.parts:
            try:
                delay = min(delay, step())
            except Exception as error:
                self.faults.set(name + "-error", True, describe(error))
        return delay

    def _stand_down(self, problem: str, restart_in_ms: "int | None") -> None:
        self.services.stand_down(problem, restart_in_ms)
        self.log.add("stopped", problem)
        self.terminal.say("motors off: " + problem)

    def _crash(self, error: Exception) -> None:
        self.board.outputs_off()
        self._crashes = doublings = min(self._crashes + 1, _MOST_CRASHES)
        try:
            self.board.files.write("crashes", b"x" * self._crashes)
        except OSError:  # uncounted, it must not become a loop
            doublings = _MOST_CRASHES
        problem = "crashed, restarting soon: " + describe(error)
        self._stand_down(problem, _FIRST_RESTART_MS << (doublings - 1))
        self.log.flush()  # first, in case the watchdog ends the slow search for the places
        try:
            for place in self.board.where(error)[:_MOST_TRACEBACK_LINES]:
                self.log.add("traceback", place)
        except Exception:  # it needs the flash and some heap, which may be what failed
            pass

    @seldom("rare")
    def _forget_crashes(self) -> None:
        self._crashes = 0
        try:
            self.board.files.remove("crashes")
        except OSError:
            pass


def _count_crashes(board: "Board") -> int:
    try:
        return board.files.size("crashes")
    except OSError:
        return 0
