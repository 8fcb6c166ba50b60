"""The motor model against step-by-step integration and the design's figures, and its complaints."""

import pytest

from sunward_sim.config.load import Config
from sunward_sim.hardware import Timer
from sunward_sim.hardware.bridges import Bridge
from sunward_sim.hardware.motor import Motor


class Stand:
    def __init__(self, **settings):
        values = Config({f"axis1.{name}": value for name, value in settings.items()}).values
        self.timer, self.seen = Timer(0), []
        self.motor = Motor(
            "axis1", values | {"plant.encoder_noise": 0}, self.timer, self.seen.append
        )
        self.start = self.motor.shaft

    def run(self, duty, ms):
        self.motor.power(duty)
        self.timer.ms += ms
        self.motor.advance()
        return (self.motor.shaft - self.start) / 380


def test_speed_current_and_energy_are_the_default_actuators():
    stand = Stand()
    assert stand.run(-1, 20000) == pytest.approx(-100, rel=0.02)
    assert stand.motor.amps() == pytest.approx(1.5)
    assert stand.motor.joules == pytest.approx(24 * 1.5 * 20, rel=0.02)
    assert stand.motor.count() == pytest.approx(stand.motor.shaft - stand.start, abs=1)


def test_inertia_matches_small_steps():
    speed = position = 0.0
    for _ in range(15000):
        speed += (0.95 * 5 - speed) * 1e-5 / 0.06
        position += speed * 1e-5
    stand = Stand()
    assert stand.run(1, 150) == pytest.approx(position, rel=1e-3)
    assert stand.motor.amps() > 1.5


def test_it_coasts_and_takes_up_backlash():
    stand = Stand(coast_mm=1.0, backlash_mm=2.0, max_deg=55)
    cut = stand.run(-1, 3000)
    assert stand.run(0, 2000) - cut == pytest.approx(-1, abs=0.03)
    array = stand.motor.array
    stand.run(1, 300)
    assert stand.motor.array == array
    stand.run(1, 3000)
    assert stand.motor.shaft - stand.motor.array == pytest.approx(760)


def test_one_channel_counts_up_either_way():
    stand = Stand(encoder="hall")
    out = stand.run(1, 1000), stand.run(0, 1000)
    back = stand.run(-1, 1000)
    assert stand.motor.count() == pytest.approx(380 * (2 * out[1] - back), abs=2)


def test_it_complains_of_being_driven_into_a_stop():
    stand = Stand()
    assert stand.run(-1, 44800) == -220 and stand.seen == [] and stand.motor.amps() == 0
    stand.run(-1, 300)
    assert stand.seen == ["axis1 was driven into a stop"]


def test_a_jam_draws_the_stall_current():
    stand = Stand()
    stand.motor.jam(True)
    stand.run(1, 400)
    assert stand.motor.amps() > 7


@pytest.mark.parametrize("pause_ms", [0, 50])
def test_it_complains_of_a_reversal_before_rest(pause_ms):
    stand = Stand()
    stand.run(1, 1000), stand.run(0, pause_ms), stand.run(-1, 10)
    assert stand.seen == ["axis1 was reversed under power"]


def test_the_bridge_complains_of_both_halves_on():
    stand = Stand()
    bridge = Bridge("dual-pwm", stand.motor, stand.seen.append)
    bridge.set_a(1.0), bridge.set_b(0.4)
    assert stand.seen == ["axis1 had both halves of its bridge on"]
