"""The real plan, recoveries and supervisor, on axes that report whatever a real one can."""

from types import SimpleNamespace
from typing import NamedTuple

from sunward import vocabulary as words
from sunward.geometry.mount import Mount
from sunward.protection import priorities as why
from sunward.protection import recovery
from sunward.protection.plan import Plan
from sunward.protection.stows import Stows
from sunward.supervisor import Supervisor
from sunward.vocabulary import DOUBTFUL, EXACT, HOME, LOST, REST, ROUGH
from tests.firmware.protection import rules, stored
from tests.firmware.protection.explorer import Snapshots, require

DAY_S = 86400
LONGEST_WAIT_S = 300  # in any scope's settings; a longer time since a fault counts as this
WORSE = {EXACT: ROUGH, ROUGH: DOUBTFUL, DOUBTFUL: LOST, LOST: LOST}


class Scope(NamedTuple):
    settings: dict
    tick_s: int
    weathers: tuple  # the reasons that the sensors may give
    orders: tuple
    cuts: tuple  # what an axis may make of a reset in mid-move


def nothing(*arguments):
    pass


class Axis:
    def __init__(self, name):
        self.name = name
        self.known = LOST
        self.job = REST
        self.to_flat = self.stow = False  # of the job
        self.stowed = False
        self.untried_s = 0  # in wind, out of stow
        self.reports = []
        self.position = SimpleNamespace(knowledge=lambda: self.known, angle=lambda: 30.0)
        self.drive = SimpleNamespace(pace=SimpleNamespace(slow=False))

    def begin(self, task, home_leeway_deg=0.0, seen_tilted=False):
        if task.kind == REST or (task.angle is None and task.kind != HOME):
            self.rest()
        else:
            self.job, self.stow, self.untried_s = task.kind, task.stow, 0
            self.to_flat = task.kind != HOME and abs(task.angle) < 0.01
            self.stowed = self.stowed and self.to_flat

    def rest(self):
        self.job, self.to_flat, self.stow = REST, False, False


