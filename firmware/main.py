"""Wires the board to the controller, and owns the sleep and the watchdog."""

import sys

from sunward_hal.standby import REPL_S, leave_standby, stop, unchecked_wiring, watch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward_hal.board import Files

_WATCHDOG_MS = 5000
_AFTER_CRASH_S = 15  # slow enough not to be a reset loop


def _wiring(files: "Files") -> "dict[str, Any] | None":
    from sunward.storage.records import unpack_json

    try:
        return unpack_json("wiring", files.read("wiring") or b"")
    except (OSError, ValueError):
        return None


def _reserve_memory() -> bytes:
    try:
        use = unchecked_wiring().get("network")
        if use:
            from sunward_hal.reserve import reserve_for_network

            return reserve_for_network(use == "tls")
    except Exception:  # protection must start regardless; the link will report its own failure
        pass
    return b""


def _run() -> None:
    globals().pop("rp2", None)  # left by a Pico's own start-up, it holds the PIO assembler
    _held_for_good = _reserve_memory()
    if sys.platform == "esp32":
        from sunward_hal.esp32 import Board
    else:
        from sunward_hal.rp2040 import Board
    from sunward.runtime import Runtime

    board = Board()
    leave_standby()  # only now, as the imports take seconds
    runtime = Runtime(board, _wiring(board.files))
    watchdog = watch(_WATCHDOG_MS)
    try:
        while True:
            watchdog.feed()
            board.sleep(runtime.step())
    finally:
        board.outputs_off()


_standby_s = _AFTER_CRASH_S
try:
    _run()
except KeyboardInterrupt:
    _standby_s = REPL_S
except Exception as error:
    from sunward_hal.tracebacks import report

    report(error)
finally:
    stop(_standby_s)
    print("\nSunward stopped, motors off. Ctrl-D restarts it; so does waiting %d s." % _standby_s)
