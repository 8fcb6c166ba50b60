"""Answer a request from blocks of registers, with the exceptions that Modbus specifies."""

from struct import pack, unpack

from sunward.compat import const
from sunward.network.remote import Busy
from sunward.orders import Refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Protocol

    class Registers(Protocol):
        first: int
        size: int

        def read(self, offset: int, count: int) -> bytes: ...

        def write(self, offset: int, data: bytes) -> None:
            """Raises Illegal or Refused."""


BAD_FUNCTION, BAD_ADDRESS, BAD_VALUE = 1, 2, 3
_FAILURE = const(4)
_BUSY = const(6)
_MOST_READ = const(125)
_MOST_WRITTEN = const(123)


class Illegal(Exception):
    """Its argument is the exception code."""


def answer(request: bytes, blocks: "Sequence[Registers]") -> bytes:
    """Both are a function code and its data, without the unit or the checksum."""
    try:
        return _serve(request, blocks)
    except Illegal as error:
        code = error.args[0]
    except Busy:
        code = _BUSY
    except Refused:
        code = _FAILURE
    return bytes((request[0] | 0x80, code))


def _serve(request: bytes, blocks: "Sequence[Registers]") -> bytes:
    function = request[0]
    if function not in (3, 4, 6, 16):
        raise Illegal(BAD_FUNCTION)
    if len(request) < 5:
        raise Illegal(BAD_VALUE)
    address, count = unpack(">HH", request[1:5])
    if function == 16:
        data = request[6:]
        sound = 1 <= count <= _MOST_WRITTEN and len(data) == 2 * count and request[5] == len(data)
    elif function == 6:
        data, count, sound = request[3:], 1, len(request) == 5
    else:
        data, sound = b"", len(request) == 5 and 1 <= count <= _MOST_READ
    if not sound:
        raise Illegal(BAD_VALUE)
    for block in blocks:
        offset = address - block.first
        if 0 <= offset <= block.size - count:
            if data:
                block.write(offset, data)
                return request[:5]
            return pack("BB", function, 2 * count) + block.read(offset, count)
    raise Illegal(BAD_ADDRESS)


def text(words: str, registers: int) -> bytes:
    return (words.encode() + bytes(2 * registers))[: 2 * registers]
