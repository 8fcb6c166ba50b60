import random
from itertools import pairwise

import pytest

from tests.firmware.network.online import Online, message

TLS = {"mqtt.ca_file": "ca.pem"}
TROUBLES = {
    "killed": "killed",
    "hung": "hung",
    "flooding": message(b"dance"),
    "flooding with orders": message(b"goto 40 40") + message(b"goto 41 41"),
    "one endless packet": b"\x30\xff\xff\xff\x7f",
}


def test_it_reports_on_a_period_and_at_once_on_a_change():
    tracker = Online(wind_speed=lambda s: 4.0)
    assert tracker.broker.last("availability") == "online" and tracker.broker.port == 1883
    assert tracker.report["tilt"] == pytest.approx(tracker.tilt, abs=2)
    assert tracker.run(90).report["wind_mean_m_s"] == pytest.approx(4, abs=1)
    tracker.do("halt")
    assert tracker.run(2).report["state"] == "halted"
    tracker.broker.published.clear()
    assert len(tracker.run(300).broker.published) in (9, 10)


def test_commands_are_the_consoles():
    tracker = Online()
    assert tracker.order(b" Stow SNOW\r\n") == "ok" and tracker.report["order"] == "snow"
    assert tracker.order(b"goto 10 -5") == "error: the state is snow; type auto first"
    assert tracker.order(b"auto") == tracker.order(b"goto 10 -5") == "ok"
    assert tracker.run(120).angles == pytest.approx([10, -5], abs=0.3)
    assert tracker.order(b"goto 99") == "error: axis1 goes from -60 to 60 deg"
    assert tracker.order(b"auto") == "ok" and tracker.state == "tracking"


def test_nothing_else_is_a_command():
    tracker = Online()
    values = dict(tracker.controller.settings.values)
    for payload in (
        b"set wind.gust_m_s 50",
        b"halt",
        b"clear",
        b"jog 1 5",
        b"\xff\xfe",
        b"goto nan",
    ):
        assert tracker.order(payload).startswith("error: ")
    assert tracker.order(b"stow snow" + b" " * 5000) is None
    assert (tracker.state, tracker.faults, tracker.controller.settings.values) == (
        "tracking",
        [],
        values,
    )


def test_control_is_off_until_enabled():
    tracker = Online({"mqtt.control": False})
    assert tracker.order(b"stow") == "error: remote control is off; set mqtt.control"
    assert [text for topic, text in tracker.broker.published if "/button/" in topic] == [""] * 9
    tracker.do("set mqtt.control true")
    assert tracker.run(30).order(b"stow") == "ok" and tracker.state == "wind"


def test_auto_ends_neither_a_halt_nor_a_wind_hold():
    tracker = Online()
    tracker.do("halt")
    assert "halted" in tracker.order(b"auto") and tracker.state == "halted"
    tracker.do("auto")
    tracker.fail("gust").run(200)
    for payload in (b"auto", b"stow cleaning", b"stow snow", b"goto 30 30", b"home", b"auto"):
        tracker.order(payload)
        assert tracker.state == "wind" and not tracker.powered


def test_a_retained_command_is_ignored():
    tracker = Online()
    assert "retained" in tracker.order(b"stow snow", retained=True)
    assert tracker.state == "tracking"


@pytest.mark.parametrize("hang_s", [9, 15, 60])
@pytest.mark.parametrize("queued_first", [True, False])
def test_a_command_held_up_by_a_hung_broker_is_ignored(hang_s, queued_first):
    tracker = Online()
    broker, command = tracker.broker, message(b"stow cleaning")
    broker.mode = "hung"
    tracker.run(hang_s)
    broker.output = command + broker.output if queued_first else broker.output + command
    broker.mode = "up"
    assert tracker.run(60).events("order stow") == []
    assert tracker.order(b"stow cleaning") == "ok"


def test_a_packet_may_come_a_byte_at_a_time():
    tracker = Online()
    tracker.broker.bytes_a_read = 1
    assert tracker.order(b"stow hail") == "ok"


def test_it_backs_off_and_comes_back():
    tracker = Online().run(100)
    broker = tracker.broker
    broker.mode, broker.attempts = "killed", []
    tracker.run(2000)
    waits = [later - earlier for earlier, later in pairwise(broker.attempts)]
    for wait, least in zip(waits, [2, 4, 8, 16, 32, 64, 128, 256, 300, 300], strict=False):
        assert least <= wait <= 1.25 * least + 2
    assert tracker.events("fault mqtt")[-1] == "fault mqtt-offline the connection was refused"
    broker.mode = "up"
    assert tracker.run(400).faults == []


