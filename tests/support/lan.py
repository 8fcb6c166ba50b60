"""The network that an emulated radio joins. No frame leaves this process.

Names and the time are answered from memory. A TCP connection goes through only if it is to
SERVER, on a port that the test has listed, and then it ends on loopback.
"""

import asyncio
import socket
import time
from contextlib import suppress

from rp2040py.external.cyw43 import nat, net

from tests.firmware.network.servers import dns_reply, ntp_reply, record

SERVER = "192.0.2.7"  # reserved for examples by RFC 5737
HOSTS = ("broker.test", "time.test", "broker.local")
_DNS, _MULTICAST_DNS, _NTP = 53, 5353, 123
_NO_SUCH_NAME = 0x8183
_NTP_1970 = 2208988800


class Lan:
    """`deliver` hands the board an Ethernet frame, and `utc` gives the time server's answer."""

    def __init__(self, deliver, utc, ports=()):
        self.names_asked = []
        self.connections = 0  # that a server accepted
        self.tcp_bytes_in = 0  # delivered to the board
        self.awaited = False  # the board has sent something, and no server has answered yet
        self.callers = {}  # by its own port, what hears the segments for a client of the board
        self._board_mac = bytes(6)
        self._deliver, self._utc, self._ports = deliver, utc, set(ports)
        self._loop = asyncio.new_event_loop()
        self._arp, self._dhcp = nat.ArpResponder(), nat.DhcpServer()
        self._tcp = nat.TcpReflector(self, self._deliver_tcp, connect_fn=self._connect)

    def handle_outbound_ethernet_frame(self, frame):
        """A frame from the board. The name is the one that rp2040py calls."""
        ethernet = net.parse_ethernet(frame)
        self._board_mac = ethernet.src_mac
        if reply := self._arp.maybe_handle(ethernet) or self._dhcp.maybe_handle(ethernet):
            self._deliver(reply)
        elif ethernet.ethertype == net.ETHERTYPE_IPV4:
            packet = net.parse_ipv4(ethernet.payload)
            if packet.proto == net.IP_PROTO_UDP:
                self._answer_datagram(ethernet, packet)
            elif packet.proto == net.IP_PROTO_TCP:
                segment = net.parse_tcp(packet.payload)
                if packet.dst_ip == nat.GATEWAY_IP and segment.dst_port in self.callers:
                    self.callers[segment.dst_port](segment)
                    return
                self.awaited |= bool(segment.payload or segment.flags & net.TCP_SYN)
                self._tcp.maybe_handle(ethernet, packet)

    def send_to_board(self, packet):
        """An IPv4 packet."""
        self._deliver(
            net.pack_ethernet(self._board_mac, nat.GATEWAY_MAC, net.ETHERTYPE_IPV4, packet)
        )

    def reset(self):
        """The board has left the network."""
        self._tcp.reset()

    def schedule_threadsafe(self, coroutine):
        """What TcpReflector asks of its owner."""
        self._loop.create_task(coroutine)

    def exchange(self, patience_s=0.0):
        """Pass on what is waiting, and give a server `patience_s` of real time to answer."""
        end = time.monotonic() + patience_s
        self._loop.run_until_complete(asyncio.sleep(0))
        while self.awaited and time.monotonic() < end:
            self._loop.run_until_complete(asyncio.sleep(0.001))
        self.awaited = False

    def close(self):
        self.reset()
        self._loop.run_until_complete(asyncio.sleep(0.001))
        self._loop.close()

    async def _connect(self, address, port):
        if address != SERVER or port not in self._ports:
            raise ConnectionRefusedError
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        self.connections += 1
        write_eof = writer.write_eof

        def write_eof_if_open():
            with suppress(OSError):  # the board may close a connection to a server that has died
                write_eof()

        writer.write_eof = write_eof_if_open
        return reader, writer

    def _deliver_tcp(self, frame):
        segment = net.parse_tcp(net.parse_ipv4(net.parse_ethernet(frame).payload).payload)
        if segment.payload or segment.flags != net.TCP_ACK:
            self.awaited = False
        self.tcp_bytes_in += len(segment.payload)
        self._deliver(frame)

    def _answer_datagram(self, ethernet, packet):
        request, source = net.parse_udp(packet.payload), packet.dst_ip
        if request.dst_port == _NTP and source == socket.inet_aton(SERVER):
            answer = ntp_reply(request.payload, int(self._utc()) + _NTP_1970)
        elif request.dst_port == _DNS:
            answer = self._look_up(request.payload)
        elif request.dst_port == _MULTICAST_DNS != request.src_port:  # not the board's own adverts
            answer, source = self._look_up(request.payload), socket.inet_aton(SERVER)
        else:
            return
        reply = net.pack_udp(source, packet.src_ip, request.dst_port, request.src_port, answer)
        reply = net.pack_ipv4(source, packet.src_ip, net.IP_PROTO_UDP, reply)
        self._deliver(
            net.pack_ethernet(ethernet.src_mac, nat.GATEWAY_MAC, net.ETHERTYPE_IPV4, reply)
        )

    def _look_up(self, query):
        labels, at = [], 12  # after the header
        while size := query[at]:
            labels.append(query[at + 1 : at + 1 + size].decode())
            at += 1 + size
        self.names_asked.append(".".join(labels))
        if self.names_asked[-1] not in HOSTS:
            return dns_reply(query, [], _NO_SUCH_NAME)
        return dns_reply(query, [record(1, socket.inet_aton(SERVER))])
