"""The page's parts, put together. The Wi-Fi link steps it, with or without a network."""

from sunward.compat import const
from sunward.faults import describe
from sunward.geometry.mount import tilt_azimuth
from sunward.network.web import PORT, elapsed_ms
from sunward.network.web.access_point import Fallback
from sunward.network.web.button import BoardButton
from sunward.network.web.history import History
from sunward.network.web.jobs import Jobs
from sunward.network.web.jog import HeldJog
from sunward.network.web.login import Login
from sunward.network.web.routes import Routes
from sunward.network.web.server import Server

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.network.tasks import WifiLink
    from sunward_hal.board import AccessPoint

_LISTEN_MS = const(100)
_SERVE_MS = const(10)
_ATTENTIVE_MS = const(1000)  # after a request, since another is likely
_LOST_MS = const(3000)  # the page asks about every second


class Page:
    def __init__(self, wifi: "WifiLink", access_point: "AccessPoint") -> None:
        self.wifi, self.services, self.status = wifi, wifi.services, wifi.status
        ticks_ms = wifi.radio.ticks_ms
        self.button = BoardButton(access_point.button_is_down, ticks_ms)
        self.fallback = Fallback(wifi, access_point, self.button)
        self.history = History(self.status.uptime_s, self._known_tilt_deg)
        self.jog = HeldJog(ticks_ms, self._end_jog)
        self.began_calibration = False  # the one that runs is the page's to answer
        self._jobs = Jobs(self)
        self._login = Login(lambda: self.status.settings()["web.password"], ticks_ms)
        self.routes = Routes(self.services.board.files, self._login, self._jobs.start)
        self._server: Server | None = None
        self._heard_ticks = 0  # at the last console line
        self._served_ticks: int | None = None

    def step(self) -> int:
        """Returns the most milliseconds until the next step."""
        self.jog.watch()
        try:
            self.button.look()
            self.history.note(self.status.mean_gust_m_s())
            job = self._jobs.next_due()
            if job:
                self._heard_ticks = self.wifi.radio.ticks_ms()
                job.advance()  # from here, since `set` needs nearly all of a Pico W's stack
            elif self.began_calibration:
                self._watch_calibration()
            self._serve()
        except Exception as error:
            self.services.faults.set("web-error", True, describe(error))
        return _LISTEN_MS if self._served_ticks is None else _SERVE_MS

    def pose(self) -> "list[float]":
        """The panel's tilt and azimuth, and then each axis's angle, as best they are known."""
        angles = [axis[0] for axis in self.status.axes()]
        return list(tilt_azimuth(self.status.mount().normal(angles))) + angles

    def note_calibration(self) -> None:
        self.began_calibration = True

    def _serve(self) -> None:
        radio = self.wifi.radio
        if not self._server and (self.wifi.joined or self.fallback.is_open):
            self._server = Server(radio.listen(PORT), radio.ticks_ms, self.routes.handle)
        if self._server and self._server.step():
            self._served_ticks = radio.ticks_ms()
        elif self._served_ticks is None:
            self._login.expire()
        elif elapsed_ms(radio.ticks_ms(), self._served_ticks) > _ATTENTIVE_MS:
            self._served_ticks = None

    def _known_tilt_deg(self) -> "float | None":
        return None if any(unknown for _, _, unknown, _ in self.status.axes()) else self.pose()[0]

    def _watch_calibration(self) -> None:
        """A slew drive with no switch runs until the owner answers, which a lost phone cannot."""
        self.began_calibration = self.status.calibrating()
        is_lost = elapsed_ms(self.wifi.radio.ticks_ms(), self._heard_ticks) > _LOST_MS
        if is_lost and "ask limit" in "".join(self.status.calibration()):
            self.services.interrupt(b"stop")

    def _end_jog(self) -> None:
        if self.status.state() == "manual":  # or something else has the array by now
            self.services.interrupt(b"stop")
