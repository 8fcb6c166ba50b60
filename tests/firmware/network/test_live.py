"""The firmware under real MicroPython, on real sockets."""

import json

import pytest

from tests.firmware.network.mosquitto import certify, firmware, needed, running, wait_for
from tests.firmware.network.servers import ntp_reply, serving
from tests.support.interpreter import evaluate

NAMED = {"mqtt.host": "broker.test"}
FAULTS = "controller.faults.active"


@pytest.fixture
def broker(tmp_path):
    with running(tmp_path) as broker:
        yield broker


@pytest.fixture(scope="module")
def names():
    with serving() as port:
        yield port


@needed
@pytest.mark.parametrize("tls", [False, True])
def test_from_login_to_last_will(broker, names, tls):
    broker.observer.publish("sunward/t/command", "stow hail", 1, retain=True).wait_for_publish()
    with firmware(broker.settings(tls) | NAMED, names) as ask:
        broker.online()
        assert "retained" in wait_for(lambda: broker.heard.get("sunward/t/reply"))
        assert broker.state()["order"] == "auto"
        irradiance = json.loads(broker.heard["homeassistant/sensor/sunward_t_ghi_w_m2/config"])
        assert irradiance["unit_of_measurement"] == "W/m²"
        button = json.loads(broker.heard["homeassistant/button/sunward_t_stow_snow/config"])
        assert broker.order(button["payload_press"]) == "ok"
        wait_for(lambda: broker.state()["state"] == "snow" and broker.state()["tilt"] > 80)
        assert broker.order(b"\xff\xfe").startswith("error: the commands are")
        assert ask(FAULTS) == []
    wait_for(lambda: broker.heard["sunward/t/availability"] == "offline")
    assert "s3cret" not in str(broker.heard)


@needed
def test_it_returns_when_the_broker_does(broker, names):
    with firmware(broker.settings() | NAMED, names) as ask:
        broker.online()
        broker.kill()
        wait_for(lambda: ask(FAULTS) == ["mqtt-offline"])
        broker.start()
        broker.online()
        assert broker.order("stow") == "ok" and ask(FAULTS) == []


@needed
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"mqtt.password": "guess"}, "refuses the login"),
        ({"mqtt.host": "other.test"}, "does not match"),
        ({"mqtt.ca_file": "other.pem"}, "not correctly signed"),
    ],
)
def test_a_wrong_login_name_or_authority_is_named(broker, names, change, cause, monkeypatch):
    certify(broker.folder, "other")
    monkeypatch.chdir(broker.folder)
    with firmware(broker.settings() | NAMED | change, names) as ask:
        assert cause in wait_for(lambda: ask("[e for e in live.events if 'mqtt-off' in e]"))[0]
    assert "sunward/t/availability" not in broker.heard


@needed
@pytest.mark.parametrize("trouble", ["kill", "hang", "flood", "hang in the handshake"])
def test_protection_does_not_wait_for_mosquitto(broker, names, trouble):
    """A call that waited for the broker would never return."""
    if trouble.endswith("handshake"):
        broker.hang()
    with firmware(broker.settings() | NAMED, names) as ask:
        if trouble.endswith("handshake"):
            wait_for(lambda: ask("controller.state.values['network_busy']"))
        else:
            broker.online()
        with broker.misbehave(trouble.split()[0], ask):
            stow_ms, cut_ms = ask("live.gust_then_stall()")
    assert stow_ms <= 1000 and cut_ms <= 500


def test_it_takes_the_time_from_a_server(names):
    noon = 1813579200
    with serving(lambda request: ntp_reply(request, noon + 2208988800)) as port:
        settings = {"wifi.enabled": True, "ntp.server": "time.test", "ntp.port": port}
        with firmware(settings, names) as ask:
            assert wait_for(lambda: ask("controller.clock.source == 'ntp'"))
            assert noon <= ask("controller.state.values['time']") <= noon + 60


def test_modbus_answers_alike_under_both_interpreters():
    from tests.support import interpreter

    script = (
        "from bench import Bench\nfrom sunward.drivers.modbus_crc import seal\n"
        "b = Bench(1813564800, {'modbus.enabled': True, 'modbus.control': True}); b.run(400)\n"
        "def ask(text):\n b.bus.typed, b.bus.written = seal(bytes.fromhex(text)), b''\n"
        " b.run(0.1); return b.bus.written.hex()\n"
    )
    requests = ["01109cb200050a00000fa0000046500001", "01039c40007a", "010303e80034", "0101", "01"]
    expression = f"[ask(text) for text in {requests}]"
    names = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(interpreter.SUPPORT)
        exec(script, names)
    replies = eval(expression, names)
    assert [len(reply) // 2 for reply in replies] == [8, 249, 109, 5, 0]
    assert evaluate(expression, script) == replies
