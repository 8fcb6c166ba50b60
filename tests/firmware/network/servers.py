"""Name and time servers on loopback. Replies are laid out as RFC 1035 and RFC 4330 give them."""

import socketserver
import struct
import threading
from contextlib import contextmanager


def ntp_reply(request, seconds, first=0x24, stratum=2, spread_s=0, quote=None):
    stamp = struct.pack(">II", seconds % 2**32, 1)
    head = struct.pack(">BBBbII4s", first, stratum, 6, -20, 100, spread_s << 16, b"RATE")
    return head + stamp + (quote or request[40:48]) + stamp + stamp


def dns_reply(query, records, flags=0x8180):
    counts = struct.pack(">5H", flags, 1, len(records), 0, 0)
    return query[:2] + counts + query[12:] + b"".join(records)


def record(kind, data, name=b"\xc0\x0c"):
    return name + struct.pack(">HHIH", kind, 1, 300, len(data)) + data


@contextmanager
def serving(answer=lambda query: dns_reply(query, [record(1, b"\x7f\0\0\1")])):
    """Yields the port. By default, every name is loopback."""

    def handle(request, sender, server):
        request[1].sendto(answer(request[0]), sender)

    with socketserver.UDPServer(("127.0.0.1", 0), handle) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server.server_address[1]
        finally:
            server.shutdown()
