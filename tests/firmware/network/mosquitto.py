"""A real Mosquitto on loopback, paho-mqtt to watch it, and the firmware under MicroPython."""

import getpass
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path

import paho.mqtt.client as paho
import pytest

from tests.support.interpreter import ROOT, SUPPORT

PATIENCE_S = 90
LOGIN = {"mqtt.username": "owner", "mqtt.password": "s3cret horse"}
PROGRAM = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin:/usr/local/sbin")
needed = pytest.mark.skipif(
    not (PROGRAM and shutil.which("openssl")), reason="Mosquitto or openssl is not installed"
)
_FAKETIME = next(Path("/usr/lib").glob("*/faketime/libfaketime.so.1"), None)


def _stopped_clock():
    """The environment in which a program's clocks stand still."""
    if _FAKETIME is None:
        pytest.skip("libfaketime is not installed")
    return {"LD_PRELOAD": str(_FAKETIME), "FAKETIME": time.strftime("%Y-%m-%d %H:%M:%S")}


def wait_for(condition):
    end = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
    return found


def certify(folder, name):
    """An authority, as NAME.pem and NAME.der, and the broker's certificate signed by it."""
    key = "-x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    for command in (
        f"req {key} -subj /CN={name} -keyout {name}.key -out {name}.pem",
        f"x509 -in {name}.pem -outform DER -out {name}.der",
        f"req {key} -subj /CN=broker -CA {name}.pem -CAkey {name}.key -keyout {name}-broker.key "
        f"-out {name}-broker.pem -addext subjectAltName=DNS:broker.test,DNS:localhost "
        "-addext basicConstraints=CA:FALSE",
    ):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)


class Mosquitto:
    """It wants a login on both `port` and `tls_port`. `heard` has each topic's last message.

    A `patient` one drops no client for silence, as an emulator is far slower than real time.
    """

    def __init__(self, folder, patient=False):
        self.folder, self.heard = folder, {}
        self._environment = os.environ | (_stopped_clock() if patient else {})
        with (
            socket.create_server(("127.0.0.1", 0)) as a,
            socket.create_server(("127.0.0.1", 0)) as b,
        ):
            self.port, self.tls_port = a.getsockname()[1], b.getsockname()[1]
        certify(folder, "ca")
        command = ["mosquitto_passwd", "-b", "-c", folder / "logins", *LOGIN.values()]
        subprocess.run(command, check=True, capture_output=True)
        (folder / "conf").write_text(
            f"user {getpass.getuser()}\npassword_file logins\nlistener {self.port} 127.0.0.1\n"
            f"listener {self.tls_port} 127.0.0.1\ncertfile ca-broker.pem\nkeyfile ca-broker.key\n"
        )
        self.observer = observer = paho.Client(paho.CallbackAPIVersion.VERSION2)
        observer.username_pw_set(*LOGIN.values())
        observer.on_connect = lambda *_: observer.subscribe([("homeassistant/#", 0), *_WATCHED])
        observer.on_subscribe = lambda *_: self.heard.update(subscribed=True)
        observer.on_message = lambda _, __, m: self.heard.update({m.topic: m.payload.decode()})

    def start(self):
        self.heard.clear()
        self.process = subprocess.Popen(
            [PROGRAM, "-c", "conf"],
            cwd=self.folder,
            env=self._environment,
            stderr=subprocess.DEVNULL,
        )
        wait_for(self._connect)
        self.observer.loop_start()
        wait_for(lambda: self.heard.get("subscribed"))

    def _connect(self):
        assert self.process.poll() is None, "Mosquitto did not start"
        try:
            return not self.observer.connect("127.0.0.1", self.port)
        except OSError:
            return False

    def kill(self):
        self.observer.disconnect()
        self.process.kill()
        self.process.wait()
        self.observer.loop_stop()

    def hang(self):
        self.process.send_signal(signal.SIGSTOP)

    @contextmanager
    def flood(self, ask):
        """Commands that are not understood, small and large, as fast as the broker takes them."""
        login = ", ".join(map(repr, LOGIN.values()))
        script = (
            "import time, paho.mqtt.client as p\nc = p.Client(p.CallbackAPIVersion.VERSION2)\n"
            f"c.username_pw_set({login}); c.connect('127.0.0.1', {self.port})\n"
            f"end = time.monotonic() + {PATIENCE_S}\nwhile time.monotonic() < end:\n"
            " for size in [5] * 200 + [20000]: c.publish('sunward/t/command', b'x' * size)\n"
            " c.loop(0.01)"
        )
        with subprocess.Popen([sys.executable, "-c", script]) as process:
            try:
                wait_for(lambda: ask("live.received") > 5000)
                yield
            finally:
                process.kill()

    def misbehave(self, how, ask):
        """A context in which it is killed, hung or flooding."""
        return self.flood(ask) if how == "flood" else nullcontext(getattr(self, how)())

    def settings(self, tls=True):
        port = {"mqtt.port": self.tls_port if tls else self.port}
        links = {"wifi.enabled": True, "ntp.server": "", "mqtt.enabled": True, "mqtt.name": "t"}
        secure = {"mqtt.ca_file": str(self.folder / "ca.pem")} if tls else {}
        return links | LOGIN | port | secure | {"mqtt.host": "127.0.0.1", "mqtt.control": True}

    def online(self):
        wait_for(lambda: self.heard.get("sunward/t/availability") == "online")

    def order(self, text):
        """The reply. A busy machine can make a command late, and then it is sent again."""
        while True:
            self.heard.pop("sunward/t/reply", None)
            self.observer.publish("sunward/t/command", text)
            if "late" not in (reply := wait_for(lambda: self.heard.get("sunward/t/reply"))):
                return reply

    def state(self, name="t"):
        return json.loads(self.heard[f"sunward/{name}/state"])


_WATCHED = [(f"sunward/+/{leaf}", 0) for leaf in ("availability", "state", "reply")]


@contextmanager
def running(folder, patient=False):
    broker = Mosquitto(folder, patient)
    try:
        broker.start()
        yield broker
    finally:
        broker.kill()


@contextmanager
def firmware(settings, name_port=0, wall=False):
    """Yields a function that evaluates an expression in live.py."""
    program = shutil.which("micropython", path=Path(sys.executable).parent) or "micropython"
    search = ":".join(map(str, [ROOT / "firmware", ROOT / "hal", SUPPORT, ".frozen"]))
    authority = settings.get("mqtt.ca_file", "").replace(".pem", ".der")
    with subprocess.Popen(
        [program, "-X", "heapsize=2M", Path(__file__).with_name("live.py")],
        env=os.environ | {"MICROPYPATH": search},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:

        def evaluate(line):
            print(line, file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        try:
            print(
                json.dumps([settings, authority, name_port, wall]), file=process.stdin, flush=True
            )
            yield evaluate
        finally:
            process.kill()
