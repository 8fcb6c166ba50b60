"""Every reachable state of the protection machines, under every event, with resets between any."""

import pytest

from sunward import vocabulary as words
from sunward.axes.position import Position
from sunward.network import remote
from sunward.protection import plan, recovery, stows
from sunward.protection import priorities as why
from sunward.protection.recovery import Recovery
from sunward.protection.requests import Requests
from sunward.protection.wind_hold import WindHold
from sunward.sensors.suspicion import Suspicion
from tests.firmware.protection import rules
from tests.firmware.protection.explorer import Broken, explore
from tests.firmware.protection.feedback_model import KINDS, FeedbackModel
from tests.firmware.protection.holds_model import HoldsModel
from tests.firmware.protection.plan_model import PlanModel, Scope
from tests.firmware.protection.position_model import PositionModel
from tests.firmware.protection.stows_model import BY_PRIORITY, TICK_S, StowsModel
from tests.firmware.protection.wind_model import WindModel

ONE_AXIS = {"mount.type": "horizontal"}
EVERY_RETRY = {"faults.retries": 1, "faults.retry_wait_s": 240, "faults.later_wait_s": 300}
ONE_RETRY = {"faults.retries": 1, "faults.retry_wait_s": 300, "faults.later_wait_s": 0}
WEATHERS = 0, why.WIND, why.UNGUARDED, why.SNOW, why.SNOW | why.WIND, why.LOW_BATTERY, why.NIGHT
ORDERS = "halt", "auto", "clear", "stop", "home", "goto", "hail", "wind"
CUTS = words.CUT_STARTING, words.CUT_RUNNING
UNTIMED = [(kind, None) for kind in BY_PRIORITY]
EVERY_STOW = UNTIMED + [(kind, TICK_S) for kind in BY_PRIORITY]
WIND, HAIL, SNOW, CLEANING = UNTIMED
A_FEW_STOWS = {
    "console": [WIND, CLEANING],
    "mqtt": [WIND, HAIL, ("hail", TICK_S), SNOW, CLEANING],
}
FOUR_SOURCES = dict.fromkeys(("console", "buttons", "modbus", "mqtt"), [HAIL, CLEANING])

MODELS = {
    "faults": lambda: PlanModel(Scope(ONE_AXIS | EVERY_RETRY, 60, (0, why.WIND), ORDERS[:3], CUTS)),
    "orders": lambda: PlanModel(Scope(ONE_AXIS | ONE_RETRY, 300, WEATHERS, ORDERS, ())),
    "two axes": lambda: PlanModel(Scope(ONE_RETRY, 300, (0, why.WIND), (), ())),
    "holds": HoldsModel,
    "position": PositionModel,
}
# A part of the two long ones on stows, for `make test`.
FEW_STOWS = {"stows": lambda: StowsModel(A_FEW_STOWS)}
LONG_MODELS = {
    "every stow": lambda: StowsModel({"console": [WIND, HAIL, CLEANING], "mqtt": EVERY_STOW}),
    "every source": lambda: StowsModel(FOUR_SOURCES),
    "wind poses": WindModel,
}


@pytest.mark.parametrize(
    "name", [*MODELS, *(pytest.param(name, marks=pytest.mark.long) for name in LONG_MODELS)]
)
def test_the_rules_hold_in_every_state(name, record_property):
    size = explore((MODELS | LONG_MODELS)[name]())
    record_property("size", size)
    assert size.states > 1000  # or the model has stopped exploring


def test_the_rules_of_stows_hold_between_the_console_and_a_link(record_property):
    size = explore(FEW_STOWS["stows"]())
    record_property("size", size)
    # Each of the console's 2 stows is on or off; so are 3 of the link's, and its hail may be timed.
    assert size.states > 2**2 * 2**3 * 3


@pytest.mark.parametrize(
    "kind", [pytest.param(kind, marks=[] if kind == "none" else pytest.mark.long) for kind in KINDS]
)
def test_the_rules_hold_with_each_kind_of_feedback(kind, record_property):
    size = explore(FeedbackModel(kind))
    record_property("size", size)
    assert size.states > 100


def test_a_timed_axis_that_hides_its_doubt_is_found(monkeypatch):
    monkeypatch.setattr("sunward.axes.feedback.run_time._SPEED_ERROR", 0.0)
    with pytest.raises(Broken, match=rules.HONEST_POSITION):
        explore(FeedbackModel("none"))


def home_in_wind(patch):
    patch.setitem(plan.WAYS_TO_STOW, words.ROUGH, (words.HOME, words.HOME))


