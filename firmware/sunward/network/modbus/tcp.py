"""Modbus TCP: the bus's registers, for a few clients on the Wi-Fi network."""

from struct import pack, unpack

from sunward.compat import const
from sunward.network.modbus.block import Block
from sunward.network.modbus.requests import answer
from sunward.network.modbus.sunspec import SunSpec
from sunward.network.remote import Remote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.tasks import Task, WifiLink
    from sunward_hal.board import Socket

_MOST_CLIENTS = const(3)  # a Pico W has five connections, and MQTT needs one
_IDLE_MS = const(250)
_POLL_MS = const(100)  # while a client is connected
_SOON_MS = const(20)

# A frame is its transaction, the protocol 0 and the size of the rest; then the unit and a request.
_HEAD_BYTES = const(6)
_SIZE_AT = const(4)
_LEAST_REST_BYTES = const(2)
_MOST_REST_BYTES = const(254)


class Server:
    """It outlasts the Wi-Fi link, and so do its set point and its limit on orders."""

    def __init__(self, wifi: "WifiLink") -> None:
        remote = Remote(wifi.services, wifi.status, wifi.orders, "modbus_tcp")
        sunspec = SunSpec(wifi.status, remote, wifi.radio.serial)
        self._blocks = (sunspec, Block(wifi.status, wifi.orders, remote))
        self._clients: list[_Client] = []  # the one that was answered longest ago is first

    def serve(self, wifi: "WifiLink") -> "Task":
        """Until the link fails."""
        port = wifi.status.settings()["modbus_tcp.port"]
        listener = wifi.radio.listen(port)
        try:
            wifi.services.faults.set("modbus_tcp-offline", False)
            wifi.services.log.add("network", "Modbus at %s:%d" % (wifi.radio.address(), port))
            while wifi.joined:
                self._admit(listener.accept())
                if self._answer_one(wifi.status.settings()["modbus_tcp.control"]):
                    yield _SOON_MS
                else:
                    yield _POLL_MS if self._clients else _IDLE_MS
            raise OSError("Wi-Fi is down")
        finally:
            listener.close()
            while self._clients:
                self._clients.pop().socket.close()

    def _admit(self, socket: "Socket | None") -> None:
        """A client that has vanished never says so, and must not keep a new one out."""
        if socket:
            self._clients.append(_Client(socket))
        if len(self._clients) > _MOST_CLIENTS:
            self._clients.pop(0).socket.close()

    def _answer_one(self, writable: bool) -> bool:
        """One request is all that a step may cost. True if there was one."""
        for client in self._clients:
            try:
                frame = client.take_frame()
                if not frame:
                    continue
                request = frame[_HEAD_BYTES + 1 :]
                client.reply(frame, answer(request, self._blocks, writable=writable))
                self._clients.append(client)
            except OSError:
                client.socket.close()
            self._clients.remove(client)
            return True
        return False


class _Client:
    """Any trouble raises OSError, and ends the connection."""

    def __init__(self, socket: "Socket") -> None:
        self.socket = socket
        self._received = b""

    def take_frame(self) -> bytes:
        """Empty until a whole one has come. Nothing more is read while one is waiting."""
        if len(self._received) < self._frame_bytes():
            self._received += self.socket.read()
        data, size = self._received, self._frame_bytes()
        if len(data) < size:
            return b""
        self._received = data[size:]
        return data[:size]

    def reply(self, frame: bytes, reply: bytes) -> None:
        """With the transaction and the unit of the frame, whichever unit that is."""
        data = frame[:_SIZE_AT] + pack(">HB", 1 + len(reply), frame[_HEAD_BYTES]) + reply
        if self.socket.write(data) < len(data):
            raise OSError("the client does not read its replies")

    def _frame_bytes(self) -> int:
        if len(self._received) < _HEAD_BYTES:
            return _HEAD_BYTES
        _, protocol, rest_bytes = unpack(">3H", self._received[:_HEAD_BYTES])
        if protocol or not _LEAST_REST_BYTES <= rest_bytes <= _MOST_REST_BYTES:
            raise OSError("the client does not speak Modbus")
        return _HEAD_BYTES + int(rest_bytes)
