"""`log`, `version`, `maintenance` and `reboot`."""

import sys

from sunward import VERSION
from sunward.compat import const
from sunward.console.common import at_rest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services
    from sunward_hal.board import Files

_CHUNK_BYTES = const(512)
_USUAL_LINES = const(20)
_MOST_LINES = const(100)
_LONGEST_LINE = const(160)
_REPLY_MS = const(200)  # for `ok` to get out


def do_log(services: "Services", words: "list[str]") -> "Reply":
    word = words[0].lower() if words else str(_USUAL_LINES)
    if word != "all" and not (word.isdigit() and 1 <= int(word) <= _MOST_LINES):
        raise ValueError("log takes a number from 1 to %d, or all" % _MOST_LINES)
    count = 0 if word == "all" else int(word)
    files = services.board.files
    sizes = files.size("log.old"), files.size("log")
    pending = services.log.pending[:]
    skip = max(sum(sizes) - (count + 1) * _LONGEST_LINE, 0) if count else 0
    last: list[str] = []
    for source in (
        _lines(files, "log.old", skip, sizes[0]),
        _lines(files, "log", max(skip - sizes[0], 0), sizes[1]),
        [line.strip() for line in pending],
    ):
        for line in source:
            if count and line:
                last = last[-count + 1 :] + [line] if count > 1 else [line]
            else:
                yield line
    yield from last


def _lines(files: "Files", name: str, start: int, end: int) -> "Reply":
    partial = b""
    for offset in range(start, end, _CHUNK_BYTES):
        chunk = files.read(name, offset, min(_CHUNK_BYTES, end - offset)) or b""
        lines = (partial + chunk).split(b"\n")
        partial = lines.pop()[-_LONGEST_LINE:]
        for line in lines:
            try:
                text = line.decode()
            except UnicodeError:
                continue
            # A damaged line must not pass for the end of the reply.
            if text[:2] == "- " or text[:4].isdigit():
                yield text
        yield None


def do_version(services: "Services", words: "list[str]") -> "Reply":
    yield "sunward " + VERSION
    yield "%s %s.%s.%s" % ((sys.implementation.name,) + tuple(sys.implementation.version)[:3])
    if services.running():
        yield "board " + services.board_name


def do_maintenance(services: "Services", words: "list[str]") -> "Reply":
    files = services.board.files
    if words:
        if words[0].lower() not in ("on", "off"):
            raise ValueError("usage: maintenance [on|off]")
        if services.running():
            yield from at_rest(services, services.status())
        if words[0].lower() == "on":
            files.write("maintenance", b"on")
        else:
            files.remove("maintenance")
        services.log.add("maintenance", words[0].lower())
    yield "maintenance " + ("on" if files.size("maintenance") else "off")


def do_reboot(services: "Services", words: "list[str]") -> "Reply":
    if services.running():
        yield from at_rest(services, services.status())
    services.log.add("reboot")
    services.stand_down("restarting", _REPLY_MS)
