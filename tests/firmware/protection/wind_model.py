"""The real plan and supervisor with a tilted stow, early flattening and hail before wind.

The one axis is sound and has a true angle. A move may be cut short on either side of flat.
"""

from types import SimpleNamespace

from sunward.geometry.mount import Mount
from sunward.protection import priorities as why
from sunward.protection.plan import Plan
from sunward.protection.stows import Stows
from sunward.supervisor import Supervisor
from sunward.vocabulary import EXACT, REST
from tests.firmware.protection import rules, stored
from tests.firmware.protection.explorer import Snapshots, require
from tests.firmware.protection.plan_model import nothing

STOW_DEG, STEEPEST_DEG = 15, 60
SETTINGS = {
    "mount.type": "horizontal",
    "night.tilt_deg": STEEPEST_DEG,
    "wind.stow_tilt_deg": STOW_DEG,
    "wind.flatten_from_m_s": 6,
    "hail.outranks_wind": True,
}
MOST_DEG = {0: STEEPEST_DEG, 7: 55, 10: 45, 13: 35, 16: 25}  # in a gust of so many m/s
ON_THE_WAY_DEG = (-5, 5)
_HAIL = {source: Stows([("hail", source, 0)]) for source in ("console", "buttons", "mqtt")}
HOUR_MS = 3600000  # any earlier gust is forgotten


class Axis:
    def __init__(self):
        self.name = "axis1"
        self.angle = self.goal = 5
        self.reports = []
        self.position = SimpleNamespace(knowledge=lambda: EXACT, angle=lambda: self.angle)
        self.drive = SimpleNamespace(pace=SimpleNamespace(slow=False))

    def begin(self, task, *circumstances):
        self.goal = self.angle if task.kind == REST or task.angle is None else round(task.angle)


class WindModel:
    def __init__(self):
        self.values = stored.settings(SETTINGS)
        self.axis, self.flash = Axis(), stored.flash()
        self.sensed = self.gust_m_s = 0
        self.hail_from = ""
        self._mount = Mount(self.values)
        self.reset()

    def freeze(self):
        self.flash.dirty = False
        return self._snapshots.freeze()

    def thaw(self, state):
        self._snapshots.thaw(state)
        self.plan.requests.hold(_HAIL.get(self.hail_from))

    def events(self):
        axis = self.axis
        yield from (("weather", sensed) for sensed in (0, why.WIND, why.NIGHT))
        yield from (("gust", m_s) for m_s in MOST_DEG)
        yield from (("hail", source) for source in ("", *_HAIL))
        yield from (("aim", angle) for angle in (-STEEPEST_DEG, STEEPEST_DEG))
        low, high = sorted((axis.angle, axis.goal))
        yield from (("turn", a) for a in (*ON_THE_WAY_DEG, axis.goal) if low <= a <= high)
        yield ("reset",)

    def weather(self, sensed):
        self.sensed = sensed
        self.supervisor.decide(sensed)

    def gust(self, m_s):
        self.gust_m_s = m_s
        if self.supervisor.flattening.update(HOUR_MS, m_s, self.axis.goal != self.axis.angle):
            self.supervisor.decide(self.sensed)

    def hail(self, source):
        self.hail_from = source
        self.plan.requests.hold(_HAIL.get(source))
        self.supervisor.decide(self.sensed)

    def aim(self, angle):
        self.supervisor.aim([angle])

    def turn(self, angle):
        self.axis.angle = angle
        self.gust(self.gust_m_s)

    def reset(self):
        """The stage is not stored, so the first reading of the wind sets it again."""
        axis = self.axis
        axis.goal = axis.angle
        motion = SimpleNamespace(axes=[axis], wake=nothing, take_turns=nothing)
        faults = SimpleNamespace(set=nothing, log=SimpleNamespace(add=nothing))
        self.plan = Plan([axis.name], self.flash.values)
        self.supervisor = Supervisor(self.plan, motion, None, self.flash, faults)
        self.supervisor.configure(self.values, self._mount, None)
        parts = self.plan, self.plan.requests, self.supervisor.flattening, axis, self.flash
        self._snapshots = Snapshots(self, *parts, constant=self.values)
        self.supervisor.decide(self.sensed)
        self.gust(self.gust_m_s)

    def check(self):
        axis, windy = self.axis, self.sensed == why.WIND
        side = 1 if axis.angle > 0 else -1
        if self.hail_from in ("console", "buttons") or (self.hail_from and not windy):
            require(axis.goal == side * STEEPEST_DEG, rules.KEEPS_ITS_SIDE)
        elif windy:
            require(axis.goal == side * STOW_DEG, rules.KEEPS_ITS_SIDE)
        else:
            coming_down = 0 < side * axis.goal < side * axis.angle
            require(
                coming_down or abs(axis.goal) <= MOST_DEG[self.gust_m_s], rules.WITHIN_THE_STAGE
            )
