"""The lines that are the page's own, and those that it gives as a link and not as the console."""

import json
from binascii import unhexlify

from sunward.compat import borrow
from sunward.console.common import after_a_step, at_rest
from sunward.network.web import SOURCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from sunward.console import Reply
    from sunward.network.tasks import WifiLink
    from sunward.network.web.access_point import Fallback
    from sunward.network.web.button import BoardButton
    from sunward.network.web.history import History
    from sunward.network.web.jog import HeldJog
    from sunward.services import Services
    from sunward.status import Status

    class Context(Protocol):
        wifi: WifiLink
        services: Services
        status: Status
        button: BoardButton
        fallback: Fallback
        history: History
        jog: HeldJog
        began_calibration: bool

        def pose(self) -> list[float]: ...

        def note_calibration(self) -> None: ...


def begin(context: "Context", words: "list[str]") -> "Reply | None":
    """The first word is in lower case. Raises ValueError to refuse."""
    name, rest = words[0], words[1:]
    if name in _PAGE_ONLY:
        return _PAGE_ONLY[name](context, rest)
    command = borrow("sunward.console.commands").find(words)  # which counts the words
    if name in _AS_A_LINK:
        return _AS_A_LINK[name](context, rest)
    if name == "calibrate" and not context.status.calibrating() and rest != ["status"]:
        context.note_calibration()
    reply: Reply | None = command(context.services, rest)
    return reply


def _auto(context: "Context", words: "list[str]") -> "Reply":
    status = context.status
    context.wifi.orders.auto(SOURCE, not status.takes_remote_orders())
    for kind, source, _ in status.stows():
        yield "%s still asks for a %s stow" % (source, kind)


def _stow(context: "Context", words: "list[str]") -> "Reply":
    kind = words[0].lower() if words else "wind"
    seconds = borrow("sunward.dates.duration").parse_duration(words[1]) if words[1:] else None
    context.wifi.orders.stow(kind, seconds, SOURCE)
    if context.status.state() not in (kind, "manual"):
        yield "the state %s comes first" % context.status.state()


def _release(context: "Context", words: "list[str]") -> "Reply":
    context.wifi.orders.release(words[0].lower(), SOURCE)
    for kind, source, _ in context.status.stows():
        if kind == words[0].lower():
            yield "%s still asks for a %s stow" % (source, kind)


def _home(context: "Context", words: "list[str]") -> "Reply":
    """Only an owner who is there can tell that an obstacle was not taken for the end stop."""
    if context.button.unlocked_s() or not context.status.stored("commissioned", False):
        context.wifi.orders.home()
    elif context.status.takes_remote_orders():
        context.wifi.orders.home_unwatched(SOURCE)
    else:
        raise ValueError("the state is halted; resume first")
    yield None


def _hold(context: "Context", words: "list[str]") -> "Reply":
    """Begin a jog that lasts only while the bare word `hold` keeps coming."""
    if len(words) != 2:
        raise ValueError("usage: hold [AXIS DEGREES]")
    borrow("sunward.console.moving").do_jog(context.services, words)
    context.jog.begin()
    yield None  # the motor starts, after a write to the flash that the phone must not pay for
    context.jog.renew()


def _page(context: "Context", words: "list[str]") -> "Reply":
    wifi = context.wifi
    yield json.dumps(
        {
            "unlocked_s": context.button.unlocked_s(),
            "address": wifi.radio.address() if wifi.joined else None,
            "access_point": context.fallback.name if context.fallback.is_open else None,
            "networks": context.fallback.networks,
        }
    )


def _history(context: "Context", words: "list[str]") -> "Reply":
    for age_s, tilt_deg, gust_m_s in context.history.rows():
        yield "%d %s %.1f" % (age_s, "-" if tilt_deg is None else tilt_deg, gust_m_s)


def _join(context: "Context", words: "list[str]") -> "Reply":
    """Name and password change together, and are in hex since they may hold any character."""
    try:
        ssid, password = [unhexlify(word).decode() for word in (words + ["", ""])[:2]]
    except ValueError:
        raise ValueError("usage: join [NAME [PASSWORD]], both as UTF-8 in hex")
    services = context.services
    yield from at_rest(services, context.status)
    borrow("sunward.console.memory").require_room_for_a_change(services)
    tuning = context.wifi.orders.tuning()
    tuning.vet({"wifi.ssid": ssid, "wifi.password": password})
    yield from after_a_step(services, context.status)
    tuning.apply()
    tuning.save()
    services.log.add("set", "wifi.ssid = " + ssid)


_AS_A_LINK = {"auto": _auto, "stow": _stow, "release": _release, "home": _home}
_PAGE_ONLY = {"hold": _hold, "page": _page, "history": _history, "join": _join}
