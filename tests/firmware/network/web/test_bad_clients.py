"""Slow, stalled, oversized and malformed requests."""

import random
import socket
from contextlib import ExitStack, suppress

import pytest

from sunward.network.web.routes import PAGE_FILE
from sunward_sim.site.listener import HostListener
from tests.firmware.network.web.phone import Served, request
from tests.firmware.network.web.test_request import spoiled
from tests.support.tracker import Tracker

BIG_FILE = random.Random(0).randbytes(30000)


@pytest.fixture(scope="module")
def shared():
    tracker = Served()
    tracker.plant.files.write(PAGE_FILE, BIG_FILE)
    return tracker


def test_the_page_is_the_stored_file(shared):
    reply = shared.fetch(request("GET", "/?from=bookmark"), bytes_a_read=3)
    assert (reply.body, reply.headers["Content-Encoding"]) == (BIG_FILE, "gzip")


@pytest.mark.parametrize(
    ("line", "status"), [("", 400), ("stow\nstop", 400), ("stöw", 400), ("x" * 257, 413)]
)
def test_a_command_is_one_short_line(shared, line, status):
    assert shared.fetch(shared.command(line)).status == status and shared.state == "tracking"


def test_stalled_clients_are_dropped_and_keep_nobody_out(shared):
    stalled = [shared.connect(b"GET / HT"), shared.connect(request("GET", "/"), room=100)]
    stalled += [shared.connect(shared.command("get"), room=0), shared.connect()]
    assert shared.say("stop") == shared.say("auto") == ["ok"]
    assert shared.run(4.5) and all(client.closed for client in stalled)


@pytest.mark.parametrize("seed", range(2))
def test_spoiled_commands_break_nothing(shared, seed):
    rng = random.Random(seed)
    lines = [
        "status json",
        "get wind",
        "log 5",
        "hold",
        "join zz",
        "set",
        "set =",
        "page 1",
        "time",
    ]
    for _ in range(60):
        shared.connect(spoiled(shared.command(rng.choice(lines)), rng))
        shared.connect(shared.command(rng.choice(lines) + " " + rng.choice(lines)))
        shared.run(0.1)
    shared.until(lambda: not shared.waiting, 60, every=0.5)
    assert shared.say("version")[-1] == "ok" and shared.faults == []


def stow_and_cut_s(tracker, meanwhile=lambda: None):
    """From a gust to a motor's start, and from a jam to its cut."""

    def powered():
        meanwhile()
        return tracker.motors[0].duty

    stow_s = tracker.fail("gust", seconds=60).until(powered, 5)
    tracker.until(lambda end_s=tracker.seconds + 1: powered() and tracker.seconds > end_s, 2)
    return stow_s, tracker.fail("stall").until(lambda: not powered(), 2)


def test_protection_is_no_later_for_a_crowd_on_loopback():
    quiet_stow_s, _ = stow_and_cut_s(Tracker())
    tracker, rng, listener = Served(), random.Random(1), HostListener(0)
    tracker.plant.files.write(PAGE_FILE, BIG_FILE)
    manners = [b"", b"GET / H", request("GET", "/"), b"\xff" * 9000, request("POST", "/", BIG_FILE)]
    manners += [tracker.command(line) for line in ("get", "log all", "save", "status json")]
    tracker.accept, clients = listener.accept, []
    with ExitStack() as stack:
        stack.callback(listener.release)

        def pester():
            if rng.random() < 0.15:
                client = socket.create_connection(tuple(listener.name.split(":")))
                clients.append(stack.enter_context(client))
                client.sendall(rng.choice(manners))
            for client in clients[-3:]:
                with suppress(OSError):
                    client.send(b"x")

        tracker.until(lambda: pester() or len(clients) > 8, 10)
        stow_s, cut_s = stow_and_cut_s(tracker, pester)
    assert len(clients) > 30 and "web-error" not in tracker.faults
    assert stow_s < quiet_stow_s + 1 and cut_s <= 0.5
