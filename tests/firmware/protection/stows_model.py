"""The real orders of the console, the buttons and the links, on the real plan and wind hold."""

from types import SimpleNamespace

from sunward import vocabulary as words
from sunward.geometry.mount import Mount
from sunward.network import remote
from sunward.orders import Orders, Refused
from sunward.protection import priorities as why
from sunward.protection.plan import Plan
from sunward.protection.wind_hold import WindHold
from sunward.status import Status
from tests.firmware.protection import rules, stored
from tests.firmware.protection.explorer import Snapshots, require

TICK_S = 240  # a timed stow and a wind hold last one of these
BY_PRIORITY = ("wind", "hail", "snow", "cleaning")
AT_THE_ARRAY = ("console", "buttons")


def nothing(*arguments):
    pass


class StowsModel:
    """It also stands in for the controller. `asks` lists, by source, the stows that it may give:
    each a kind, and its seconds or None."""

    def __init__(self, asks):
        self._asks = asks
        values = stored.settings({"mount.type": "horizontal", "wind.hold_s": TICK_S})
        values |= {source + ".control": True for source in asks}
        self.settings = SimpleNamespace(values=values)
        self.pointing = SimpleNamespace(mount=Mount(values))
        self.clock = SimpleNamespace(uptime_s=0)
        self.estop = None
        self.flash = stored.flash()
        self._start()

    def _start(self):
        self.plan = Plan(["axis1"], self.flash.values)
        hold = WindHold(self.flash.values, False)
        hold.configure(self.settings.values, 0.0)
        self.wind = SimpleNamespace(hold=hold, still=lambda: True)
        self._orders, self._status = Orders(self), Status(self)
        parts = self.plan, self.plan.requests, hold, self.flash
        self._snapshots = Snapshots(*parts)
        self.decide()

    # What the orders need of a controller.

    @property
    def sensed_reasons(self):
        return why.WIND if self.wind.hold.holding else 0

    def decide(self):
        self.plan.decide(self.sensed_reasons, [words.EXACT])
        if self.plan.state == "homing":  # which takes no time here
            self.plan.handle(0, words.HOMED, "")
            self.plan.decide(self.sensed_reasons, [words.EXACT])
        self.flash.update(self.plan.memory() | self.wind.hold.memory())

    def ordered(self, text):
        self.decide()

    def freeze(self):
        requests, self.flash.dirty = self.plan.requests, False
        requests.target = requests.target and tuple(requests.target)
        return self._snapshots.freeze()

    def thaw(self, state):
        self._snapshots.thaw(state)

    def events(self):
        yield from (("time_passes",), ("gust",), ("reset",))
        for source, asks in self._asks.items():
            yield from (("order", source, word) for word in ("auto", "home"))
            yield "order", source, "goto", (10.0,)
            for kind in dict(asks):
                yield "order", source, "release", kind
            for ask in asks:
                manners = ("prompt",) if source in AT_THE_ARRAY else ("prompt", "late", "runaway")
                yield from (("stow", source, *ask, manner) for manner in manners)

    # The events.

    def time_passes(self):
        before, requests = self._requests(), self.plan.requests
        self.wind.hold.update(1000 * TICK_S, 0.0, 0.0)
        requests.hold(requests.stows and requests.stows.after(TICK_S))
        self.decide()
        untimed = {request: 0 for request, left_s in before.items() if not left_s}
        require(self._requests() == untimed, rules.STOWS_LAST_AS_ASKED)

    def gust(self):
        self.wind.hold.hold_for(1000 * TICK_S)
        self.decide()

    def reset(self):
        before = self._requests(), self.plan.requests.manual, self.plan.state
        self.flash = stored.flash_after_reset(self.flash)
        self._start()
        after = self._requests(), self.plan.requests.manual, self.plan.state
        require(after == before, rules.RESET_FORGIVES_NOTHING)

    def order(self, source, word, *arguments):
        before = self._requests()
        if source not in AT_THE_ARRAY:
            followed = self._give(source, getattr(self._link(source), word), *arguments)
        elif (source, word) == ("console", "auto"):
            self._orders.auto()
            require(self.plan.requests.order == "", rules.STOWS_LAST_AS_ASKED)
            return
        elif (source, word) == ("console", "home"):
            followed = self._give(source, self._orders.home)
        else:
            order = getattr(self._orders, word.replace("home", "home_unwatched"))
            followed = self._give(source, order, *arguments, source)
        ends = {"auto": BY_PRIORITY, "release": arguments, "goto": (), "home": ()}[word]
        ends = ("cleaning",) if word == "home" and source != "console" else ends
        expected = {r: s for r, s in before.items() if not (r[1] == source and r[0] in ends)}
        require(not followed or self._requests() == expected, rules.STOWS_LAST_AS_ASKED)

    def stow(self, source, kind, seconds, manner):
        before = self._requests()
        if source in AT_THE_ARRAY:
            followed = self._give(source, self._orders.stow, kind, seconds, source)
        else:
            link = self._link(source, manner == "runaway")
            followed = self._give(source, link.stow, kind, seconds, manner == "late")
        if followed:
            require((kind, source) in self._requests(), rules.SAFETY_IS_NEVER_DROPPED)
        elif kind != "cleaning":  # only a step down from its own higher stow can be put off
            higher = BY_PRIORITY[: BY_PRIORITY.index(kind)]
            steps_down = any((each, source) in before for each in higher)
            require(manner == "runaway" and steps_down, rules.SAFETY_IS_NEVER_DROPPED)
        # Nothing but an untimed stow that comes in good time replaces another, and never a lower.
        replaces = () if seconds or manner != "prompt" else BY_PRIORITY[: BY_PRIORITY.index(kind)]
        replaces = [each for each in replaces if each != "wind" or source in AT_THE_ARRAY]
        kept = {
            r for r, left_s in before.items() if left_s or r[1] != source or r[0] not in replaces
        }
        if followed:
            require(set(self._requests()) == kept | {(kind, source)}, rules.STOWS_LAST_AS_ASKED)

    def _link(self, source, runaway=False):
        services = SimpleNamespace(log=SimpleNamespace(add=nothing))
        link = remote.Remote(services, self._status, self._orders, source)
        link._quota_used_until_s = 10**6 * runaway
        return link

    def _give(self, source, order, *arguments):
        """True if the order was followed."""

        def others():
            held = {r: left_s for r, left_s in self._requests().items() if r[1] != source}
            return held, self.wind.hold.holding, self.wind.hold.calm_ms

        requests, before, state = self.plan.requests, others(), self.freeze()
        steering = requests.manual, requests.target
        try:
            order(*arguments)
        except Refused:
            require(self.freeze() == state, rules.REFUSAL_CHANGES_NOTHING)
            return False
        require(others() == before, rules.OTHERS_STOWS_STAY)
        if source != "console" and "cleaning" in [kind for kind, _ in before[0]]:
            is_steered = requests.manual != steering[0] or requests.target not in (
                None,
                steering[1],
            )
            require(not is_steered, rules.OTHERS_STOWS_STAY)
        return True

    def _requests(self):
        return {(kind, source): left_s for kind, source, left_s in self._status.stows()}

    def check(self):
        asked = {kind for kind, _ in self._requests()}
        asked |= {"wind"} if self.wind.hold.holding else set()
        highest = next((kind for kind in BY_PRIORITY if kind in asked), "")
        free = "manual" if self.plan.requests.manual else "tracking"
        expected = highest.replace("cleaning", "manual") or free
        require(self.plan.state == expected, rules.HIGHEST_STOW_WINS)
