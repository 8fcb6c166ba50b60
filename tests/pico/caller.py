"""A TCP client on the emulated Pico W's network, whose waits run the emulator.

Its frames go straight to the emulated radio, and no socket is opened.
"""

from itertools import count

from rp2040py.external.cyw43 import nat, net

_PORTS = count(50000)
_SEGMENT_BYTES = 536  # which every TCP takes
_WINDOW_BYTES = 8000
_SLICE_S = 0.005
_CONNECT_S = 1


class Caller:
    """It has a socket's `sendall`, `recv` and `close`. It never sends a segment again."""

    def __init__(self, pico, port, timeout_s=60):
        self._pico, self._ports, self._timeout_s = pico, (next(_PORTS), port), timeout_s
        self._resets, self._sequence, self._expected = pico.resets, 1000, None
        self._received, self._ended = b"", False
        pico.lan.callers[self._ports[0]] = self._hear
        self._send(net.TCP_SYN)
        self._wait(lambda: self._expected is not None, _CONNECT_S)
        if self._expected is None:
            raise ConnectionRefusedError("connection refused")

    def sendall(self, data):
        for start in range(0, len(data), _SEGMENT_BYTES):
            self._send(net.TCP_ACK | net.TCP_PSH, data[start : start + _SEGMENT_BYTES])

    def recv(self, size):
        self._wait(lambda: self._received, self._timeout_s)
        data, self._received = self._received[:size], self._received[size:]
        return data

    def close(self):
        if self._pico.resets == self._resets:
            self._send(net.TCP_ACK | net.TCP_FIN)

    def _wait(self, condition, seconds):
        end_s = self._pico.seconds + seconds
        while not (condition() or self._ended or self._pico.resets != self._resets):
            if self._pico.seconds > end_s:
                raise TimeoutError("timed out")
            self._pico.run(_SLICE_S)

    def _send(self, flags, payload=b""):
        ends = nat.GATEWAY_IP, nat.GUEST_IP
        numbers = self._sequence, (self._expected or 0) % 2**32
        segment = net.pack_tcp(*ends, *self._ports, *numbers, flags, _WINDOW_BYTES, payload)
        self._sequence += len(payload) + bool(flags & (net.TCP_SYN | net.TCP_FIN))
        self._pico.lan.send_to_board(net.pack_ipv4(*ends, net.IP_PROTO_TCP, segment))

    def _hear(self, segment):
        if segment.flags & net.TCP_RST:
            self._ended = True
            return
        if segment.flags & net.TCP_SYN:
            self._expected = segment.seq + 1
        elif segment.seq == self._expected % 2**32:
            self._received += segment.payload
            self._ended |= bool(segment.flags & net.TCP_FIN)
            self._expected += len(segment.payload) + self._ended
        if segment.payload or segment.flags & (net.TCP_SYN | net.TCP_FIN):
            self._send(net.TCP_ACK)