def test_it_rejoins_after_the_access_point_was_gone():
    tracker = Online().fail("wifi-lost", seconds=200)
    assert set(tracker.run(100).faults) == {"wifi-offline", "mqtt-offline"}
    assert tracker.run(300).faults == [] and tracker.order(b"stow") == "ok"


def test_random_bytes_from_the_broker_only_cost_the_connection():
    tracker, rng = Online({"mqtt.discovery_prefix": ""}), random.Random(9)
    for _ in range(150):
        tracker.do("set mqtt.period_s %d" % rng.randrange(20, 40))  # noqa: UP031
        tracker.run(2).broker.output += rng.randbytes(rng.randrange(1, 600))
        tracker.run(2)
    causes = {event.split(" ", 2)[2] for event in tracker.events("fault")[1:]}
    assert causes == {"the broker breaks the protocol"} and tracker.state == "tracking"


@pytest.mark.parametrize("trouble", TROUBLES)
def test_protection_does_not_wait_for_the_broker(trouble):
    tracker = Online(TLS, wind_speed=lambda s: 0.5)
    tracker.broker.mode = TROUBLES[trouble]
    tracker.run(3).fail("gust")
    assert tracker.until(lambda: tracker.state == "wind", 5) <= 3 * 18 / 30 + 1
    tracker.run(3)
    assert tracker.motors[0].duty
    assert tracker.fail("stall").until(lambda: not tracker.motors[0].duty, 1, 0.001) <= 0.5


@pytest.mark.parametrize("call", ["handshake", "join"])
def test_slow_calls_wait_for_the_motors(call):
    tracker = Online(TLS, wind_speed=lambda s: 0.5)
    broker = tracker.broker
    assert broker.port == 8883
    if call == "handshake":
        tracker.do("set mqtt.period_s 40")
        tracker.until(lambda: broker.handshake, 100)
        broker.handshake = 20
    else:
        tracker.fail("wifi-lost", seconds=3)
    broker.slow_calls.clear()
    tracker.do("goto 30 30")
    assert tracker.run(10).powered and tracker.run(200).faults == []
    assert broker.slow_calls and not any(broker.slow_calls)


def test_no_slow_call_starts_while_a_stow_is_near():
    tracker = Online(TLS | {"wind.mean_m_s": 18.0}, wind_speed=lambda s: 0.5)
    tracker.rig.blasts.append((tracker.rig.timer.ms, tracker.rig.timer.ms + 60000, 15.0))
    tracker._blow()
    tracker.run(5).broker.slow_calls.clear()
    tracker.do("set mqtt.period_s 40")
    assert tracker.run(50).broker.slow_calls == [] and tracker.state == "tracking"
    assert tracker.run(60).broker.slow_calls and tracker.faults == []


def test_a_reset_in_a_handshake_is_no_reset_loop():
    tracker = Online(TLS)
    tracker.do("set mqtt.period_s 40")
    tracker.until(lambda: tracker.broker.handshake == 2, 100)
    calls = len(tracker.reset().broker.slow_calls)
    assert len(tracker.run(590).broker.slow_calls) == calls and tracker.faults == ["wifi-offline"]
    assert tracker.run(120).faults == [] and tracker.order(b"stow") == "ok"


def test_tls_is_never_dropped_for_want_of_the_certificate():
    tracker = Online(TLS)
    tracker.plant.files.remove("mqtt_ca")
    tracker.broker.attempts.clear()
    assert tracker.reset().run(60).broker.attempts == []
    assert "run sunward flash" in tracker.events("fault mqtt-offline")[-1]


def test_a_refusal_is_not_lost_behind_the_next_reply():
    tracker = Online()
    tracker.broker.published.clear()
    tracker.broker.output += message(b"goto 99") + message(b"stow hail 2h")
    replies = [text for topic, text in tracker.run(3).broker.published if topic.endswith("reply")]
    assert replies == ["error: axis1 goes from -60 to 60 deg", "ok"]


def test_a_stow_that_another_hides_is_reported_at_once():
    tracker = Online({"mqtt.period_s": 3600})
    tracker.do("stow wind")
    assert tracker.run(100).order(b"stow hail 2h") == "ok"
    assert [stow["kind"] for stow in tracker.report["stows"]] == ["hail", "wind"]


@pytest.mark.parametrize(
    ("broker", "control", "faults"),
    [("refuse", False, []), ("drop", False, []), ("refuse", True, ["mqtt-refused"])],
)
def test_an_account_that_may_only_publish_comes_online(broker, control, faults):
    tracker = Online({"mqtt.control": control})
    tracker.broker.on_subscribe, tracker.broker.published = broker, []
    assert tracker.reset().run(60).broker.last("availability") == "online"
    assert tracker.report["faults"] == faults
    tracker.broker.on_subscribe = "grant"
    tracker.do("set mqtt.period_s 40")
    assert tracker.run(30).faults == []