class PlanModel:
    def __init__(self, scope):
        self.scope = scope
        self.values = stored.settings(scope.settings)
        self.mount = Mount(self.values)
        self.axes = [Axis(f"axis{n + 1}") for n in range(len(self.mount.limits))]
        self.flash = stored.flash()
        self.sensed = 0
        self._resumes = set()  # the states from which tracking is known to resume
        self._start()

    def _start(self):
        """As a board does, from what is on the flash."""
        motion = SimpleNamespace(axes=self.axes, wake=nothing, take_turns=nothing, calibration=None)
        faults = SimpleNamespace(set=nothing, log=SimpleNamespace(add=nothing))
        light = SimpleNamespace(array_looks_tilted=lambda: False)
        self.plan = Plan([axis.name for axis in self.axes], self.flash.values)
        self.supervisor = Supervisor(self.plan, motion, light, self.flash, faults)
        self.supervisor.configure(self.values, self.mount, None)
        parts = self.plan, self.plan.requests, *self.plan.recoveries, *self.axes
        self._snapshots = Snapshots(self.supervisor, self.flash, *parts, constant=self.values)
        self.supervisor.decide(self.sensed)
        self._take_reports()

    def freeze(self):
        self.flash.dirty = False
        return self.sensed, self._snapshots.freeze()

    def thaw(self, state):
        self.sensed = state[0]
        self._snapshots.thaw(state[1])

    def events(self):
        busy = any(axis.job != REST for axis in self.axes)
        yield from (("weather", sensed) for sensed in self.scope.weathers if sensed != self.sensed)
        yield from (("order", order) for order in self.scope.orders)
        yield "reset", None, None
        if not busy:
            yield "time_passes", self.scope.tick_s
            yield ("aim",)
            if not self.sensed & why.STORM:
                yield "time_passes", DAY_S
        for index, axis in enumerate(self.axes):
            worse = WORSE[axis.known]
            if axis.job == REST:
                yield "report", index, words.FAILED, worse  # it creeps,
                yield "report", index, words.DISPLACED, axis.known  # and is still again
                continue
            yield "finish", index, True
            yield "report", index, words.FAILED, axis.known
            yield from (("reset", index, cut) for cut in self.scope.cuts)
            if axis.job in (words.MOVE_BY_TIMING, words.CHECK_AND_MOVE):
                yield "finish", index, False
            if axis.job != words.MOVE_BY_TIMING:
                yield "report", index, words.BLINDED, worse
                yield "report", index, words.REVERSED, axis.known

    # The events.

    def weather(self, sensed):
        self.sensed = sensed
        self.supervisor.decide(sensed)

    def order(self, order):
        """Also when the console would refuse it. One at a time: `stows_model` mixes them."""
        requests = self.plan.requests
        if order == "halt":
            self.supervisor.rest()
            requests.halt()
            for axis in self.axes:
                axis.untried_s = 0
        elif order == "clear":
            self.supervisor.clear()
        elif order == "home":
            self.plan.ask_for_homing(True)
        else:
            if order == "auto":
                requests.commission()
            requests.hold(Stows([(order, "console", 0)]) if order in ("hail", "wind") else None)
            target = (40.0,) * len(self.axes) if order == "goto" else None
            requests.steer(order in ("goto", "stop"), target, order == "stop")
        self.supervisor.decide(self.sensed)

    def aim(self):
        self.supervisor.aim([40.0] * len(self.axes))

    def time_passes(self, seconds):
        for index, axis in enumerate(self.axes):
            axis.untried_s = axis.untried_s + seconds if self._owes_a_try(index) else 0
        if self.supervisor.troubled and self.supervisor.wait(seconds):
            self.supervisor.decide(self.sensed)
        for each in self.plan.recoveries:
            waits = each.phase in (recovery.WAITING, recovery.PARKED)
            each.waited_s = min(each.waited_s, LONGEST_WAIT_S * waits)
        self.flash.update(self.plan.memory())

    def finish(self, index, well):
        """The job ends with no fault. Without feedback, it may not have ended `well`."""
        axis = self.axes[index]
        if axis.job == HOME:
            return self.report(index, words.HOMED, EXACT)
        known = axis.known
        if axis.job == words.MOVE_BY_TIMING:
            known = ROUGH if well and known in (EXACT, ROUGH) else DOUBTFUL
        elif not well:
            known = LOST
        ends = {EXACT: words.ARRIVED, ROUGH: words.ARRIVED, DOUBTFUL: words.UNSURE}
        event = ends.get(known, words.DISPLACED) if axis.stow else words.PACE_CHANGED
        return self.report(index, event, known, axis.to_flat and well)

    def report(self, index, event, known, stowed=False):
        axis = self.axes[index]
        axis.known, axis.stowed = known, stowed
        axis.rest()
        faulted = event in (words.FAILED, words.BLINDED, words.REVERSED)
        axis.reports.append((event, "any fault" if faulted else "", ""))
        self._take_reports()

    def reset(self, index, cut):
        before = [vars(each).copy() for each in self.plan.recoveries]
        orders = self.plan.requests.memory()
        for axis in self.axes:
            axis.rest()
        if cut:
            self.axes[index].known = WORSE[self.axes[index].known]
            self.axes[index].reports.append((cut, "", ""))
        self._start()
        for old, new in zip(before, self.plan.recoveries, strict=True):
            kept = new.retries >= old["retries"] and new.cuts >= old["cuts"]
            require(kept and (new.fault or not old["fault"]), rules.RESET_FORGIVES_NOTHING)
            require(cut or new.phase == old["phase"], rules.RESET_FORGIVES_NOTHING)
        require(self.plan.requests.memory() == orders, rules.RESET_FORGIVES_NOTHING)

    def _take_reports(self):
        if self.supervisor.take_reports():
            self.supervisor.decide(self.sensed)

    # The rules.

    def _in_wind(self):
        return self.sensed & why.STORM or self.plan.requests.order == "wind"

    def _owes_a_try(self, index):
        axis = self.axes[index]
        excused = (
            self.plan.requests.halted or self.plan.recoveries[index].phase == recovery.MISWIRED
        )
        return bool(self._in_wind() and axis.job == REST and not (axis.stowed or excused))

    def check(self):
        for index, (axis, own) in enumerate(zip(self.axes, self.plan.recoveries, strict=True)):
            assert not (self.plan.requests.halted and axis.job != REST), "it moves while halted"
            if self._in_wind() and axis.job != REST:
                require(axis.to_flat or (axis.job, axis.known) == (HOME, LOST), rules.NEVER_AWAY)
            if self._owes_a_try(index):
                blames_the_other = self.plan.faulted() and not own.fault
                require(not blames_the_other, rules.EACH_STOWS_ALONE)
                require(own.fault and axis.untried_s < 300, rules.TRIED_AGAIN)
            if not self.values["faults.later_wait_s"]:
                assert own.retries <= self.values["faults.retries"], "the owner turned those off"
        self._check_that_tracking_resumes()

    def _check_that_tracking_resumes(self):
        """With nobody there, in fair weather and on sound drives. This changes the model."""
        requests, recoveries = self.plan.requests, self.plan.recoveries
        if requests.halted or requests.order:
            return
        for each in recoveries:
            spent = each.fault and each.retries >= self.values["faults.retries"]
            if each.phase == recovery.MISWIRED or spent and not self.values["faults.later_wait_s"]:
                return
        if self.sensed:
            self.weather(0)
        path = []
        while self.plan.state != "tracking" and (state := self.freeze()) not in self._resumes:
            require(state not in path, rules.TRACKING_RESUMES)
            path.append(state)
            busy = [index for index, axis in enumerate(self.axes) if axis.job != REST]
            self.finish(busy[0], True) if busy else self.time_passes(self.scope.tick_s)
        self._resumes.update(path)
