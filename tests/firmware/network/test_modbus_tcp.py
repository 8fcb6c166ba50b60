"""Modbus TCP on the simulated tracker, with clients in memory. Their frames are pymodbus's."""

import random
import socket

import pytest
from pymodbus.client import ModbusTcpClient
from pymodbus.framer import FramerSocket
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.register_message import ReadHoldingRegistersRequest, WriteSingleRegisterRequest

from tests.firmware.network.master import ALARM, AUTO, HAIL, HOLD, MODE, ORDER, STATE, Polled
from tests.firmware.network.mosquitto import PATIENCE_S, firmware, wait_for
from tests.firmware.network.online import WIFI

TCP = {"modbus_tcp.enabled": True, "ntp.server": ""}
FRAMER = FramerSocket(DecodePDU(False))
REFUSED = 4


def reading(address, count=1, unit=1, transaction=1):
    request = ReadHoldingRegistersRequest(
        address=address, count=count, dev_id=unit, transaction_id=transaction
    )
    return FRAMER.buildFrame(request)


def writing(address, value):
    return FRAMER.buildFrame(WriteSingleRegisterRequest(address=address, registers=[value]))


class Client:
    """It is also the tracker's end of its connection."""

    def __init__(self, tracker):
        self.sent, self.heard, self.closed, self.room = b"", b"", False, 10**6
        self._tracker = tracker
        tracker.waiting.append(self)

    def read(self):
        data, self.sent = self.sent[:256], self.sent[256:]
        return data

    def write(self, data):
        self.heard += data[: self.room]
        return len(data[: self.room])

    def close(self):
        self.closed = True

    def put(self, data, seconds=0.5):
        """The replies that come within that time."""
        self.sent += data
        self._tracker.run(seconds)
        replies = []
        while self.heard:
            size = 6 + int.from_bytes(self.heard[4:6])
            _, unit, transaction, body = FRAMER.decode(self.heard[:size])
            replies.append(FRAMER.decoder.decode(body))
            replies[-1].dev_id, replies[-1].transaction_id = unit, transaction
            self.heard = self.heard[size:]
        return replies

    def ask(self, data):
        (reply,) = self.put(data)
        return reply.exception_code if reply.isError() else reply.registers


class Served(Polled):
    """It is also its own listener."""

    def __init__(self, settings=None):
        super().__init__(WIFI | TCP | (settings or {}))
        self.waiting, self.ports = [], []
        self.plant.radio.listen = lambda port: self.ports.append(port) or self
        self.reset().run(10)

    def accept(self):
        return self.waiting.pop(0) if self.waiting else None

    def close(self):
        self.ports.pop()


def test_it_is_off_by_default():
    tracker = Served({"modbus_tcp.enabled": False})
    assert tracker.ports == [] and tracker.do("get modbus_tcp.port") == ["modbus_tcp.port = 502"]


def test_it_is_read_only_until_it_is_allowed_and_needs_no_rs485():
    tracker = Served({"modbus.enabled": False})
    client = Client(tracker)
    assert tracker.ports == [502] and tracker.events("network") == [
        "network Modbus at 127.0.0.1:502"
    ]
    assert client.ask(reading(40000, 122))[:2] == [0x5375, 0x6E53]
    for address, value in ((ORDER, HAIL), (ALARM, 1), (HOLD, 60), (MODE, 1), (1054, 5)):
        assert client.ask(writing(address, value)) == REFUSED
    assert client.ask(reading(STATE)) == [0]
    tracker.do("set modbus_tcp.control true")
    assert Client(tracker.run(1)).ask(writing(ALARM, 1)) == [1] and tracker.state == "wind"
    assert client.closed and tracker.ports == [502] and tracker.faults == []


def test_it_is_a_source_apart_from_the_bus_and_is_not_the_buss_master():
    tracker = Served({"modbus_tcp.control": True})
    client = Client(tracker)
    assert client.ask(writing(ORDER, HAIL)) == [HAIL] and tracker.write(ORDER, AUTO) == 0
    assert tracker.state == "hail" and client.ask(writing(ORDER, AUTO)) == [AUTO]
    assert tracker.state == "tracking"
    tracker.do("set modbus.silence_s 5")
    assert [client.ask(reading(STATE)) for _ in range(16)][-1] == [11]


def test_requests_may_come_in_pieces_or_together_and_for_any_unit():
    client = Client(Served())
    frames = [reading(STATE, 1, unit, 100 + unit) for unit in (0, 1, 255)] * 10
    replies = [reply for byte in frames[0] for reply in client.put(bytes([byte]), 0.3)]
    replies += client.put(b"".join(frames[1:]), 2)
    assert [(r.dev_id, r.transaction_id, r.registers) for r in replies] == [
        (unit, 100 + unit, [0]) for unit in (0, 1, 255)
    ] * 10


def test_a_fourth_client_takes_the_place_of_the_one_silent_longest():
    tracker = Served()
    clients = [Client(tracker) for _ in range(3)]
    tracker.run(1)
    assert clients[1].ask(reading(STATE)) == clients[0].ask(reading(STATE)) == [0]
    assert Client(tracker).ask(reading(STATE)) == [0]
    assert [client.closed for client in clients] == [False, False, True]


def test_nonsense_or_unread_replies_cost_only_that_connection():
    tracker, rng = Served(), random.Random(1)
    good, deaf = Client(tracker), Client(tracker)
    deaf.room, deaf.sent = 0, reading(STATE)
    for data in (b"GET / HTTP/1.1\r\n", bytes(6), b"\0\0\0\0\xff\xff", rng.randbytes(300)):
        client = Client(tracker)
        assert client.put(data) == [] and client.closed
    for size in range(2, 60):  # sound frames, with anything in them
        body = bytes([1, rng.choice([3, 4, 6, 16, 43])]) + rng.randbytes(size - 2)
        assert good.put(bytes([0, 1, 0, 0, 0, size]) + body, 0.15)[0].isError()
    assert deaf.closed and good.ask(reading(STATE)) == [0] and tracker.faults == []


def test_it_listens_again_after_the_access_point_was_gone():
    tracker = Served()
    client = Client(tracker)
    tracker.run(1).fail("wifi-lost", seconds=60).run(30)
    assert client.closed and tracker.ports == [] and "modbus_tcp-offline" in tracker.faults
    assert Client(tracker.run(120)).ask(reading(STATE)) == [0] and tracker.faults == []


def test_a_flood_starves_neither_another_client_nor_a_wind_stow():
    tracker = Served().settle()
    flood, other = Client(tracker), Client(tracker)
    flood.sent = reading(40000, 122) * 1000
    assert other.ask(reading(STATE)) == [0]
    tracker.fail("gust")
    assert tracker.until(lambda: tracker.powered, 3) < 3 * 18 / 30 + 1
    assert flood.sent and flood.heard


@pytest.mark.long
def test_pymodbus_reaches_the_hals_own_sockets_under_micropython():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = {"wifi.enabled": True, "modbus_tcp.port": port, "modbus_tcp.control": True} | TCP
    with firmware(settings) as ask:
        wait_for(lambda: ask("[event for event in live.events if 'Modbus at' in event]"))
        for _ in range(5):  # more than it has room for at once
            with ModbusTcpClient("127.0.0.1", port=port, timeout=PATIENCE_S) as client:
                assert not client.write_register(1054, 600).isError()
                assert client.read_holding_registers(1000, count=57).registers[3] == 9
                assert client.read_holding_registers(40118, count=2).registers == [1, 0b1001]
        assert ask("controller.faults.active") == []
