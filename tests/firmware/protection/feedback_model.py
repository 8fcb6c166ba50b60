"""A real axis with each of the simpler kinds of feedback, on a short stroke that it cannot see.

Between jobs, the truth and the axis's idea of it are put on a grid, so that the states are few.
"""

import struct
from math import ceil, cos, radians, sin
from types import SimpleNamespace

from sunward import vocabulary as words
from sunward.axes.axis import Axis, Task
from sunward.axes.wiring import AxisParts
from sunward.geometry.linkage import make_linkage
from sunward.protection.plan import WAYS_TO_STOW
from tests.firmware.protection import rules, stored
from tests.firmware.protection.explorer import require

GRID_DEG = 4
LIMIT_DEG = 16
LONGEST_JOB_MS = 240000
STROKE = {"retracted_mm": 845, "stroke_mm": 170, "min_deg": -LIMIT_DEG, "max_deg": LIMIT_DEG}
KINDS = {
    "none": {"encoder": "none", "speed_mm_s": 20},
    "potentiometer": {
        "encoder": "potentiometer",
        "pot_home_v": 0.5,
        "pot_far_v": 2.5,
        "speed_mm_s": 20,
    },
    "inclinometer": {"encoder": "inclinometer", "speed_mm_s": 20},
    "slow reed": {"encoder": "reed", "pulses_per_mm": 0.5, "speed_mm_s": 5, "ramp_s": 0},
}
# What the motor's speed is multiplied by, and whether the sensor works.
WORLDS = {"sound": (1, True), "jammed": (0, True), "sensor dead": (1, False)}
UNSEEN_WORLDS = {"slow": (0.88, True), "fast": (1.12, True)}  # with no feedback, a jam is unseen


def nothing(*arguments):
    pass


