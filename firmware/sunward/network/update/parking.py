"""When an update may stow the array, and when the array is safe for a restart."""

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.status import Status

_AT_STOW_DEG = const(5)
_STATES_AT_WIND_STOW = ("wind", "fault")  # a dead anemometer is a fault, and stows too


def require_free_to_stow(status: "Status") -> None:
    """Somebody may be at the array, or it may need to stay steep."""
    if not status.takes_remote_orders():
        raise ValueError("it is halted or not commissioned, so it cannot stow")
    if status.under_manual_control():
        raise ValueError("it is under manual control; type auto first")
    for kind in [status.state()] + [kind for kind, _, _ in status.stows()]:
        if kind in ("hail", "snow", "cleaning"):
            raise ValueError("it is stowed for %s; update it when that has ended" % kind)
    if any(faulted for _, _, _, faulted in status.axes()):
        raise ValueError("a drive has a fault, so it cannot stow; see status")


def stowed_and_at_rest(status: "Status") -> bool:
    if status.state() not in _STATES_AT_WIND_STOW:
        return False
    if status.motors_busy() or status.stow_under_way():
        return False
    return all(
        abs(angle - target) <= _AT_STOW_DEG and not (unknown or faulted)
        for angle, target, unknown, faulted in status.axes()
    )
