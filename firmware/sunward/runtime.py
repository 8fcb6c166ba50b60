"""The loop's one step, and what keeps it alive: no failure leaves a motor on or spins the board."""

from sunward import VERSION
from sunward.compat import const, load, seldom
from sunward.console.terminal import Terminal
from sunward.controller import Controller
from sunward.faults import Faults, describe
from sunward.reasons import FAULT
from sunward.settings import SettingError
from sunward.storage.log import Log
from sunward.storage.records import Damaged, Newer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from sunward_hal.board import Board

_TICKS = const(0x3FFFFFFF)
_IDLE_MS = const(1000)
_SOON_MS = const(10)
_FIRST_RESTART_MS = const(5000)
_SAFE_MODE_CRASHES = const(3)
_MOST_CRASHES = const(7)  # which waits 320 s
_STEADY_S = const(3600)

# The optional parts: the setting that turns each on, its name, its module and its class. A class
# takes the controller, and its `step()` returns the milliseconds until it needs the next.
PARTS = (
    ("clock.gps", "gps", "sunward.timekeeping.gps", "Gps"),
    ("photo.sensor", "sightings", "sunward.alignment.watch", "Watch"),
    ("modbus.enabled", "modbus", "sunward.network.modbus.unit", "Modbus"),
    ("wifi.enabled", "wifi", "sunward.network.wifi", "Wifi"),
)


class Runtime:
    """`wiring` is None on a board that has none."""

    @seldom("setup")
    def __init__(self, board: "Board", wiring: "dict[str, Any] | None") -> None:
        self.board = board
        self.log = Log(board.files)
        self.faults = Faults(self.log)
        self.controller: Controller | None = None
        self.problem = ""  # why there is no controller
        self.terminal = Terminal(self)
        self.parts: list[tuple[str, Callable[[], int]]] = []
        self._restart_ms: int | None = None
        self._crashes = self._count_crashes()
        self.log.add("boot", "sunward " + VERSION)
        try:
            if wiring is None:
                raise SettingError("this board has no settings")
            self.controller = Controller(board, wiring, self.faults)
        except (SettingError, Damaged, Newer) as error:
            self._stand_down("%s; run sunward flash" % error)
        except Exception as error:
            self._crash(error)
        if self.controller:
            self._start_parts(self.controller)
            self.controller.require_bus()
            self.controller.wiring = {"name": self.controller.wiring["name"]}  # to spare the heap
        self._ticks = (board.ticks_ms() - 1) & _TICKS  # so that the first step takes a reading

    def step(self) -> int:
        """Returns the most milliseconds that may pass before the next step."""
        ticks = self.board.ticks_ms()
        ms = (ticks - self._ticks) & _TICKS
        self._ticks = ticks
        controller = self.controller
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
            if controller.ordered:
                delay = min(delay, _SOON_MS)
            if controller.motion.busy:
                return delay
        if self.log.pending:
            self.faults.set("log-error", not self.log.flush())
        if self._crashes or self._restart_ms is not None:
            self._recover(ms)
            delay = min(delay, self._restart_ms or delay)
        return delay

    def restart(self, after_ms: int) -> None:
        """Reset the board. Call with the motors at rest."""
        self.controller, self.problem, self._restart_ms = None, "restarting", after_ms

    @seldom("setup")
    def _start_parts(self, controller: Controller) -> None:
        if self._crashes >= _SAFE_MODE_CRASHES:  # stow, and leave out all that is not needed to
            controller.imposed |= FAULT
            self.faults.set("safe-mode", True, "after %d crashes" % self._crashes)
            return
        for setting, name, module, kind in PARTS:
            if controller.values.get(setting) not in (None, False, "none"):
                try:
                    self.parts.append((name, getattr(load(module), kind)(controller).step))
                except Exception as error:
                    self.faults.set(name + "-error", True, describe(error))

    def _step_parts(self, delay: int) -> int:
        for name, step in self.parts:
            try:
                delay = min(delay, step())
            except Exception as error:
                self.faults.set(name + "-error", True, describe(error))
        return delay

    def _stand_down(self, problem: str) -> None:
        self.board.outputs_off()
        self.controller, self.problem = None, problem
        self.log.add("stopped", problem)
        self.terminal.say("motors off: " + problem)

    def _crash(self, error: Exception) -> None:
        self._stand_down("crashed, restarting soon: " + describe(error))
        self._crashes = min(self._crashes + 1, _MOST_CRASHES)
        self._restart_ms = _FIRST_RESTART_MS << (self._crashes - 1)
        try:
            self.board.files.write("crashes", b"x" * self._crashes)
        except OSError:  # uncounted, it must not become a loop
            self._restart_ms = _FIRST_RESTART_MS << (_MOST_CRASHES - 1)

    def _count_crashes(self) -> int:
        try:
            return self.board.files.size("crashes")
        except OSError:
            return 0

    def _recover(self, ms: int) -> None:
        if self._restart_ms is not None:
            self._restart_ms -= ms
            if self._restart_ms <= 0:
                self._restart_ms = 0
                self.board.outputs_off()
                self.board.reset()
        elif self.controller and self.controller.clock.now > _STEADY_S:
            self._crashes = 0
            try:
                self.board.files.remove("crashes")
            except OSError:
                pass
