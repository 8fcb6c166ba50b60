"""Which console lines the page may give. None may release, prevent or delay a wind stow."""

from sunward.network.web import SOURCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.web.commands import Context
    from sunward.status import Status
    from sunward.values import Values

_READING = "help status sensors sun get log version page history"
_HARMLESS_ORDERS = "time stop stow release mark answer checklist"
_MOVES = "goto jog hold home calibrate"
_SLOW = "set save join align calibrate"  # each holds up the loop for a moment
# Every other setting is taken to bear on protection.
_HARMLESS_SECTIONS = "strategy optimal threshold stepped seasonal rows night cleaning ntp rain"
_SAFER_WHEN_LOWER = ("wind.gust_m_s", "wind.mean_m_s", "wind.release_percent")
_SAFER_WHEN_HIGHER = ("wind.hold_s", "snow.hold_s")


def permit(context: "Context", words: "list[str]") -> None:
    """Raises ValueError, which says what would allow the line."""
    name, status = words[0], context.status
    ends_halt = name == "auto" and status.state() == "halted"
    if ends_halt or name == "answer" and not context.began_calibration:
        _require_owner_there(context)
    if name in _READING.split() + _HARMLESS_ORDERS.split() or words == ["calibrate", "status"]:
        return
    if name not in _MOVES.split() + _SLOW.split() + ["auto", "clear"]:
        raise ValueError("the page does not take that command; the console on USB may")
    if name in _MOVES.split():
        _require_no_other_cleaner(status)
    if name in _SLOW.split() and not context.wifi.no_stow_is_near():
        raise ValueError("the wind is too near its limit for this; try again when it is calmer")
    if _may_weaken_protection(status, words):
        if status.wind_hold() or status.order() == "wind" or status.stow_under_way():
            raise ValueError("the array is stowing, or is stowed for wind; try again after that")
        _require_owner_there(context)


def _require_owner_there(context: "Context") -> None:
    if not context.button.unlocked_s():
        raise ValueError("this bears on protection; press the board's button, and try again")


def _require_no_other_cleaner(status: "Status") -> None:
    for kind, source, _ in status.stows():
        if kind == "cleaning" and source != SOURCE:
            raise ValueError("it is stowed for cleaning; end that from the source %s" % source)


def _may_weaken_protection(status: "Status", words: "list[str]") -> bool:
    name = words[0]
    if name == "set":
        setting, *value = " ".join(words[1:]).replace("=", " ").split() or [""]
        return _weakens(status.settings(), setting.lower(), " ".join(value))
    if name == "join":
        return _weakens(status.settings(), "wifi.ssid", "")
    if name == "calibrate":  # a new tracker has no protection to lose
        return status.state() == "halted" or bool(status.stored("commissioned", False))
    if name == "clear":  # it would end the stow for a fault
        return status.state() in ("fault", "wind")
    return name == "align"


def _weakens(values: "Values", setting: str, text: str) -> bool:
    section = setting.partition(".")[0]
    if section == "wifi":  # wind alarms may come that way
        return bool(values.get("mqtt.enabled") or values.get("modbus_tcp.enabled"))
    try:
        if setting in _SAFER_WHEN_LOWER:
            return not float(text) <= values[setting]
        if setting in _SAFER_WHEN_HIGHER:
            return not float(text) >= values[setting]
    except ValueError:
        return True
    return section not in _HARMLESS_SECTIONS.split()
