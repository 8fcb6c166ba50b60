"""The parser's limits, and seeded fuzzing. http.client's parser is the reference."""

import io
import random
from http.client import parse_headers

import pytest

from sunward.network.web.request import Rejected, Request
from tests.firmware.network.web.phone import Client, request

KEPT = ("Host", "Origin", "Authorization")
SPLINTERS = [b"\r", b"\n", b"\r\n\r\n", b":", b" ", b"\0", b"\xff", b"-1", b"9" * 30, b"A" * 5000]
SPLINTERS += [b"\r\nContent-Length: 5", b"\r\nTransfer-Encoding: chunked", b"\r\nHost: 1"]


class Trickle(Client):
    """Its bytes come in pieces of any size, with pauses."""

    def __init__(self, data, rng):
        super().__init__(data)
        self._rng = rng

    def read(self):
        self.bytes_a_read = self._rng.choice([0, 1, 2, 7, 100, 256, 256])
        return super().read()


def read_whole(client):
    """The request and its body; None if it is cut short."""
    found, body = Request(client), b""
    while not found.read_head():
        held = [value for value in vars(found).values() if isinstance(value, bytes)]
        assert sum(map(len, [*held, *found.headers.values()])) < 2048
        if not client.sent:
            return None
    while (piece := found.read_body()) or found.unread_bytes and client.sent:
        body += piece
    return found, body


def sound_request(rng):
    def word(most):
        return "".join(rng.choices("abcXYZ019:;=/.", k=rng.randint(1, most)))

    headers = {name: word(60) for name in rng.sample(KEPT, rng.randint(0, 3))}
    headers |= {f"X-{number}": word(900) for number in range(rng.randint(0, 3))}
    body, path = rng.randbytes(rng.choice([0, 1, 40, 3000])), "/" + word(30)
    return request("POST", path, body, **headers), path, body


def spoiled(data, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(min(len(data), 300) + 1)
        splinter = rng.choice([*SPLINTERS, rng.randbytes(rng.randint(0, 20))])
        data = data[:at] + splinter + data[at + rng.choice([0, 0, 1, 10, 10000]) :]
    return data


@pytest.mark.parametrize("seed", range(3))
def test_a_sound_request_reads_the_same_however_it_is_cut_up(seed):
    rng = random.Random(seed)
    for _ in range(100):
        data, path, body = sound_request(rng)
        expected = parse_headers(io.BytesIO(data.partition(b"\n")[2]))
        found, found_body = read_whole(Trickle(data + b"more", rng))
        assert (found.method, found.path, found_body) == (b"POST", path.encode(), body)
        for name in KEPT:
            assert found.headers.get(name.lower().encode(), b"").decode() == expected.get(name, "")


@pytest.mark.parametrize("seed", range(3))
def test_a_spoiled_request_is_read_or_rejected_in_bounded_memory(seed):
    rng, statuses = random.Random(seed), set()
    for _ in range(400):
        try:
            read_whole(Trickle(spoiled(sound_request(rng)[0], rng), rng))
        except Rejected as rejection:
            statuses.add(rejection.args[0][:3])
    assert {"400", "431"} <= statuses <= {"400", "411", "413", "414", "431"}


@pytest.mark.parametrize(
    ("data", "status"),
    [
        (request("GET", "/" + "a" * 256), "414"),
        (request("GET", "/", Origin="a" * 256), "431"),
        (request("GET", "/", Cookie="a" * 4096), "431"),
        (request("POST", "/", **{"Transfer-Encoding": "chunked"}), "411"),
        (request("POST", "/", **{"Content-Length": "9" * 9}), "413"),
        (request("POST", "/", **{"Content-Length": "-1"}), "400"),
        (request("POST", "/", **{"content-length": 3}), "400"),
        (request("GET", "/", **{"Origin ": "a"}), "400"),
        (b"GET /\r\n\r\n", "400"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_limits(data, status):
    with pytest.raises(Rejected, match=status):
        read_whole(Client(data))
