"""Waits for `sunward update`. The code that talks to it is loaded only while it is connected."""

from sunward.compat import borrow, const
from sunward.network.update import SOURCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.tasks import Task, WifiLink
    from sunward_hal.board import Launcher, Socket

_POLL_MS = const(500)
_PROBATION_S = const(86400)  # so that it has met every hour of the day
_REFUSAL_LOG_GAP_S = const(3600)  # or strangers could fill the log


def serve(wifi: "WifiLink") -> "Task":
    """One client at a time. The port stays open whichever network the board is on."""
    launcher, log, status = wifi.radio.launcher(), wifi.services.log, wifi.status
    port = status.settings()["update.port"]
    listener = wifi.radio.listen(port)
    was_joined, log_refusal_from_s = False, 0
    try:
        wifi.services.faults.set("update-offline", False)
        while True:
            if wifi.joined and not was_joined:
                log.add("network", "updates at %s:%d" % (wifi.radio.address(), port))
            was_joined = wifi.joined
            _tidy(wifi, launcher)
            client = listener.accept()
            if client:
                try:
                    yield from _talk(wifi, launcher, client)
                except ValueError as error:
                    if status.uptime_s() >= log_refusal_from_s:
                        log_refusal_from_s = status.uptime_s() + _REFUSAL_LOG_GAP_S
                        log.add(SOURCE, "refused: %s" % error)
            yield _POLL_MS
    finally:
        listener.close()


def _talk(wifi: "WifiLink", launcher: "Launcher", client: "Socket") -> "Task":
    """Raises ValueError for a client that does not have the key."""
    try:
        yield from wifi.until_motors_rest()
        yield from borrow("sunward.network.update.session").Session(wifi, launcher, client).run()
    except OSError:  # it has gone, or is silent
        pass
    finally:
        client.close()


def _tidy(wifi: "WifiLink", launcher: "Launcher") -> None:
    phase, status = launcher.update_phase(), wifi.status
    if phase in ("armed", "trial") or status.motors_busy():
        return
    if any(source == SOURCE for _, source, _ in status.stows()):
        wifi.orders.release("wind", SOURCE)
    if phase == "probation" and status.uptime_s() >= _PROBATION_S:
        launcher.end_probation()
