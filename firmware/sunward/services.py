"""All that a link is given: the board, the faults and the log, the orders and the status."""

from sunward.compat import borrow, seldom

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.controller import Controller
    from sunward.faults import Faults
    from sunward.orders import Orders
    from sunward.status import Status
    from sunward_hal.board import Board, Rs485


class Services:
    @seldom("setup")
    def __init__(self, board: "Board", wiring: "dict[str, Any]", faults: "Faults") -> None:
        self.board = board
        self.board_name: str = wiring.get("name", "")
        self.pins: dict[str, Any] = wiring.get("pins", {})  # by role, until the links have started
        self.faults = faults
        self.log = faults.log
        self.bus: Rs485 | None = None  # while Modbus runs
        self.controller: Controller | None = None  # for the loop; a link uses what is below
        self.problem = ""  # why there is no controller
        self.restart_in_ms: int | None = None

    def running(self) -> bool:
        return self.controller is not None

    def orders(self) -> "Orders":
        """Like `status`, it raises ValueError while the motors are off. Its code is loaded for
        as long as somebody keeps it."""
        orders: Orders = borrow("sunward.orders").Orders(self._controller())
        return orders

    def status(self) -> "Status":
        status: Status = borrow("sunward.status").Status(self._controller())
        return status

    def halt(self) -> bool:
        """It needs nothing from the flash while the controller runs. False if it is not stored."""
        if self.controller:
            self.controller.halt("")
            return self.controller.state.saved()
        stored: bool = borrow("sunward.orders").store_halt(self.board.files, self.faults)
        return stored

    def interrupt(self, command: bytes) -> None:
        """Act on `halt` or `stop` before its turn."""
        if self.controller and command == b"halt":
            self.controller.halt("")
        elif self.controller:
            self.controller.stop()

    def hold_motors(self, held: bool) -> None:
        if self.controller:
            self.controller.motion.hold("console", held)

    def attach(self, controller: "Controller") -> None:
        self.controller = controller

    def share_bus(self, bus: "Rs485") -> None:
        self.bus = bus

    def release_pins(self) -> None:
        self.pins = {}

    def stand_down(self, problem: str, restart_in_ms: "int | None") -> None:
        """Turn the motors off for good, or until a restart."""
        self.board.outputs_off()
        self.controller, self.problem, self.restart_in_ms = None, problem, restart_in_ms

    def count_down(self, ms: int) -> int:
        """Reset the board when a restart is due. Returns the milliseconds that are left."""
        self.restart_in_ms = left_ms = max((self.restart_in_ms or 0) - ms, 0)
        if not left_ms:
            self.board.reset()
        return left_ms

    def _controller(self) -> "Controller":
        if self.controller is None:
            raise ValueError("motors off: " + self.problem)
        return self.controller
