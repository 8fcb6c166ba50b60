"""Carries protection's plan out on the axes, and takes their reports back to it."""

from sunward.axes.axis import Task
from sunward.compat import borrow, load, seldom
from sunward.geometry import poses
from sunward.protection import priorities as why
from sunward.protection.recovery import MISWIRED, PARKED, SOUND
from sunward.vocabulary import CHECK_AND_MOVE, MOVE, REST, TRACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.axes.motion import Motion
    from sunward.faults import Faults
    from sunward.geometry import Target
    from sunward.geometry.mount import Mount
    from sunward.planner import Planner
    from sunward.protection.flattening import Flattening
    from sunward.protection.plan import Plan
    from sunward.sensors.conditions import Conditions
    from sunward.storage.state import State
    from sunward.values import Values

_LEVEL_COSINE = 0.998  # the cosine of a tilt that a light sensor cannot tell from none


class Supervisor:
    @seldom("start")
    def __init__(
        self,
        plan: "Plan",
        motion: "Motion",
        conditions: "Conditions",
        state: "State",
        faults: "Faults",
    ) -> None:
        self.plan = plan
        self.troubled = True  # an axis has a wait running
        self.flattening: Flattening | None = None
        self._wind_stow = poses.tilted  # the function that gives its pose
        self._motion = motion
        self._conditions = conditions
        self._state = state
        self._faults = faults
        self._values: Values = {}
        self._mount: Mount | None = None
        self._planner: Planner | None = None
        self._shown_faults = [""] * len(motion.axes)  # the fault that each axis is listed with
        for index in range(len(motion.axes)):
            self._show_fault(index, "from before the reset")

    @seldom("setup")
    def configure(self, values: "Values", mount: "Mount", planner: "Planner | None") -> None:
        self._values, self._mount, self._planner = values, mount, planner
        self.plan.configure(values)
        self._wind_stow = poses.tilted
        if values["wind.stow_tilt_deg"]:
            self._wind_stow = load("sunward.geometry.tilted_stow").tilted_stow
        if values["wind.flatten_from_m_s"]:
            self.flattening = self.flattening or load("sunward.protection.flattening").Flattening()
            self.flattening.configure(values, mount)
        else:
            self.flattening = None

    def angles(self) -> "list[float]":
        return [axis.position.angle() for axis in self._motion.axes]

    def take_reports(self) -> bool:
        """True if it is time to decide again."""
        changed = False
        for index, axis in enumerate(self._motion.axes):
            while axis.reports:
                event, fault, details = axis.reports.pop(0)
                changed = self.plan.handle(index, event, fault) or changed
                self._show_fault(index, details)
        self._remember()
        return changed

    def wait(self, seconds: int) -> bool:
        """Let time pass for the axes that are troubled. True if it is time to decide again."""
        changed = False
        for index, recovery in enumerate(self.plan.recoveries):
            if not recovery.untroubled() and self.plan.wait(index, seconds):
                changed = True
                if recovery.phase == SOUND:
                    count = "%d of %d" % (recovery.retries, recovery.quick_retries)
                    later = recovery.retry_homes_first()
                    self._faults.log.add(
                        "retry", recovery.axis + " " + ("later" if later else count)
                    )
                self._show_fault(index, "")
        self._remember()
        return changed

    @seldom("rare")
    def clear(self) -> None:
        for index, recovery in enumerate(self.plan.recoveries):
            recovery.clear()
            self._show_fault(index, "")

    def decide(self, sensed: int) -> None:
        plan, axes = self.plan, self._motion.axes
        old_state, old_pose = plan.state, plan.pose
        kinds = plan.decide(sensed, [axis.position.knowledge() for axis in axes])
        self._remember()
        if plan.state != old_state:
            self._faults.log.add("state", plan.state)
        # Neither the strategy's move nor a new board's jog is protection's to end.
        left_alone = plan.pose == why.AS_AIMED or not plan.requests.commissioned
        target = self._target(plan.pose)
        if target and self._planner:
            target = self._planner.amend(plan.state, target)
        if self.flattening and self.flattening.limits(plan.pose):
            target = self.flattening.limited(target, self.angles())
        elif left_alone and plan.pose == old_pose:
            return
        target = target or [None] * len(axes)
        for index, axis in enumerate(axes):
            kind = kinds[index]
            task = Task(kind, target[index], plan.stowing, plan.storm)
            seen_tilted = kind == CHECK_AND_MOVE and self._seen_tilted(index, target)
            axis.begin(task, plan.home_leeway_deg(index), seen_tilted)
        self._motion.wake()

    def aim(self, target: "Target | None") -> None:
        """Follow the strategy, if nothing outranks it."""
        if self.flattening:
            target = self.flattening.limited(target, self.angles())
        if target and self.plan.pose == why.AS_AIMED:
            # A trip to the end would be too steep in a rising wind, and too long for a slow drive.
            kind = MOVE if self._planner or self.flattening and self.flattening.stage else TRACK
            for axis, angle in zip(self._motion.axes, target):
                axis.begin(Task(kind, angle))
            self._motion.wake()

    def rest(self) -> None:
        """Cut every motor now."""
        if self._motion.calibration:
            self._motion.calibration.end("it was stopped")
        for axis in self._motion.axes:
            axis.begin(Task(REST, None, storm=self.plan.storm))

    def _target(self, pose: str) -> "Target | None":
        mount = self._mount
        assert mount
        if pose in (why.STAY, why.AS_AIMED):
            return None
        if pose == why.AS_ORDERED:
            return self.plan.requests.target
        if pose in (why.STEEPEST, why.STEEP_SIDE):
            steep = borrow("sunward.geometry.steep").steep
            target: Target = steep(mount, self.angles(), pose == why.STEEPEST)
            return target
        find_pose = self._wind_stow if pose == why.WIND_STOW else poses.tilted
        return find_pose(mount, self.angles(), self._values[pose])

    @seldom("doubt")  # like the job that asks, which is also loaded from the flash
    def _seen_tilted(self, index: int, target: "Target") -> bool:
        """Whether the light shows a tilt that only this axis can account for."""
        assert self._mount
        for other, recovery in enumerate(self.plan.recoveries):
            if other != index and recovery.phase not in (SOUND, PARKED):
                return False
        level = self._mount.normal([angle or 0.0 for angle in target])[2] > _LEVEL_COSINE
        return level and self._conditions.array_looks_tilted()

    def _show_fault(self, index: int, details: str) -> None:
        axis, recovery = self._motion.axes[index], self.plan.recoveries[index]
        fault = recovery.fault or ("too-slow" if axis.drive.pace.slow else "")
        if fault != self._shown_faults[index]:
            if recovery.phase == MISWIRED:
                details += "; type clear to try again"
            self._faults.set(axis.name + "-" + self._shown_faults[index], False)
            self._faults.set(axis.name + "-" + fault, bool(fault), details)
            self._shown_faults[index] = fault

    def _remember(self) -> None:
        recoveries, axes = self.plan.recoveries, self._motion.axes
        self._state.update(self.plan.memory())
        self.troubled = bool([each for each in recoveries if not each.untroubled()])
        if self.troubled and len(axes) > 1:  # the motor that has caused fewer resets goes first
            queue = axes if recoveries[0].cuts <= recoveries[1].cuts else [axes[1], axes[0]]
            self._motion.take_turns(
                queue, recoveries[0].takes_turns() or recoveries[1].takes_turns()
            )
        else:
            self._motion.take_turns(axes, False)