def guess_outside_the_range(patch):
    def mirrored_about_the_stow(self):
        return 2 * 4 - self.count if self.doubt_below else self.count

    patch.setattr(Position, "settle", mirrored_about_the_stow)
    patch.setattr(Position, "angle", lambda self: self.linkage.angle(self.count))


def give_up_in_wind(patch):
    patch.delitem(recovery.TRANSITIONS[recovery.WAITING], recovery.TRY_DUE)


def wait_too_long(patch):
    patch.setattr(recovery, "_WAIT_AFTER_BROWNOUTS_S", 301)


def forgetting(owner, key, fresh):
    def sabotage(patch):
        memory = owner.memory
        patch.setattr(owner, "memory", lambda self: memory(self) | {key: fresh})

    return sabotage


def forget_suspicion(patch):
    start = Suspicion.__init__
    patch.setattr(Suspicion, "__init__", lambda self, *given: start(self, *given) or self.drop())


def stop_both_axes(patch):
    stow = plan.Plan._stow

    def stow_unless_faulted(self, phase, knowledge):
        spared = phase == recovery.SOUND and self.faulted()
        return words.REST if spared else stow(self, phase, knowledge)

    patch.setattr(plan.Plan, "_stow", stow_unless_faulted)


def stay_parked(patch):
    patch.delitem(recovery.TRANSITIONS[recovery.PARKED], recovery.RETRY_DUE)


def believe_timing(patch):
    patch.setattr(Position, "add_timed_travel", lambda self, pulses, seen: self.shift(pulses))


def share_the_stows(patch):
    patch.setattr(stows, "_owns", lambda source, holder: True)


def hold_back_every_order(patch):
    patch.setattr(remote, "PROTECTIVE_STOWS", ("wind",))


def let_snow_beat_hail(patch):
    patch.setitem(stows._REASONS, "hail", why.SNOW)


def never_run_out(patch):
    patch.setattr(stows.Stows, "after", lambda self, seconds: self)


def refuse_too_late(patch):
    def refuse(self, logged):
        raise remote.Busy

    patch.setattr(remote.Remote, "_count_order", refuse)


def stow_on_one_side(patch):
    patch.setattr("sunward.geometry.tilted_stow._side", lambda *arguments: 1)


def let_a_link_put_hail_first(patch):
    patch.setattr(stows, "_AT_THE_ARRAY", ("console", "buttons", "mqtt"))


def flatten_only_by_day(patch):
    patch.setattr("sunward.protection.flattening._LIMITED_POSES", (why.AS_AIMED,))


@pytest.mark.parametrize(
    ("rule", "name", "sabotage"),
    [
        (rules.NEVER_AWAY, "faults", home_in_wind),
        (rules.NEVER_AWAY, "position", guess_outside_the_range),
        (rules.TRIED_AGAIN, "faults", give_up_in_wind),
        (rules.TRIED_AGAIN, "faults", wait_too_long),
        (rules.RESET_FORGIVES_NOTHING, "faults", forgetting(Recovery, "axis1.retries", 0)),
        (rules.RESET_FORGIVES_NOTHING, "holds", forgetting(WindHold, "wind.calm_s", 300)),
        (rules.RESET_FORGIVES_NOTHING, "holds", forget_suspicion),
        (rules.EACH_STOWS_ALONE, "two axes", stop_both_axes),
        (rules.TRACKING_RESUMES, "faults", stay_parked),
        (rules.HONEST_POSITION, "position", believe_timing),
        (rules.OTHERS_STOWS_STAY, "stows", share_the_stows),
        (rules.SAFETY_IS_NEVER_DROPPED, "stows", hold_back_every_order),
        (rules.HIGHEST_STOW_WINS, "stows", let_snow_beat_hail),
        (rules.STOWS_LAST_AS_ASKED, "stows", never_run_out),
        (rules.REFUSAL_CHANGES_NOTHING, "stows", refuse_too_late),
        (rules.RESET_FORGIVES_NOTHING, "stows", forgetting(Requests, "manual", False)),
        (rules.KEEPS_ITS_SIDE, "wind poses", stow_on_one_side),
        (rules.KEEPS_ITS_SIDE, "wind poses", let_a_link_put_hail_first),
        (rules.WITHIN_THE_STAGE, "wind poses", flatten_only_by_day),
    ],
)
def test_a_rule_that_is_broken_on_purpose_is_found(rule, name, sabotage, monkeypatch):
    sabotage(monkeypatch)
    with pytest.raises(Broken, match=rule):
        explore((MODELS | LONG_MODELS | FEW_STOWS)[name]())
