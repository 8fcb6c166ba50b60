"""Look up a name without waiting, which MicroPython's own resolver cannot."""

from os import urandom

from sunward.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import TypeVar

    from sunward.network.wifi import Wifi

    T = TypeVar("T")

_MULTICAST = ("224.0.0.251", 5353)  # for a name in .local; the answer comes straight back
_ADDRESS_RECORD = b"\0\x01\0\x01"
_REPLY_MS = const(2000)
_POLL_MS = const(100)
_TRIES = const(3)


def ask(
    wifi: "Wifi", server: "tuple[str, int]", request: bytes, read: "Callable[[bytes], T | None]"
) -> "Generator[int, None, T | None]":
    """What `read` makes of the first datagram that it accepts; None if none comes in time."""
    socket = wifi.radio.udp(*server)
    try:
        socket.write(request)
        began = wifi.radio.ticks_ms()
        while True:
            yield _POLL_MS
            if wifi.since(began) > _REPLY_MS:
                return None
            found = read(socket.read())
            if found is not None:
                return found
    finally:
        socket.close()


def look_up(wifi: "Wifi", name: str) -> "Generator[int, None, str]":
    """The IPv4 address, or an OSError."""
    labels = name.strip().rstrip(".").lower().split(".")
    if len(labels) == 4 and all([part.isdigit() and int(part) < 256 for part in labels]):  # noqa: C419
        return ".".join([str(int(part)) for part in labels])
    question = b""
    for label in labels:
        if not 0 < len(label.encode()) < 64:
            raise OSError("%s is not a host's name" % name)
        question += bytes((len(label.encode()),)) + label.encode()
    query = urandom(2) + b"\x01\0\0\x01" + bytes(6) + question + b"\0" + _ADDRESS_RECORD
    server = _MULTICAST if labels[-1] == "local" else wifi.radio.name_server()
    for _ in range(_TRIES):
        address = yield from ask(wifi, server, query, lambda reply: _address(query, reply))
        if address:
            return address
        if address == "":
            raise OSError("there is no host " + name)
    raise OSError("no answer when looking up " + name)


def _address(query: bytes, reply: bytes) -> "str | None":
    """Empty if the answer holds no address; None if this is no answer to the query."""
    at = len(query)
    if reply[:2] != query[:2] or reply[12:at].lower() != query[12:] or reply[2] < 0x80:
        return None
    try:
        for _ in range(0 if reply[3] & 15 else min(reply[7], 16)):
            while 0 < reply[at] < 0xC0:  # a name is labels, then a zero or a pointer
                at += reply[at] + 1
            at += 12 if reply[at] else 11
            size = reply[at - 2] << 8 | reply[at - 1]
            if reply[at - 10 : at - 8] == _ADDRESS_RECORD[:2] and size == 4:
                return "%d.%d.%d.%d" % (reply[at], reply[at + 1], reply[at + 2], reply[at + 3])
            at += size
    except IndexError:
        return None
    return ""
