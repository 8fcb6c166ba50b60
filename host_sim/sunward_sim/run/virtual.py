"""A simulated tracker that runs against the wall clock, with its console and bus on ports."""

import select
import time
from collections.abc import Callable, Sequence

from sunward_sim.config.load import Config
from sunward_sim.run import script
from sunward_sim.run.faults import Fault, schedule
from sunward_sim.run.hands import Hands, has_faceplate, unattended
from sunward_sim.run.ports import open_port
from sunward_sim.run.rehearsal import Onlooker, miswire
from sunward_sim.run.rig import Rig
from sunward_sim.run.updates import Updates
from sunward_sim.site.bridge import HostRadio
from sunward_sim.weather.series import Weather

_LEAD_S = 900  # run at once before the start, so that it has found home and is tracking
_TICK_S = 0.02
_FINE_UP_TO = 2000  # the speed up to which it steps every second, as a board does
_MOST_STEPS = 2000  # between looks at the ports, however far behind a slow host falls
_UNREAD_BYTES = 65536
_MODBUS_PORT = 502  # which only an administrator may open, so any free one takes its place


def morning(weather: Weather) -> int:
    """A start with the sun up: ten o'clock, solar time, in midsummer or on the file's first day."""
    day = weather.start // 86400
    if weather.typical:
        day += 171 if weather.latitude >= 0 else 354
    start = (day * 86400 + 36000 - round(240 * weather.longitude)) // 3600 * 3600
    start += 86400 * (start < weather.start)
    return start if start < weather.end else weather.start


def _on_a_network(config: Config) -> Config:
    """Whatever the page needs and the settings leave out, so that anyone can try it."""
    missing = {"wifi.enabled": True, "wifi.ssid": config.values["wifi.ssid"] or "Farmhouse"}
    board = config.values["board.name"].lower()
    if board in ("pico", "pico-2"):
        missing["board.name"] = board + "-w"
    return config.changed(missing)


class Virtual:
    def __init__(
        self,
        config: Config,
        weather: Weather,
        start: int,
        minutes: int,
        *,
        speed: float = 1.0,
        new: bool = False,
        faults: Sequence[Fault] = (),
        use_socket: bool = False,
        mistakes: Sequence[str] = (),
        update_key: bytes = b"",
    ) -> None:
        """A `new` one is as just flashed: its position is unknown, and it waits for `home`."""
        script.check(faults, config.values, start, minutes)
        step_s = 1 if speed <= _FINE_UP_TO else 60
        if speed > _FINE_UP_TO:
            config = unattended(config)
        if config.values["web.enabled"]:
            config = _on_a_network(config)
        self.rig = rig = Rig(config, weather, start - _LEAD_S, step_s)
        for mistake in mistakes:
            miswire(rig, mistake)
        self._radio = rig.plant.radio = HostRadio(rig.timer, self._broker)
        self.addresses: dict[str, str] = {}  # of what it serves over its Wi-Fi
        if config.values["modbus_tcp.enabled"]:
            port = config.values["modbus_tcp.port"]
            port = 0 if port == _MODBUS_PORT else port
            self.addresses["modbus_tcp"] = self._radio.reserve_port(port)
        if config.values["web.enabled"]:
            self.addresses["web"] = f"http://{self._radio.reserve_page_port()}/"
        if config.values["update.enabled"]:
            port = config.values["update.port"]
            own_port = port if "update.port" in config.given else 0
            self.addresses["update"] = self._radio.reserve_update_port(port, own_port)
            Updates(rig, config, update_key)
        for name, data in config.link_files.items():
            rig.plant.files.write(name, data)
        rig.set_clock() if new else rig.commission()
        schedule(rig, faults)
        rig.station_heard = True  # or it would start in a hold, for want of a network
        rig.run_on(_LEAD_S * 1000)
        rig.station_heard = not config.values["mqtt.enabled"]
        rig.plant.console.take()
        rig.plant.console.room = _UNREAD_BYTES
        self.ports = {"console": open_port(rig.plant.console, use_socket)}
        if config.values["modbus.enabled"]:
            bus = rig.plant.rs485
            bus.attached, bus.room = True, _UNREAD_BYTES
            self.ports["modbus"] = open_port(bus, use_socket)
        self._hands = Hands(rig.plant.faceplate, self._radio.own_network, config.values)
        if has_faceplate(config) or config.values["web.enabled"]:
            self.ports["faceplate"] = open_port(self._hands.line, use_socket)
        self._radio.open()
        self._speed, self._most_ms = speed, _MOST_STEPS * step_s * 1000
        self._end_ms = rig.timer.ms + minutes * 60000

    def serve(self, tell: Callable[[str], None] | None = None) -> None:
        """Run until the weather ends. `tell` is given what an owner would see of each move."""
        onlooker = Onlooker(self.rig, tell) if tell else None
        rig, ports = self.rig, list(self.ports.values())
        ms, then = float(rig.timer.ms), time.monotonic()
        while ms < self._end_ms:
            ready = select.select(ports, [], [], _TICK_S)[0]
            now = time.monotonic()
            speed = min(self._speed, 1) if onlooker and onlooker.look() else self._speed
            ms, then = ms + min((now - then) * 1000 * speed, self._most_ms), now
            rig.run_on(int(ms))
            for port in ready:
                data = port.receive()
                if rig.runtime and len(port.line.to_board) < _UNREAD_BYTES:
                    port.line.to_board += data
                    rig.wake()
            self._hands.answer()
            rig.run_on(int(ms))
            for port in ports:
                port.send()
            rig.timeline.clear()
            if not rig.runtime:
                self._radio.hang_up()

    def close(self) -> None:
        self._radio.close()
        for port in self.ports.values():
            port.close()

    def _broker(self) -> str:
        controller = self.rig.runtime and self.rig.runtime.services.controller
        return str(controller.settings.values.get("mqtt.host", "")) if controller else ""
