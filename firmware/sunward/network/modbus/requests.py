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
        first_register: int
        register_count: int

        def read(self, offset: int, count: int) -> bytes: ...

        def write(self, offset: int, data: bytes, answered: bool) -> None:
            """Raises Illegal or Refused, and has then changed nothing if the write is answered."""


BAD_FUNCTION, BAD_ADDRESS, BAD_VALUE = 1, 2, 3
_DEVICE_FAILURE = const(4)
_DEVICE_BUSY = const(6)
_EXCEPTION_FLAG = const(0x80)
_READ_HOLDING = const(3)
_READ_INPUT = const(4)
_WRITE_ONE = const(6)
_WRITE_MANY = const(16)
_HEAD_BYTES = const(5)  # the function, the address, and a count or one value
_REGISTER_BYTES = const(2)
_MOST_REGISTERS_READ = const(125)
_MOST_REGISTERS_WRITTEN = const(123)


class Illegal(Exception):
    """Its argument is the exception code."""


def answer(
    request: bytes, blocks: "Sequence[Registers]", answered: bool = True, writable: bool = True
) -> bytes:
    """Both are a function code and its data, without the unit or the checksum.

    A broadcast is not `answered`, so nobody will hear of a refusal.
    """
    try:
        if request[0] in (_WRITE_ONE, _WRITE_MANY) and not writable:
            raise Refused("the link is read-only")
        return _serve(request, blocks, answered)
    except Illegal as error:
        code = error.args[0]
    except Busy:
        code = _DEVICE_BUSY
    except Refused:
        code = _DEVICE_FAILURE
    return bytes((request[0] | _EXCEPTION_FLAG, code))


def _serve(request: bytes, blocks: "Sequence[Registers]", answered: bool) -> bytes:
    function = request[0]
    if function not in (_READ_HOLDING, _READ_INPUT, _WRITE_ONE, _WRITE_MANY):
        raise Illegal(BAD_FUNCTION)
    if len(request) < _HEAD_BYTES:
        raise Illegal(BAD_VALUE)
    address, count = unpack(">HH", request[1:_HEAD_BYTES])
    if function == _WRITE_MANY:
        data = request[_HEAD_BYTES + 1 :]  # after its size
        sound = 1 <= count <= _MOST_REGISTERS_WRITTEN and len(data) == _REGISTER_BYTES * count
        sound = sound and request[_HEAD_BYTES] == len(data)
    elif function == _WRITE_ONE:
        data, count, sound = request[-_REGISTER_BYTES:], 1, len(request) == _HEAD_BYTES
    else:
        data, sound = b"", len(request) == _HEAD_BYTES and 1 <= count <= _MOST_REGISTERS_READ
    if not sound:
        raise Illegal(BAD_VALUE)
    for block in blocks:
        offset = address - block.first_register
        if 0 <= offset <= block.register_count - count:
            if data:
                block.write(offset, data, answered)
                return request[:_HEAD_BYTES]
            return pack("BB", function, _REGISTER_BYTES * count) + block.read(offset, count)
    raise Illegal(BAD_ADDRESS)


def text(words: str, registers: int) -> bytes:
    size_bytes = _REGISTER_BYTES * registers
    return (words.encode() + bytes(size_bytes))[:size_bytes]
