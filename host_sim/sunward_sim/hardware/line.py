"""A serial line, with the board at one end and the host at the other."""

_BUFFER = 256


class Line:
    def __init__(self) -> None:
        self.to_board = b""
        self.to_host = bytearray()
        self.room: int | None = None  # how much may wait for a host that is not reading

    def read(self) -> bytes:
        data = self.to_board
        if data:
            data, self.to_board = data[:_BUFFER], data[_BUFFER:]
        return data

    def write(self, data: bytes, /) -> int:
        room = _BUFFER if self.room is None else min(self.room - len(self.to_host), _BUFFER)
        taken = data[: max(room, 0)]
        self.to_host += taken
        return len(taken)

    def sent(self) -> bool:
        return True

    def take(self) -> bytes:
        """What the board has written since the last call."""
        data, self.to_host = bytes(self.to_host), bytearray()
        return data
