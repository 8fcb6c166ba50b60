"""Whether a board has the memory for the work that loads the most code.

Running short would leave a change half applied, and an ESP32's radio with no memory.
"""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.services import Services

# Beside the command's own code, which is loaded by now. docs/memory.md has the method.
_CHANGE_BYTES = const(36000)
_CALIBRATION_BYTES = const(46000)


def require_room_for_a_change(services: "Services") -> None:
    _require(services, _CHANGE_BYTES, "edit tracker.toml and flash it")


def require_room_to_calibrate(services: "Services") -> None:
    _require(services, _CALIBRATION_BYTES, "flash it with fewer links until it is calibrated")


def _require(services: "Services", needed_bytes: int, advice: str) -> None:
    free_bytes = services.board.mem_free()
    if free_bytes is not None and free_bytes < needed_bytes:
        raise ValueError("too little memory is free for this; " + advice)