class FeedbackModel:
    def __init__(self, kind):
        given = {f"axis1.{key}": value for key, value in (STROKE | KINDS[kind]).items()}
        given |= {"mount.type": "horizontal", "inclinometer.orientation": [0, 0, 1, 1, 0, 0]}
        self.values = stored.settings(given)
        self.truth_linkage = make_linkage(self.values | {"axis1.encoder": "hall"}, "axis1")
        self.worlds = UNSEEN_WORLDS if kind == "none" else WORLDS
        self.measures = kind in ("potentiometer", "inclinometer")
        self.truth_deg, self.known = 0, None  # what the axis stores; None for a lost position

    def freeze(self):
        return self.truth_deg, self.known

    def thaw(self, state):
        self.truth_deg, self.known = state

    def events(self):
        for world in self.worlds:
            yield "stow", world, LONGEST_JOB_MS
            yield "stow", world, 1500
            if self.known is None or self.known[1:] != (0, 0):
                yield "job", world, words.HOME, None, LONGEST_JOB_MS
            for angle in (-LIMIT_DEG, LIMIT_DEG) if self.known else ():
                yield from (("job", world, words.TRACK, angle, ms) for ms in (1500, LONGEST_JOB_MS))

    def check(self):
        if self.known:
            guess, below, above = self.known
            require(guess - below <= self.truth_deg <= guess + above, rules.HONEST_POSITION)

    # The events. A job that is still running after `ms` is interrupted.

    def job(self, world, kind, angle, ms):
        self._build(world)
        self._run(Task(kind, angle), ms)
        self._put_on_the_grid()

    def stow(self, world, ms):
        axis = self._build(world)
        lowest, highest = map(axis.position.linkage.angle, axis.position.span())
        surely_tilted = not axis.position.lost and not lowest - 2 <= 0 <= highest + 2
        before = abs(self._angle())
        kind = WAYS_TO_STOW[axis.position.knowledge()][1]
        furthest = self._run(Task(kind, 0.0, True, True), ms)
        if axis.reports and axis.reports[-1][0] in (words.BLINDED, words.HOMED):
            blinded = axis.reports[-1][0] == words.BLINDED
            self._run(Task(words.MOVE_BY_TIMING if blinded else words.MOVE, 0.0, True, True), ms)
        require(not surely_tilted or furthest <= before + 3, rules.NEVER_AWAY)
        if self.measures and world == "sound" and ms == LONGEST_JOB_MS:
            assert abs(self._angle()) < 1, "a sensor that works has not brought it flat"
        self._put_on_the_grid()

    # The world.

    def _build(self, world):
        self.speed, self.sensing = self.worlds[world]
        self.shaft = min(
            max(self.truth_linkage.pulses(self.truth_deg), 0), self.truth_linkage.travel
        )
        self.levels, self.pulses, self.reads = {"a": 0, "b": 0}, 0.5, 0
        board = SimpleNamespace(
            pwm=lambda pin, hz: SimpleNamespace(
                duty_u16=lambda duty: self.levels.update({pin: duty})
            ),
            counter=lambda pin, filter_us: SimpleNamespace(value=lambda: int(self.pulses)),
        )
        pins = SimpleNamespace(
            board=board,
            numbers={"axis1_a": "a", "axis1_b": "b", "axis1_hall_a": 0},
            adc=lambda role: SimpleNamespace(volts=self._volts),
            i2c=lambda: SimpleNamespace(readfrom_mem=self._gravity, writeto_mem=nothing),
        )
        faults = SimpleNamespace(set=nothing, log=SimpleNamespace(add=nothing))
        self.axis = axis = Axis(AxisParts("axis1", pins, self.values), self.values, faults)
        if self.known:
            guess, below, above = self.known
            lowest, count, highest = map(
                axis.position.linkage.pulses, (guess - below, guess, guess + above)
            )
            axis.position.restore([count, count, count - lowest, highest - count, 0, 0])
        return axis

    def _angle(self):
        return self.truth_linkage.angle(self.shaft)

    def _volts(self):
        return self.sensing * (0.5 + 2 * self.shaft / self.truth_linkage.travel)

    def _gravity(self, address, register, count):
        self.reads += 1  # its last digit never stands still
        roll, g = radians(self._angle()), 16384 * self.sensing
        return struct.pack(">hhh", int(-g * sin(roll)), self.reads % 2, int(g * cos(roll)))

    def _run(self, task, within_ms):
        """Returns the furthest that it was from flat."""
        axis, linkage, ran_ms, furthest = self.axis, self.truth_linkage, 0, abs(self._angle())
        axis.begin(task)
        while axis.moving():
            if ran_ms >= within_ms:
                assert within_ms < LONGEST_JOB_MS, "the job never ends"
                axis.begin(Task(words.REST, None))
            if not axis.drive.leg:
                ms = axis.start(axis.next_leg)
            duty = (self.levels["a"] - self.levels["b"]) / 65535
            share = max(abs(duty) - 0.1, 0) / 0.9 * self.speed * (1 if duty > 0 else -1)
            shaft = min(
                max(self.shaft + share * linkage.pulses_per_s * ms / 1000, 0), linkage.travel
            )
            self.pulses += abs(shaft - self.shaft) * self.sensing
            self.shaft, ran_ms = shaft, ran_ms + ms
            furthest = max(furthest, abs(self._angle()))
            ms = axis.step(axis.drive.leg, ms)
        assert self.levels == {"a": 0, "b": 0}, "the motor is left on"
        return furthest

    def _put_on_the_grid(self):
        position, truth = self.axis.position, self._angle()
        self.truth_deg = GRID_DEG * round(truth / GRID_DEG)
        self.known = None
        if position.lost:
            return
        linkage = position.linkage
        lowest, highest = map(linkage.angle, position.span())
        # A short run past a worn spot is not owned up to, and may not have happened.
        slack = (
            2.5
            + abs(getattr(self.axis.drive.parts.feedback, "timed_pulses", 0))
            / linkage.pulses_per_deg
        )
        require(lowest - slack <= truth <= highest + slack, rules.HONEST_POSITION)
        if position.trust() == "known":
            require(abs(position.angle() - truth) <= 2.5, rules.HONEST_POSITION)
        guess = GRID_DEG * round(position.angle() / GRID_DEG)
        if position.knowledge() == words.EXACT and position.trust() == "known":
            self.known = self.truth_deg, 0, 0
            return
        below = max(guess - lowest, guess - self.truth_deg, 0)
        above = max(highest - guess, self.truth_deg - guess, 0)
        self.known = guess, *(2 * GRID_DEG * ceil(each / GRID_DEG / 2) for each in (below, above))
